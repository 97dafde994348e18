#include "light.glsl"
#include "lib/sky/screen.vert"
