void main() { gl_FragColor = vec4(u_resolution / 32.0, 0.0, 1.0); }
