#include "pass_times.h"

#include "compiled.h"

static void add_draw(struct pass_time *time, const struct work *work, struct plane_sizes shown)
{
    struct board board = boards[0];
    time->draws++;
    for (int i = 0; i < OUTLOOKS; i++) {
        board.outlook = i;
        double ms = 1000 * board_work_seconds(&board, work, shown);
        time->total_ms[i] += ms;
        time->worst_ms[i] = fmax(time->worst_ms[i], ms);
    }
}

void pass_times_add(struct pass_times *times, const struct tally *frame, struct plane_sizes shown)
{
    for (const struct work *work = frame->work; work < frame->work + frame->work_count; work++)
        for (int i = 0; i < times->layer->playback->scene->pass_count; i++)
            if (work->mesh == times->layer->passes[i].mesh.indices)
                add_draw(&times->passes[i], work, shown);
}

static void describe_code(const struct compiled_program *program, cJSON *result)
{
    const struct listing *vc4 = &program->fragment[PI_VC4].listing;
    const struct listing *v3d = &program->fragment[PI_V3D].listing;
    const struct listing *v3d_vertex = &program->vertex[PI_V3D].listing;
    cJSON_AddBoolToObject(result, "reads_textures", program->fragment[PI_VC4].has_reads);
    cJSON_AddNumberToObject(result, "vc4_threads", vc4->threads);
    cJSON_AddNumberToObject(result, "vc4_bytes", INSTRUCTION_BYTES * vc4->length);
    cJSON_AddNumberToObject(result, "vc4_vertex_bytes",
                            INSTRUCTION_BYTES * program->vertex[PI_VC4].listing.length);
    cJSON_AddNumberToObject(result, "v3d_threads", v3d->threads);
    cJSON_AddNumberToObject(result, "v3d_spills", v3d->spills + v3d_vertex->spills);
    cJSON_AddNumberToObject(result, "v3d_fills", v3d->fills + v3d_vertex->fills);
}

cJSON *pass_times_describe(const struct pass_times *times)
{
    cJSON *results = cJSON_CreateArray();
    for (int i = 0; i < times->layer->playback->scene->pass_count; i++) {
        const struct pass *pass = &times->layer->passes[i];
        glUseProgram(pass->program->id);
        struct shader_key key = shader_key_current();
        key.blend = (struct blend){GL_ONE, pass->spec->is_decal ? GL_ONE_MINUS_SRC_ALPHA : GL_ZERO};
        const struct compiled_program *program = compiled_find(key, &(struct error){0});
        if (!program) /* the tally reports why */
            continue;
        cJSON *result = cJSON_CreateObject();
        cJSON_AddItemToArray(results, result);
        cJSON_AddStringToObject(result, "name", pass->spec->name);
        describe_code(program, result);
        const struct pass_time *time = &times->passes[i];
        for (int j = 0; time->draws && j < OUTLOOKS; j++) {
            const double ms[] = {time->total_ms[j] / time->draws, time->worst_ms[j]};
            cJSON_AddItemToObject(result, j == LIKELY ? "ms" : "pessimistic_ms",
                                  cJSON_CreateDoubleArray(ms, COUNT(ms)));
        }
    }
    return results;
}
