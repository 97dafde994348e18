// The baseline for clouds: six octaves of quintic value noise, with two sines to each hash.
uniform float u_time;
uniform vec2 u_resolution;

float hash(vec2 p)
{
    return fract(sin(dot(p, vec2(12.9898, 78.233))) * 43758.5453 +
                 sin(dot(p, vec2(39.3468, 11.135))) * 24634.6345);
}

float noise(vec2 p)
{
    vec2 cell = floor(p), t = fract(p);
    t = t * t * t * (t * (t * 6.0 - 15.0) + 10.0);
    return mix(mix(hash(cell), hash(cell + vec2(1, 0)), t.x),
               mix(hash(cell + vec2(0, 1)), hash(cell + vec2(1, 1)), t.x), t.y);
}

void main()
{
    vec2 p = gl_FragCoord.xy / u_resolution.y * 4.0 + vec2(u_time * 0.1, 0.0);
    // Written out, because V3D would keep a loop and its length would no longer be its cost.
    float density = noise(p) / 2.0 + noise(p * 2.0) / 4.0 + noise(p * 4.0) / 8.0 +
                    noise(p * 8.0) / 16.0 + noise(p * 16.0) / 32.0 + noise(p * 32.0) / 64.0;
    gl_FragColor = vec4(mix(vec3(0.25, 0.45, 0.85), vec3(1.0), density), 1.0);
}
