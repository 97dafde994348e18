// moonpane has no cube maps or volumes. It puts this before a shader that reads one, which then
// reads a flat texture in its place.

vec2 mp_flatten(vec3 place)
{
    return place.xy + place.z * vec2(0.37, 0.61);
}

vec4 mp_texture(sampler2D from, vec2 place) { return texture2D(from, place); }
vec4 mp_texture(sampler2D from, vec2 place, float bias) { return texture2D(from, place, bias); }
vec4 mp_texture(sampler2D from, vec3 place) { return mp_texture(from, mp_flatten(place)); }
vec4 mp_texture(sampler2D from, vec3 place, float bias) { return mp_texture(from, place); }

#ifdef MP_LACKS_textureLod
vec4 mp_lod(sampler2D from, vec2 place, float level) { return textureLod(from, place, level); }
vec4 mp_lod(sampler2D from, vec3 place, float level) { return mp_lod(from, mp_flatten(place), level); }
#define textureLod mp_lod
#endif

#define samplerCube sampler2D
#define sampler3D sampler2D
#define textureCube mp_texture
#ifdef MP_LACKS_texture
#undef texture
#define texture mp_texture
#endif
