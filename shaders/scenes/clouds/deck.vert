#include "light.glsl"
#include "lib/sky/deck.vert"
