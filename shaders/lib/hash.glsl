// Random numbers for the cells of a grid, the same on every GPU.
//
// A cell's two coordinates take turns to scramble each other with the middle bits of a square (a
// Feistel network). Every value is a whole number below 2^24 and every divisor a power of two, so
// nothing is ever rounded, and it does not matter how a GPU rounds.

// The hashes repeat after this many cells each way, and are multiples of 1 / HASH_PERIOD.
const float HASH_PERIOD = 2048.0;

vec2 mp_hash_start(vec2 cell)
{
    return HASH_PERIOD * fract(floor(cell) / HASH_PERIOD);
}

vec2 mp_hash_round(vec2 state, float key)
{
    const float DROPPED_BITS = 32.0;
    float middle = floor(state.y * (state.y + key) / DROPPED_BITS);
    return vec2(state.y, HASH_PERIOD * fract((state.x + middle + key) / HASH_PERIOD));
}

// Two numbers from 0 up to 1 for the cell that holds p.
vec2 hash2(vec2 p)
{
    vec2 state = mp_hash_start(p);
    state = mp_hash_round(state, 1597.0);
    state = mp_hash_round(state, 739.0);
    state = mp_hash_round(state, 1259.0);
    state = mp_hash_round(state, 421.0);
    state = mp_hash_round(state, 1867.0);
    return state / HASH_PERIOD;
}

// One number: the first of hash2's.
float hash1(vec2 p)
{
    return hash2(p).x;
}

// Four numbers: hash2's, and two more.
vec4 hash4(vec2 p)
{
    vec2 first = hash2(p);
    return vec4(first, hash2(first * HASH_PERIOD));
}
