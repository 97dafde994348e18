#include "nir_values.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

/* V3D keeps an array with a variable index in scratch memory, with the lanes side by side. */
enum { WORD_BYTES = 4, SCRATCH_STRIDE = LANES * WORD_BYTES };

static const char COMPONENTS[] = "xyzw";

struct instruction {
    char name[32];
    const char *text; /* what follows the name */
    int components;
    struct nir_value *result;
    struct nir_value operands[4];
};

static int new_slots(struct routine *routine, int count)
{
    for (int i = 0; i < count; i++)
        (void)APPEND(routine->slots, routine->slot_count);
    return routine->slot_count - count;
}

static int component_named(char letter)
{
    return (int)(strchr(COMPONENTS, letter) - COMPONENTS);
}

static int number_after(const char *text, const char *key)
{
    const char *at = strstr(text, key);
    return at ? atoi(at + strlen(key)) : 0;
}

void nir_values_init(struct nir_values *values, struct routine *routine, const char *text)
{
    *values = (struct nir_values){.routine = routine,
                                  .value_count = 1,
                                  .is_vertex_shader =
                                      text_starts_with(text, "shader: MESA_SHADER_VERTEX")};
    for (const char *at = text; (at = strchr(at, '%')); at++)
        values->value_count = MAX(values->value_count, atoi(at + 1) + 1);
    values->values = xcalloc(values->value_count, sizeof *values->values);
    new_slots(routine, 1); /* NO_SLOT */
    values->uniform_length = 4 * number_after(text, "\nuniforms: ");
    values->uniforms = new_slots(routine, values->uniform_length);
    values->scratch_length = number_after(text, "\nscratch: ") / WORD_BYTES;
    values->scratch = new_slots(routine, values->scratch_length);
}

void nir_values_finish(struct nir_values *values)
{
    free(values->values);
}

/* Such as: decl_var shader_out INTERP_MODE_NONE none highp float name (VARYING_SLOT_VAR1.y, 9, 0)
 */
static void declare_output(struct nir_values *values, const char *numbers)
{
    int location = number_after(numbers, "VARYING_SLOT_VAR");
    int number = number_after(numbers, ", ");
    const char *dot = strchr(numbers, '.');
    if (strstr(numbers, "VARYING_SLOT_VAR") && dot && number >= 0 && number < PORTS)
        values->output_ports[number] = 4 * (1 + location) + component_named(dot[1]);
}

/* Such as: decl_var uniform INTERP_MODE_NONE none highp vec3[4] name (2, 5, 0) */
void nir_values_add_declaration(struct nir_values *values, const char *line)
{
    const char *numbers = strchr(line, '(');
    if (text_starts_with(line, "decl_var shader_out") && numbers)
        declare_output(values, numbers);
    if (!text_starts_with(line, "decl_var uniform") || !numbers)
        return;
    AUTO_FREE char *words = xasprintf("%.*s", (int)(numbers - line - 1), line);
    char *name = strrchr(words, ' ');
    *name++ = '\0';
    const char *type = strrchr(words, ' ') + 1;
    struct routine *routine = values->routine;
    struct routine_uniform *uniform = APPEND(routine->uniforms, routine->uniform_count);
    snprintf(uniform->name, sizeof uniform->name, "%s", name);
    uniform->is_sampler = text_starts_with(type, "sampler");
    uniform->is_integer = *type == 'i' || *type == 'b';
    uniform->elements = number_after(type, "[");
    uniform->columns = MAX(1, number_after(type, "mat"));
    uniform->rows = MAX(uniform->columns, number_after(type, "vec"));
    int place = number_after(numbers, ", ");
    uniform->place = uniform->is_sampler ? place : values->uniforms + 4 * place;
}

struct nir_value nir_values_find(const struct nir_values *values, const char *text)
{
    char *end;
    struct nir_value whole = values->values[strtol(strchr(text, '%') + 1, &end, 10)];
    struct nir_value picked = whole;
    int count = *end == '.' ? (int)strspn(end + 1, COMPONENTS) : 0;
    for (int i = 0; i < MIN(count, 4); i++)
        picked.slots[i] = whole.slots[component_named(end[1 + i])];
    return picked;
}

