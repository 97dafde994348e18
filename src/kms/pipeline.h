/* The objects of a card that one output has reserved, and the card's list of them. */
#pragma once

#include "display/output.h"

struct pipeline {
    uint32_t connector, crtc;
    uint32_t planes[SURFACE_COUNT]; /* those above the primary are 0 until they are needed */
    /* A commit that asked for an event has reached the screen. */
    void (*flipped)(void *context, double when);
    void *context;

    /* These belong to the list. */
    uintptr_t serial; /* no two pipelines that are added have the same */
    struct pipeline *next;
};

/* A zeroed one is empty. */
struct pipelines {
    struct pipeline *first;
};

/* The pipeline must not move until it is removed. */
void pipelines_add(struct pipelines *list, struct pipeline *pipeline);
/* Returns whether it was in the list. */
bool pipelines_remove(struct pipelines *list, struct pipeline *pipeline);
struct pipeline *pipelines_find(const struct pipelines *list, uintptr_t serial); /* or NULL */
/* Whether any of them has this connector, CRTC or plane. */
bool pipelines_use(const struct pipelines *list, uint32_t id);
