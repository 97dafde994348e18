#include "compiled.h"

#include <cJSON.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"

static const char *const gpu_names[PI_GPUS] = {[PI_VC4] = "vc4", [PI_V3D] = "v3d"};

static cJSON *records[PI_GPUS];
static struct compiled_program *translated;

static cJSON *read_records(const char *path, struct error *error)
{
    FILE *file = fopen(path, "re");
    if (!file) {
        error_set(error, "%s: %s; 'make compiled' writes it", path, strerror(errno));
        return NULL;
    }
    AUTO_FREE char *text = NULL;
    cJSON *parsed = getdelim(&text, &(size_t){0}, '\0', file) > 0 ? cJSON_Parse(text) : NULL;
    fclose(file);
    if (!parsed)
        error_set(error, "%s is not JSON", path);
    return parsed;
}

bool compiled_load(const char *folder, struct error *error)
{
    for (int gpu = 0; gpu < PI_GPUS; gpu++) {
        AUTO_FREE char *path = xasprintf("%s/%s.json", folder, gpu_names[gpu]);
        cJSON_Delete(records[gpu]);
        if (!(records[gpu] = read_records(path, error)))
            return false;
    }
    return true;
}

static const char *part(const cJSON *record, const char *name)
{
    const char *text = cJSON_GetStringValue(cJSON_GetObjectItem(record, name));
    return text ? text : "";
}

static bool translate(struct compiled_program *program, enum pi_gpu gpu, struct error *error)
{
    char key[SHADER_KEY_TEXT_SIZE];
    shader_key_print(program->key, key);
    const cJSON *record = cJSON_GetObjectItem(records[gpu], key);
    if (!record)
        return fail(error,
                    "the compiler's results lack a shader, or the blend state that it is drawn in");
    if (*part(record, "error"))
        return fail(error, "%s", part(record, "error"));
    program->binning_lengths[gpu] = listing_length(part(record, "binning_qpu"));
    return nir_translate(&program->fragment[gpu], gpu, part(record, "fragment_nir"),
                         part(record, "fragment_qpu"), error) &&
           nir_translate(&program->vertex[gpu], gpu, part(record, "vertex_nir"),
                         part(record, "vertex_qpu"), error);
}

static void destroy(struct compiled_program *program)
{
    for (int gpu = 0; gpu < PI_GPUS; gpu++) {
        routine_finish(&program->vertex[gpu]);
        routine_finish(&program->fragment[gpu]);
    }
    free(program);
}

struct compiled_program *compiled_find(struct shader_key key, struct error *error)
{
    for (struct compiled_program *program = translated; program; program = program->next)
        if (!memcmp(&program->key, &key, sizeof key))
            return program;
    struct compiled_program *program = xcalloc(1, sizeof *program);
    program->key = key;
    for (int gpu = 0; gpu < PI_GPUS; gpu++) {
        if (!translate(program, gpu, error)) {
            error_set(error, "for %s, %s", gpu_names[gpu], error->text);
            destroy(program);
            return NULL;
        }
    }
    program->next = translated;
    return translated = program;
}