static struct step *add_step(struct nir_values *values, enum action action, int result)
{
    struct step *step = APPEND(values->routine->steps, values->routine->step_count);
    *step = (struct step){.action = action, .result = result};
    return step;
}

static void give_slots(struct nir_values *values, struct nir_value *value, int count)
{
    for (int i = 0; i < count; i++)
        value->slots[i] = new_slots(values->routine, 1);
}

static int constant(const struct nir_values *values, struct nir_value value)
{
    return values->routine->slots[value.slots[0]].i[0];
}

static void add_constant(struct nir_values *values, const struct instruction *it)
{
    give_slots(values, it->result, it->components);
    it->result->is_constant = true;
    const char *at = it->text;
    for (int i = 0; i < it->components && (at = strstr(at, "0x")); i++, at++)
        for (int lane = 0; lane < LANES; lane++)
            values->routine->slots[it->result->slots[i]].u[lane] = strtoul(at, NULL, 16);
}

static void add_arithmetic(struct nir_values *values, const struct instruction *it,
                           arithmetic *compute)
{
    give_slots(values, it->result, it->components);
    for (int i = 0; i < it->components; i++) {
        struct step *step = add_step(values, STEP_COMPUTE, it->result->slots[i]);
        step->compute = compute;
        for (int j = 0; j < COUNT(step->operands); j++)
            step->operands[j] = it->operands[j].slots[i];
    }
}

static void add_read(struct nir_values *values, const struct instruction *it)
{
    give_slots(values, it->result, 4);
    it->result->is_texel = true;
    struct step *step = add_step(values, STEP_READ, it->result->slots[0]);
    step->operands[0] = it->operands[0].slots[0];
    step->operands[1] = it->operands[0].slots[1];
    step->operands[2] = it->operands[1].slots[0];
    step->has_level = strstr(it->text, "(lod)");
    step->sampler = number_after(strstr(it->text, "(texture)"), ", ");
    values->routine->has_reads = true;
}

/* Returns -1 for one that the count has no use for, such as a fragment's colour. */
static int port_of(const struct nir_values *values, const char *text, struct nir_value offset)
{
    int location;
    if (strstr(text, "location=VARYING_SLOT_VAR"))
        location = 1 + number_after(text, "location=VARYING_SLOT_VAR");
    else if (strstr(text, "location=VARYING_SLOT_POS") || strstr(text, "location=VERT_ATTRIB"))
        location = 0;
    else
        return -1;
    return 4 * (location + constant(values, offset)) + number_after(text, "component=");
}

static void add_input(struct nir_values *values, const struct instruction *it)
{
    int port = port_of(values, it->text, it->operands[0]);
    for (int i = 0; port >= 0 && i < it->components && port + i < PORTS; i++) {
        int *input = &values->routine->inputs[port + i];
        *input = *input ? *input : new_slots(values->routine, 1);
        it->result->slots[i] = *input;
    }
}

/* A vertex shader stores a component at a time. */
static void add_output(struct nir_values *values, const struct instruction *it)
{
    int port = port_of(values, it->text, it->operands[1]);
    if (values->numbers_outputs) {
        int number = number_after(it->text, "base=") + constant(values, it->operands[1]);
        port = number < PORTS && values->output_ports[number] ? values->output_ports[number] : -1;
    }
    if (!values->is_vertex_shader || port < 0 || port >= PORTS)
        return;
    int *output = &values->routine->outputs[port];
    *output = *output ? *output : new_slots(values->routine, 1);
    add_step(values, STEP_STORE, *output)->operands[0] = it->operands[0].slots[0];
}

static struct step *add_indexed(struct nir_values *values, enum action action,
                                struct nir_value index, bool is_scratch, int skipped)
{
    int length = is_scratch ? values->scratch_length : values->uniform_length;
    struct step *step = add_step(values, action, NO_SLOT);
    step->operands[0] = index.slots[0];
    step->array = (is_scratch ? values->scratch : values->uniforms) + MIN(skipped, length - 1);
    step->array_length = MAX(length - skipped, 1);
    step->index_stride = is_scratch ? SCRATCH_STRIDE : WORD_BYTES;
    return step;
}

