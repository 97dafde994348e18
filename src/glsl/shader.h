/* The complete text of a pass's two shaders: the scene's files inside the engine's boilerplate. */
#pragma once

#include "glsl/boilerplate.h"

/* One way of presenting a shader to the compiler. Only the compiler can say which will do. */
struct attempt {
    int version;
    bool has_skipped_100; /* and so has that still to try */
    bool hoists_globals;
    bool hoists_directives; /* out of the arguments of macros */
    bool adds_integer_functions;
    bool converts_returns;
    bool overloads_texture; /* the shader has a `texture` of its own, and calls both */
    bool skips_guards;      /* zeroing, clamped indices and MP_LINE, which macros can mislead */
    bool keeps_smoothstep;  /* a constant may need the built-in one */
    bool flattens;          /* cube maps and volumes are read from flat textures */
};

/* What a pair is made from. It borrows all of it. */
struct shader_spec {
    enum dialect dialect;
    const char *prelude; /* whole lines that go before all else; may be NULL */
    struct code common;  /* goes before the fragment shader; its path may be NULL */
    struct code fragment;
    struct code vertex; /* with a NULL path, the boilerplate's own is used */
    struct includer includer;
    const char *data_folder; /* holds lib/ */
    bool is_plain_es100;     /* it is known to need no polyfills for a newer GLSL's functions */
    bool is_over_black;      /* its colour is multiplied by its alpha */
};

struct shader_pair {
    struct source vertex, fragment;
    bool may_discard;
    bool needs_newer; /* it has a word that ES 1.00 lacks, and that has no polyfill */
    bool fakes_derivatives, flattens;
};

/* Adds the prelude, the common code and then the fragment shader, with no boilerplate. */
bool shader_expand_fragment(struct source *source, const struct shader_spec *spec,
                            struct error *error);

/* Both shaders have each of the `macros` defined. The pair needs finishing even after a failure. */
bool shader_pair_build(struct shader_pair *pair, const struct shader_spec *spec,
                       const struct strings *macros, struct language language,
                       struct attempt attempt, struct error *error);
/* For the engine's own shaders, which code.h has. With a NULL vertex it gets the usual one. */
void shader_pair_build_own(struct shader_pair *pair, const char *vertex, const char *fragment);
void shader_pair_finish(struct shader_pair *pair);

/* After a failure with this message: changes the attempt to one that may do better, if any. */
bool attempt_next(struct attempt *attempt, struct language language, const char *message);
