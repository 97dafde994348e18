// Red is on the right and green at the top. Blue is full from the tenth second on.
uniform float gain = 1.0;
void main() { gl_FragColor = vec4(gain * vec3(step(0.5, v_uv), step(10.0, u_time)), 1.0); }