static void add_load(struct nir_values *values, const struct instruction *it, bool is_scratch)
{
    int base = number_after(it->text, "base=") / WORD_BYTES;
    for (int i = 0; i < it->components; i++) {
        int word = base + i + constant(values, it->operands[0]) / WORD_BYTES;
        if (!is_scratch && it->operands[0].is_constant) {
            it->result->slots[i] =
                word < values->uniform_length ? values->uniforms + word : NO_SLOT;
        } else {
            it->result->slots[i] = new_slots(values->routine, 1);
            add_indexed(values, STEP_LOAD_INDEXED, it->operands[0], is_scratch, base + i)->result =
                it->result->slots[i];
        }
    }
}

static void add_register_store(struct nir_values *values, const struct instruction *it)
{
    const char *mask = strstr(it->text, "wrmask=") + strlen("wrmask=");
    for (int i = 0; i < 4; i++)
        if (memchr(mask, COMPONENTS[i], strcspn(mask, ",)")))
            add_step(values, STEP_STORE, it->operands[1].slots[i])->operands[0] =
                it->operands[0].slots[i];
}

static bool is(const struct instruction *it, const char *name)
{
    return !strcmp(it->name, name);
}

/* Any other, such as a discard, saves no work and changes no value. */
static void add_effect(struct nir_values *values, const struct instruction *it)
{
    if (is(it, "@store_reg"))
        add_register_store(values, it);
    else if (is(it, "@store_output"))
        add_output(values, it);
    else if (is(it, "@store_scratch"))
        add_indexed(values, STEP_STORE_INDEXED, it->operands[1], true, 0)->operands[1] =
            it->operands[0].slots[0];
}

/* V3D gets a texel as two pairs of half floats, which here are four slots already. */
static void add_unpacking(struct nir_values *values, const struct instruction *it)
{
    int first = values->values[atoi(strchr(it->text, '%') + 1)].slots[0];
    int pair = it->operands[0].slots[0] - first;
    it->result->slots[0] = first + 2 * pair + text_ends_with(it->name, "_y");
}

static void add_value(struct nir_values *values, const struct instruction *it)
{
    arithmetic *compute = arithmetic_find(is(it, "@load_reg") ? "mov" : it->name);
    if (compute) {
        add_arithmetic(values, it, compute);
    } else if (is(it, "load_const") || is(it, "undefined")) {
        add_constant(values, it);
    } else if (text_starts_with(it->name, "vec")) {
        for (int i = 0; i < it->components; i++)
            it->result->slots[i] = it->operands[i].slots[0];
    } else if (strstr(it->text, "(coord)")) {
        add_read(values, it);
    } else if (text_starts_with(it->name, "unpack_half_2x16_split") && it->operands[0].is_texel) {
        add_unpacking(values, it);
    } else if (is(it, "@load_input")) {
        add_input(values, it);
    } else if (is(it, "@load_uniform") || is(it, "@load_scratch")) {
        add_load(values, it, is(it, "@load_scratch"));
    } else {
        give_slots(values, it->result, 4);
        if (!is(it, "@decl_reg"))
            memcpy(add_step(values, STEP_UNKNOWN, it->result->slots[0])->name, it->name,
                   sizeof it->name);
    }
}

/* Such as: div 32x2 %7 = fmul %3.xy, %5 (0.5) */
void nir_values_add_instruction(struct nir_values *values, const char *line)
{
    struct instruction it = {.text = line};
    const char *equals = *line == '@' ? NULL : strstr(line, " = ");
    if (equals) {
        const char *times = memchr(line, 'x', equals - line);
        it.components = times ? MIN(atoi(times + 1), 4) : 1;
        it.result = &values->values[atoi(strchr(line, '%') + 1)];
        it.result->is_divergent = text_starts_with(line, "div");
        it.text = equals + strlen(" = ");
    }
    snprintf(it.name, sizeof it.name, "%.*s", (int)strcspn(it.text, " !."), it.text);
    it.text += strcspn(it.text, " "); /* past flags such as ! for exact */
    const char *at = it.text;
    for (int i = 0; i < COUNT(it.operands) && (at = strchr(at, '%')); i++)
        it.operands[i] = nir_values_find(values, at++);
    if (it.result)
        add_value(values, &it);
    else
        add_effect(values, &it);
}
