// Billowy noise in three dimensions, from one read of a flat texture. The manifest needs:
//
//     [texture volume]
//     file = textures/cloud-volume.png
uniform sampler2D volume;

// The noise repeats after this many texels along each axis.
const float VOLUME_SIDE = 1024.0;

// About -0.5 to 0.5, with billows from 5 to 22 texels across. Neighbouring pixels read
// neighbouring memory if z points away from the viewer.
float volume_noise(vec3 texel)
{
    const vec2 SHIFT = vec2(17.0, -111.0); // as in src/bake/cloud_volume.c, whose rows run down
    float slice = floor(texel.z);
    vec2 pair = texture2D(volume, (texel.xy + slice * SHIFT) / VOLUME_SIDE).ra;
    return mix(pair.x, pair.y, texel.z - slice) - 0.52;
}
