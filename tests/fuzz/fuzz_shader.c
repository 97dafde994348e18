/* A pasted shader, through includes, the scan for symbols and every rewriting, up to the compiler's
 * door. */
#include "fuzz.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "glsl/compiler_log.h"
#include "glsl/tokens.h"
#include "loader/scene_file.h"
#include "scene/shaders.h"

static void provide_includes(void)
{
    static const char *const files[][2] = {
        {"a.inc", "#include \"b.inc\"\nuniform float included = 0.5;\n"},
        {"b.inc", "#extension GL_OES_standard_derivatives : enable\n"},
        {"loop.inc", "#include \"loop.inc\"\n"},
        {"pasted.iChannel0.png", ""},
    };
    static bool is_done;
    for (int i = 0; !is_done && i < COUNT(files); i++)
        free(fuzz_file(files[i][0], files[i][1], strlen(files[i][1])));
    is_done = true;
}

/* Tokens come in order, and nothing but white space lies between them. */
static void require_tokens_cover(const char *text)
{
    struct tokens tokens;
    tokens_start(&tokens, text);
    const char *end = text;
    for (struct token token; (token = tokens_next(&tokens)).length;) {
        require(token.start >= end && token.start <= end + strspn(end, " \t\n\v\f\r\\"));
        require(token.depth >= 0);
        end = token.start + token.length;
    }
    require(!end[strspn(end, " \t\n\v\f\r\\")]);
}

static char *line_of(const char *text, long number)
{
    for (; number > 1 && strchr(text, '\n'); number--)
        text = strchr(text, '\n') + 1;
    return xasprintf("%.*s", (int)strcspn(text, "\n"), text);
}

/* A compiler's complaint about a line leads back to a line of the file that has its first word. */
static void require_way_back(const struct source *source, const struct code *file)
{
    for (int line = 1; line <= source->lines; line += 1 + source->lines / 16) {
        AUTO_FREE char *log = xasprintf("0:%d(1): error: mistake\n", line);
        struct error error;
        require(compiler_log_explain(source, log, &error) == line);
        require(text_ends_with(error.text, ": error: mistake"));
        const char *after = strstr(error.text, LINE_BREAK);
        const char *message = after ? after + strlen(LINE_BREAK) : error.text;
        if (!text_starts_with(message, file->path) || message[strlen(file->path) + 1] == ' ')
            continue;
        require_place(message, file->path, file->text);
        AUTO_FREE char *written =
            line_of(file->text, strtol(message + strlen(file->path) + 1, NULL, 10));
        AUTO_FREE char *expanded = line_of(source->text.data, line);
        if (strstr(expanded, FAULT_PREFIX))
            continue;
        char *word = expanded + strspn(expanded, " #");
        word[strspn(word, "_abcdefghijklmnopqrstuvwxyz")] = '\0';
        text_simplify_blanks(written);
        require(strstr(written, word));
    }
}

static void require_expansion(const struct scene *scene)
{
    struct source source = {0};
    struct error error;
    struct shader_spec spec = scene_shader_spec(scene, scene->passes);
    require(shader_expand_fragment(&source, &spec, &error));
    require(!strstr(source.text.data, "\n#include") && !strstr(source.text.data, "\n#version"));
    require(source.lines == text_line_at(source.text.data, strchr(source.text.data, '\0')) - 1);
    require_tokens_cover(source.text.data);
    bool is_reworded = scene->dialect == DIALECT_KODELIFE || scene->dialect == DIALECT_BONZOMATIC ||
                       scene->dialect == DIALECT_ISF;
    if (!is_reworded)
        require_way_back(&source, &scene->passes[0].fragment);
    source_finish(&source);
}

static void require_build(const struct scene *scene, struct attempt attempt)
{
    struct value values[PARAMETER_LIMIT];
    scene_default_values(scene, values);
    struct language language = {attempt.version, attempt.flattens, attempt.hoists_globals};
    struct shader_pair pair;
    struct error error;
    require(scene_build_shaders(&pair, scene, scene->passes, values, language, attempt, &error));
    AUTO_FREE char *fragment = source_text(&pair.fragment);
    AUTO_FREE char *vertex = source_text(&pair.vertex);
    require(!strncmp(fragment, "#version", 8) == (attempt.version > 100));
    require(!strncmp(vertex, "#version", 8) == (attempt.version > 100));
    require(strstr(vertex, "gl_Position"));
    shader_pair_finish(&pair);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    provide_includes();
    AUTO_FREE char *path = fuzz_file("pasted.frag", data, size);
    struct error error = {""};
    struct scene *scene = scene_load(path, fuzz_folders(), &error);
    if (!scene) {
        require_message(error.text);
        require(error.text[0] == '/');
        return 0;
    }
    require_scene(scene);
    if (!strcmp(scene->passes[0].fragment.path, path)) {
        require_expansion(scene);
        require_build(scene, (struct attempt){.version = 100,
                                              .hoists_globals = size & 1,
                                              .adds_integer_functions = size & 2,
                                              .flattens = size & 4,
                                              .converts_returns = size & 8});
        require_build(scene, (struct attempt){size & 2 ? 300 : 310, .hoists_globals = !(size & 1),
                                              .hoists_directives = true});
    }
    scene_unref(scene);
    return 0;
}
