/* A scene as its files describe it. No GL here; docs/scenes/writing-scenes.md gives the format.
 * Each pointer in these structs needs a line in scene/packing.c. */
#pragma once

#include "glsl/code.h"
#include "glsl/dialect.h"
#include "scene/folders.h"
#include "scene/parameter.h"

#define MANIFEST_NAME "scene.ini"

enum {
    PARAMETER_LIMIT = 32,
    PHASE_LIMIT = 16,
    TEXTURE_LIMIT = 16,
    PASS_LIMIT = 16,
};

/* A value that moves at a steady rate and wraps. With a direction it is a point in a plane. */
struct phase {
    char *name;
    double rate, period;
    int speed, direction; /* the parameters that steer it, or NO_PARAMETER */
    double top_speed;     /* beyond which `speed` makes it no faster */
    bool starts_daily;    /* from a place that depends on the date */
};

enum filter { FILTER_LINEAR, FILTER_NEAREST, FILTER_MIPMAP };

struct sampling {
    enum filter filter;
    bool repeat;
    bool upside_down; /* a file's first row is at y = 0 */
};

#define NOISE_SAMPLING ((struct sampling){FILTER_MIPMAP, .repeat = true, .upside_down = true})

struct texture_spec {
    char *name, *path;
    struct sampling sampling;
    bool replaced;         /* `path` is the user's file, not the scene's own */
    double height_scale;   /* of a height map: black to white, in radii of its globe; otherwise 0 */
    bool takes_landscapes; /* in the place of `path`, as this parameter chooses: */
    int landscape_parameter;
};

enum redraw { REDRAW_EACH_FRAME, REDRAW_PERIODICALLY, REDRAW_ONCE, REDRAW_AS_KEYS };

/* Gives a sampler a texture or pass of another name than its own. */
struct input_alias {
    char *sampler, *source;
    bool has_sampling; /* it reads a pass in a way of its own */
    struct sampling sampling;
};

struct pass_spec {
    char *name;
    char *prelude; /* whole lines that go before its code; may be NULL */
    struct code fragment;
    char *vertex_path;      /* may be NULL */
    struct size grid;       /* of the mesh, in cells */
    struct size fixed_size; /* or 0x0, and then a share of the screen's: */
    double relative_size;
    char *width_formula, *height_formula; /* either may be NULL; see scene/formula.h */
    int min_side; /* the share grows, up to the whole, to give the shorter side this many pixels */
    int max_side; /* and shrinks to give it no more than this many; 0 for any */
    double fine;  /* multiplies those three and the strips, on a GPU with time to spare; or 0 */
    enum redraw redraw;
    double period; /* seconds */
    int strips, ease_strips;
    bool wants_float;
    bool is_decal;        /* it has no texture, and is blended onto that of the pass before it */
    bool keeps_discarded; /* a pixel that it discards stays as it was, and is not cleared */
    struct sampling sampling;
    struct input_alias *aliases;
    int alias_count;
};

struct scene {
    int references;
    char *name, *description;
    int prefix_length; /* of the part of the name that is a subfolder's, as in art-waves */
    char *path;        /* of the manifest, or of the one shader */
    char *home;        /* the folder that holds that file */
    bool has_manifest, is_built_in;
    bool is_export;          /* from Shadertoy, where a channel that has no input is black */
    bool mouse_is_in_pixels; /* as Processing has it */
    struct code common;      /* goes before every pass's; its path may be NULL */
    struct strings notices;  /* warnings for its author */
    enum dialect dialect;
    struct folders folders;

    struct parameter parameters[PARAMETER_LIMIT];
    struct phase phases[PHASE_LIMIT];
    struct texture_spec textures[TEXTURE_LIMIT];
    struct pass_spec passes[PASS_LIMIT]; /* the last one draws on the screen */
    int parameter_count, phase_count, texture_count, pass_count;
    bool has_weather_variant; /* the last parameter chooses it, and is hidden from users */
    bool has_opening;         /* likewise the first parameter after the public ones */
    double key_period;        /* seconds from one key picture to the next */
    bool has_overlay_pass;    /* the last pass is blended over this one: */
    int base_pass;
};

/* An empty scene, for a reader to fill in. Takes the three strings over. */
struct scene *scene_create(char *name, char *path, char *home, const struct folders *folders);
struct scene *scene_ref(struct scene *scene);
void scene_unref(struct scene *scene);

/* Whether any of its passes draws key pictures. */
bool scene_has_keys(const struct scene *scene);

/* How many of its parameters, from the first on, a user can see and set. */
static inline int scene_public_parameters(const struct scene *scene)
{
    return scene->parameter_count - scene->has_weather_variant - scene->has_opening;
}

/* An opening is the scene compiled with the macro OPENING, for a screen that has no picture yet. */
bool scene_is_opening(const struct scene *scene, const struct value *values);
/* It does nothing for a scene that has none. */
void scene_choose_opening(const struct scene *scene, struct value *values, bool is_opening);

/* Returns the index of one of those, or -1. */
int scene_find_parameter(const struct scene *scene, const char *name, struct error *error);
void scene_default_values(const struct scene *scene, struct value values[PARAMETER_LIMIT]);
bool scene_set_value(const struct scene *scene, struct value values[PARAMETER_LIMIT],
                     const char *name, const char *text, struct error *error);

/* The ways a scene can be compiled: with its defaults, then with each other choice in turn. Its
 * opening and its weather variant count as choices, and last come those two together. Of its
 * landscapes, only the first flat one and the first panorama count. */
struct variant {
    struct value values[PARAMETER_LIMIT];
    char label[2 * VALUE_TEXT_SIZE]; /* "stage=white", or "" for the defaults */
    int count;
};

/* Start with a zeroed variant. Returns false when there are no more. */
bool scene_next_variant(const struct scene *scene, struct variant *variant);

/* Adds one, unless it has that one already or has reached the limit. */
void scene_add_notice(struct scene *scene, const char *format, ...) PRINTF(2, 3);
/* Adds one of moonpane's own pictures, such as "black". Returns NULL if there is no room. */
struct texture_spec *scene_add_placeholder(struct scene *scene, const char *name,
                                           const char *picture);
/* Adds the noise that stands in for a missing picture, of which the caller has given notice. */
void scene_add_noise(struct scene *scene, const char *name);

/* Adds a pass that has every default. */
struct pass_spec *scene_add_pass(struct scene *scene, const char *name);
struct input_alias *pass_add_alias(struct pass_spec *pass, const char *sampler, const char *source);
/* Adds a last pass that shows another. A scene that remembers its last frame needs that, because
 * the screen itself cannot be read. */
void scene_add_copy_pass(struct scene *scene, const char *shown);
