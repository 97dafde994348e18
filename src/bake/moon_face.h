/* The measured face of the moon, from data/moon/face.txt, painted on the chart. */
#pragma once

#include "bake/moon_globe.h"

/* A small bright patch, which a young crater has made. */
struct spot {
    struct place place;
    double size, amount;
};

struct face {
    struct canvas lava; /* 1 on the maria, and 0 on the highlands */
    struct canvas tone; /* in levels out of 255, as is the next */
    struct canvas tint; /* red minus blue */
    struct spot *spots;
    int spot_count;
};

struct face face_load(void);
void face_finish(struct face *face);
/* Reads one of the face's canvases. */
double face_at(const struct canvas *canvas, struct point point);
/* The same, a little astray, which makes smooth outlines ragged. */
struct point face_ragged_point(struct place place);
