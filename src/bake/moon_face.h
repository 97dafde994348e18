/* The measured face of the moon, from data/moon/face.txt, painted on the chart. */
#pragma once

#include "bake/moon_globe.h"

/* A small bright patch, which a young crater has made. */
struct spot {
    struct place place;
    double size, amount;
};

struct face {
    struct canvas lava;    /* 1 on the maria, and 0 on the highlands */
    struct canvas coast;   /* the same, blurred */
    struct canvas patches; /* what they add to the tone, in levels out of 255 */
    struct canvas tint;    /* red minus blue */
    struct spot *spots;
    int spot_count;
};

struct face face_load(void);
void face_finish(struct face *face);
/* Reads one of the face's canvases. */
double face_at(const struct canvas *canvas, struct point point);

/* The face at one place, its smooth outlines made ragged. */
struct ground {
    double lava, coast, tone;
    double knoll; /* 0 to 1: the small bright hills that line the shores */
};

struct ground face_ground(const struct face *face, struct point point);
