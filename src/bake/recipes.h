/* The textures. Each recipe fills in its channels and returns how many there are: 1, 2 or 4. */
#pragma once

#include "bake/canvas.h"

int bake_random(struct canvas channels[4]);
int bake_noise(struct canvas channels[4]);
int bake_black(struct canvas channels[4]);
int bake_grey(struct canvas channels[4]);
int bake_dither(struct canvas channels[4]);
int bake_air_sky(struct canvas channels[4]);
int bake_air_light(struct canvas channels[4]);
int bake_cloud_volume(struct canvas channels[4]);
int bake_cloud_low(struct canvas channels[4]);
int bake_cloud_middle(struct canvas channels[4]);
int bake_cloud_high(struct canvas channels[4]);
int bake_moon_albedo(struct canvas channels[4]);
int bake_moon_albedo_small(struct canvas channels[4]);
int bake_moon_tint(struct canvas channels[4]);
int bake_moon_relief(struct canvas channels[4]);
int bake_stars(struct canvas channels[4]);
int bake_milky_way(struct canvas channels[4]);
int bake_night_veil(struct canvas channels[4]);
int bake_night_wisps(struct canvas channels[4]);
int bake_night_scud(struct canvas channels[4]);
int bake_flakes(struct canvas channels[4]);
int bake_ridges(struct canvas channels[4]);
int bake_ripples(struct canvas channels[4]);
