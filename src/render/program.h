/* A linked pair of shaders, and a cache of them: VC4 has no cache of machine code on disk, so
 * without one a playlist would compile at every turn. A program is made, drawn and deleted in one
 * context, because VC4's driver forgets its machine code only in the context that deletes it. */
#pragma once

#include "glsl/shader.h"
#include "render/target.h"

enum { UNIFORM_FLOATS = 16, SPARE_PROGRAMS = 4 };

struct uniform {
    char *name;
    GLint location;
    GLenum type;
    int count; /* of its components; 0 for a sampler */
};

/* What the compiler is given, and what was noticed in making it. */
struct program_text {
    char *vertex, *fragment;
    bool may_discard, fakes_derivatives, flattens;
};

struct program {
    GLuint id;
    struct uniform *uniforms; /* the scene's own to fill; the next two follow the placement */
    int uniform_count;
    struct uniform turn, origin;
    bool is_skipped; /* a trial has found that the GPU draws nothing for it */

    struct program_text text;
    int users;
    size_t code_length;   /* in characters that are not blank; 0 for a built-in scene's */
    struct program *next; /* less recently asked for */
};

struct program_cache {
    struct program *first;
};

struct program_text program_text_of(const struct shader_pair *shaders);
struct program_text program_text_copy(const struct program_text *text);
bool program_text_equal(const struct program_text *a, const struct program_text *b);
void program_text_finish(struct program_text *text);

/* The next four return a program that is to be released. */

/* NULL if the cache does not have it. */
struct program *program_find(struct program_cache *cache, const struct program_text *text);
/* The cache takes the program over. */
struct program *program_adopt(struct program_cache *cache, struct program *program);
/* NULL if the text does not compile or link. */
struct program *program_link(struct program_cache *cache, const struct program_text *text);
/* Returns NULL if the shaders do not compile or link; `line` then says how far the compiler got. */
struct program *program_acquire(struct program_cache *cache, const struct shader_pair *shaders,
                                int *line, struct error *error);
void program_release(struct program *program);

bool program_cache_has(const struct program_cache *cache, const struct program_text *text);
/* Deletes the programs that went out of use longest ago, if there are too many. */
void program_cache_trim(struct program_cache *cache);
void program_cache_finish(struct program_cache *cache);

/* Makes the program current, and sets the framebuffer, viewport and rotation. */
void program_use(const struct program *program, const struct placement *placement);
/* Sets a uniform of the current program, by the type that the shader gave it. */
void uniform_set(const struct uniform *uniform, const float values[UNIFORM_FLOATS]);
