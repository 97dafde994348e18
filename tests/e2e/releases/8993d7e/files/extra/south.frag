// Red is the moon's lit share. Green is full south of the equator.
void main() { gl_FragColor = vec4(u_moon_fraction, step(u_latitude, 0.0), 0.0, 1.0); }
