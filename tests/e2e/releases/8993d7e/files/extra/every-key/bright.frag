void main() { gl_FragColor = vec4(v_uv.x < 0.5 ? 0.0 : 3.0); }
