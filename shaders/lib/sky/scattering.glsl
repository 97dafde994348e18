// How light spreads from haze and cloud, and how it reaches the display.

// Henyey and Greenstein's phase function, over that of even scattering. `cosine` is that of the
// angle by which the light is turned, and an `asymmetry` near 1 sends nearly all of it onward.
float scattering_lobe(float cosine, float asymmetry)
{
    float spread = 1.0 + asymmetry * asymmetry - 2.0 * asymmetry * cosine;
    return (1.0 - asymmetry * asymmetry) * inversesqrt(spread) / spread;
}

// From linear light to the display's levels, with a camera's colour and contrast. Light of any
// strength comes out short of white, and mostly keeps its hue on the way.
vec3 developed(vec3 light)
{
    const float VIVIDNESS = 1.2, CONTRAST = 0.4, GAIN = 1.85;
    // A camera balances for sun and sky together, and shows a blue sky less violet than it is.
    light *= vec3(1.025, 1.005, 0.96);
    light.r -= min(0.13 * max(light.b - light.g, 0.0), 0.4 * light.r);
    light.g +=
        0.04 * max(light.b - light.r, 0.0) - 0.14 * max(min(light.r, light.g) - light.b, 0.0);
    // Red that is too bright for it spills into green, and so turns to gold.
    light.gb += vec2(0.12, 0.045) * max(light.r - 1.5 * light.g - 0.3, 0.0);
    float grey = dot(light, vec3(0.25, 0.6, 0.15)) + 1e-7;
    light = grey * pow(max(light / grey, 1e-4), vec3(VIVIDNESS));
    vec3 bleached = 1.0 - exp2(-GAIN * light);
    float peak = max(light.r, max(light.g, light.b));
    vec3 hued = light * ((1.0 - exp2(-GAIN * peak)) / peak);
    vec3 level = pow(mix(bleached, hued, 0.55 / (1.0 + 0.3 * peak)) + 1e-7, vec3(1.0 / 2.2));
    return 0.985 * mix(level, level * level * (3.0 - 2.0 * level),
                       CONTRAST * smoothstep(0.0, 0.4, level.g));
}
