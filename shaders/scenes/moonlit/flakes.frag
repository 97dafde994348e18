// A tile of soft spots, which are snowflakes as they are and raindrops when they are stretched.
// Red holds the farthest, green the next, and blue the nearest, which are out of focus.
#include "weather.glsl"
uniform sampler2D random;

const float RANDOM_SIDE = 256.0;
const vec2 SHAPE = vec2(1.0, 0.5); // of the tile

struct Layer {
    float cells;  // across the tile
    float share;  // of those that hold a spot
    float radius; // of the largest spots, in cells; at most a half
};

vec4 chance_in(vec2 cell, float cells)
{
    return texture2D(random, (mod(cell + 0.5, cells * SHAPE) + cells) / RANDOM_SIDE);
}

// A spot may lie anywhere in its cell, and many cells hold none, so the grid does not show.
float spot(Layer layer, vec2 place, vec2 cell)
{
    vec4 chance = chance_in(cell, layer.cells);
    float rank = chance.z / layer.share;
    vec2 off = (place - cell - chance.xy) / (layer.radius * mix(0.5, 1.0, chance.w));
    float inside = max(1.0 - dot(off, off), 0.0);
    // Few are bright, and those are all that a light fall shows.
    return step(rank, 1.0) * mix(0.35, 1.0, rank * rank) * inside * inside * inside;
}

float spots(Layer layer)
{
    vec2 place = v_uv * SHAPE * layer.cells;
    vec2 cell = floor(place - 0.5);
    return max(max(spot(layer, place, cell), spot(layer, place, cell + vec2(1.0, 0.0))),
               max(spot(layer, place, cell + vec2(0.0, 1.0)), spot(layer, place, cell + 1.0)));
}

void main()
{
#ifdef WEATHER_KNOWN
    vec3 layers = vec3(spots(Layer(128.0, 0.55, 0.5)), spots(Layer(64.0, 0.36, 0.5)),
                       spots(Layer(32.0, 0.3, 0.5)));
    float drizzle = texture2D(random, v_uv * vec2(2.0, 0.5)).a;
    gl_FragColor = vec4(max(layers.r, DRIZZLE * drizzle * drizzle), layers.gb, 1.0);
#else
    gl_FragColor = vec4(0.0); // nothing reads it
#endif
}
