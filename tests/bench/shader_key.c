#include "shader_key.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"

enum { VC4_LONGEST_SIDE = 2048 };

static struct shader_key keys[OBJECT_LIMIT]; /* by program */

uint64_t hash_bytes(const void *bytes, size_t length)
{
    uint64_t hash = 0xcbf29ce484222325; /* FNV-1a */
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ ((const uint8_t *)bytes)[i]) * 0x100000001b3;
    return hash;
}

static void hash_shaders(GLuint program, struct shader_key *key)
{
    GLuint shaders[2];
    GLsizei count = 0;
    glGetAttachedShaders(program, COUNT(shaders), &count, shaders);
    for (int i = 0; i < count; i++) {
        GLint length = 0;
        GLint stage = 0;
        glGetShaderiv(shaders[i], GL_SHADER_SOURCE_LENGTH, &length);
        glGetShaderiv(shaders[i], GL_SHADER_TYPE, &stage);
        AUTO_FREE char *text = xcalloc(length, 1);
        glGetShaderSource(shaders[i], length, NULL, text);
        *(stage == GL_VERTEX_SHADER ? &key->vertex : &key->fragment) = hash_bytes(text, length);
    }
}

struct shader_key shader_key_current(void)
{
    GLuint program = gl_integer(GL_CURRENT_PROGRAM);
    struct shader_key *key = &keys[program % OBJECT_LIMIT];
    key->blend = (struct blend){GL_ONE, GL_ZERO};
    if (glIsEnabled(GL_BLEND))
        key->blend = (struct blend){gl_integer(GL_BLEND_SRC_RGB), gl_integer(GL_BLEND_DST_RGB)};
    return *key;
}

void shader_key_print(struct shader_key key, char text[SHADER_KEY_TEXT_SIZE])
{
    snprintf(text, SHADER_KEY_TEXT_SIZE, "%016" PRIx64 " %016" PRIx64 " %x %x", key.vertex,
             key.fragment, key.blend.source, key.blend.destination);
}

WRAP(glLinkProgram, GLuint program)
{
    hash_shaders(program, &keys[program % OBJECT_LIMIT]); /* they are detached afterwards */
    __real_glLinkProgram(program);
}

WRAP(glGetIntegerv, GLenum name, GLint *values)
{
    __real_glGetIntegerv(name, values);
    if (name == GL_MAX_TEXTURE_SIZE)
        *values = MIN(*values, VC4_LONGEST_SIDE);
}

const GLubyte *__real_glGetString(GLenum name);
const GLubyte *__wrap_glGetString(GLenum name);

/* llvmpipe is given mended shaders, whose text the Pi's compilers would never have seen. */
const GLubyte *__wrap_glGetString(GLenum name)
{
    const GLubyte *text = __real_glGetString(name);
    bool is_llvmpipe = name == GL_RENDERER && text && strstr((const char *)text, "llvmpipe");
    return is_llvmpipe ? (const GLubyte *)"software, in place of a Pi" : text;
}

/* Mesa reads these when the first context is made. */
__attribute__((constructor)) static void hide_newer_abilities(void)
{
    setenv("MESA_GLES_VERSION_OVERRIDE", "2.0", true);
    setenv("MESA_EXTENSION_OVERRIDE", "-GL_OES_standard_derivatives", true);
}
