// What a ray has met so far, from near to far.
struct Seen {
    vec3 light;  // that has been sent to the viewer
    vec3 sky;    // and as well, this share of the clear sky's colour, which is that of the haze
    float clear; // the share of the ray that goes on
};

// A cloud sends the light `own`, and `through` of that arrives. Haze makes up the rest: its alpha is a
// share of the clear sky's colour, and its colour is added to that.
void meet(inout Seen seen, float opacity, vec3 own, vec3 through, vec4 haze)
{
    float share = seen.clear * opacity;
    seen.light += share * mix(haze.rgb, own, through);
    seen.sky += share * haze.a * (1.0 - through);
    seen.clear -= share;
}
