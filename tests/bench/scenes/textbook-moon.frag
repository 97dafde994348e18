// The baseline for the moon: a lit sphere times interpolated, five-point smoothed sine noise,
// 20 sines in all.
uniform float u_time;
uniform vec2 u_resolution;

float hash(vec2 p)
{
    return fract(sin(dot(p, vec2(12.9898, 78.233))) * 43758.5453);
}

float smoothed(vec2 p)
{
    vec3 apart = vec3(1.0 / u_resolution, 0.0);
    return hash(p) / 2.0 + (hash(p + apart.xz) + hash(p - apart.xz) + hash(p + apart.zy) +
                            hash(p - apart.zy)) / 8.0;
}

float noise(vec2 p)
{
    vec2 cell = floor(p), t = smoothstep(0.0, 1.0, fract(p));
    return mix(mix(smoothed(cell), smoothed(cell + vec2(1, 0)), t.x),
               mix(smoothed(cell + vec2(0, 1)), smoothed(cell + vec2(1, 1)), t.x), t.y);
}

void main()
{
    vec2 p = (2.0 * gl_FragCoord.xy - u_resolution) / u_resolution.y / 0.8;
    vec3 normal = vec3(p, sqrt(max(0.0, 1.0 - dot(p, p))));
    float lit = max(0.0, dot(normal, normalize(vec3(0.5, 0.5, 1.0))));
    vec3 moon = vec3(lit * noise(p * 8.0 + u_time));
    gl_FragColor = vec4(mix(moon, vec3(0.16, 0.0, 0.22), step(1.0, length(p))), 1.0);
}
