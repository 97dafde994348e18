void main() { gl_FragColor = vec4(nope, 1); }
