/* bake NAME OUT.png: makes one of the built-in textures. It runs on the machine that builds. */
#include <stdlib.h>

#include "bake/recipes.h"
#include "base/log.h"
#include "base/names.h"

static const struct {
    const char *name;
    int (*bake)(struct canvas channels[4]);
} recipes[] = {
    {"random", bake_random},
    {"noise", bake_noise},
    {"black", bake_black},
    {"grey", bake_grey},
    {"dither", bake_dither},
    {"air-sky", bake_air_sky},
    {"air-light", bake_air_light},
    {"cloud-volume", bake_cloud_volume},
    {"cloud-low", bake_cloud_low},
    {"cloud-middle", bake_cloud_middle},
    {"cloud-high", bake_cloud_high},
    {"moon-albedo", bake_moon_albedo},
    {"moon-albedo-small", bake_moon_albedo_small},
    {"moon-tint", bake_moon_tint},
    {"moon-relief", bake_moon_relief},
    {"stars", bake_stars},
    {"milky-way", bake_milky_way},
    {"night-veil", bake_night_veil},
    {"night-scud", bake_night_scud},
    {"night-wisps", bake_night_wisps},
    {"flakes", bake_flakes},
    {"ridges", bake_ridges},
    {"ripples", bake_ripples},
};

int main(int argc, char **argv)
{
    struct error error = {"usage: bake NAME OUT.png"};
    int index = argc == 3 ? names_find(TABLE(recipes), argv[1], "texture", &error) : -1;
    if (index < 0) {
        log_error("%s", error.text);
        return EXIT_USAGE;
    }
    struct canvas channels[4];
    int count = recipes[index].bake(channels);
    bool ok = canvas_write(channels, count, argv[2], &error);
    if (!ok)
        log_error("%s", error.text);
    for (int i = 0; i < count; i++)
        canvas_finish(&channels[i]);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
