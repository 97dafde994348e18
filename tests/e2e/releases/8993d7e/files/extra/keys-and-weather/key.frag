void main() { gl_FragColor = vec4(min(u_resolution.x, u_resolution.y) / 16.0); }
