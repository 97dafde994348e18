/* Each driver turns NIR's ifs, loops and jumps into branches by fixed rules and in order, so the
 * same rules say which branch is whose. VC4 has one at every point where code can be skipped. V3D
 * has other rules where all lanes are known to agree, and does not skip a very short block. The
 * rules are those of ntq_emit_if and ntq_emit_loop in Mesa's vc4_program.c and nir_to_vir.c. */
#include "nir.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "nir_values.h"

enum { V3D_CHEAP_BLOCK = 2 }; /* operations */

struct translation {
    struct nir_values values;
    enum pi_gpu gpu;
    int branches;
};

struct lines {
    char **first, **end;
};

struct surroundings {
    bool lanes_agree; /* which only V3D ever knows */
    int break_label, continue_label;
};

static bool opens(const char *line)
{
    return text_ends_with(line, "{");
}

static bool is_jump(const char *line)
{
    return !strcmp(line, "break") || !strcmp(line, "continue");
}

static bool is_empty(struct lines lines)
{
    return lines.first == lines.end;
}

static bool ends_in_jump(struct lines lines)
{
    return !is_empty(lines) && is_jump(lines.end[-1]);
}

/* The lines between the brace that ends this one and its match. */
static struct lines body_after(char **opening, char **limit)
{
    struct lines body = {opening + 1, opening + 1};
    for (int depth = 1; body.end < limit; body.end++) {
        if (**body.end == '}' && --depth == 0)
            break;
        depth += opens(*body.end);
    }
    return body;
}

static bool is_worth_skipping(const struct translation *translation, struct lines lines)
{
    int operations = 0;
    for (char **line = lines.first; line < lines.end; line++) {
        if (strstr(*line, "_reg ("))
            continue;
        if (!strstr(*line, " = ") || strchr(*line, '@') || strstr(*line, "(coord)"))
            return true;
        operations++;
    }
    return translation->gpu == PI_VC4 || operations > V3D_CHEAP_BLOCK;
}

static int new_label(struct translation *translation)
{
    struct routine *routine = translation->values.routine;
    (void)APPEND(routine->labels, routine->label_count);
    return routine->label_count - 1;
}

static struct step *add(struct translation *translation, enum action action, int label,
                        bool has_branch)
{
    struct routine *routine = translation->values.routine;
    struct step *step = APPEND(routine->steps, routine->step_count);
    *step = (struct step){.action = action,
                          .label = label,
                          .branch = has_branch ? translation->branches++ : NO_BRANCH};
    return step;
}

static void add_lines(struct translation *translation, struct lines lines,
                      struct surroundings around);

/* Returns its last line. */
static char **add_if(struct translation *translation, char **line, char **limit,
                     struct surroundings around)
{
    struct nir_value condition = nir_values_find(&translation->values, *line);
    struct lines then = body_after(line, limit);
    struct lines otherwise = body_after(then.end, limit);
    around.lanes_agree &= !condition.is_divergent;
    bool is_only_a_jump = is_empty(otherwise) && !is_empty(then) && is_jump(*then.first);
    bool skips_then = around.lanes_agree ? !is_only_a_jump : is_worth_skipping(translation, then);
    bool skips_otherwise =
        around.lanes_agree ? !ends_in_jump(then) : is_worth_skipping(translation, otherwise);

    int after = new_label(translation);
    int other = is_empty(otherwise) ? after : new_label(translation);
    add(translation, STEP_IF, other, skips_then)->operands[0] = condition.slots[0];
    add_lines(translation, then, around);
    if (!is_empty(otherwise)) {
        add(translation, STEP_LEAVE, after, skips_otherwise);
        add(translation, STEP_JOIN, other, false);
        add_lines(translation, otherwise, around);
    }
    add(translation, STEP_JOIN, after, false);
    return otherwise.end;
}

static char **add_loop(struct translation *translation, char **line, char **limit,
                       struct surroundings around)
{
    struct lines body = body_after(line, limit);
    around.lanes_agree &= !text_starts_with(*line, "div");
    around.continue_label = new_label(translation);
    around.break_label = new_label(translation);
    add(translation, STEP_JOIN, around.continue_label, false);
    add_lines(translation, body, around);
    add(translation, STEP_REPEAT, around.continue_label,
        !around.lanes_agree || !ends_in_jump(body));
    add(translation, STEP_JOIN, around.break_label, false);
    translation->values.routine->has_loops = true;
    return body.end;
}

static void add_lines(struct translation *translation, struct lines lines,
                      struct surroundings around)
{
    for (char **line = lines.first; line < lines.end; line++) {
        if (text_starts_with(*line, "if "))
            line = add_if(translation, line, lines.end, around);
        else if (text_ends_with(*line, "loop {"))
            line = add_loop(translation, line, lines.end, around);
        else if (is_jump(*line))
            add(translation, STEP_LEAVE, **line == 'b' ? around.break_label : around.continue_label,
                translation->gpu == PI_VC4 || around.lanes_agree);
        else if (!text_starts_with(*line, "decl_var"))
            nir_values_add_instruction(&translation->values, *line);
    }
}

/* Cuts the text up in place, leaving out comments and the headings of blocks. */
static char **split(char *text, int *count)
{
    char **lines = NULL;
    for (char *rest = text; rest;) {
        char *line = strsep(&rest, "\n");
        char *comment = strstr(line, "//");
        if (comment)
            *comment = '\0';
        line = text_trim(line);
        if (*line && !(strstr(line, "block b") && text_ends_with(line, ":")))
            *APPEND(lines, *count) = line;
    }
    return lines;
}

static bool branches_match(const struct routine *routine, int count)
{
    if (count != routine->listing.branch_count)
        return false;
    for (int i = 0; i < routine->step_count; i++) {
        const struct step *step = &routine->steps[i];
        if ((step->action != STEP_IF && step->action != STEP_REPEAT) || step->branch == NO_BRANCH)
            continue;
        struct branch branch = routine->listing.branches[step->branch];
        if ((branch.target < branch.end) != (step->action == STEP_REPEAT))
            return false;
    }
    return true;
}

bool nir_translate(struct routine *routine, enum pi_gpu gpu, const char *nir,
                   const char *machine_code, struct error *error)
{
    *routine = (struct routine){0};
    listing_read(&routine->listing, machine_code);
    struct translation translation = {.gpu = gpu};
    nir_values_init(&translation.values, routine, nir);
    translation.values.numbers_outputs = gpu == PI_V3D;
    AUTO_FREE char *text = xstrdup(nir);
    int count = 0;
    AUTO_FREE char **lines = split(text, &count);
    int start = 0;
    for (; start < count && !text_starts_with(lines[start], "impl "); start++)
        nir_values_add_declaration(&translation.values, lines[start]);
    if (start < count)
        add_lines(&translation, body_after(lines + start, lines + count),
                  (struct surroundings){.lanes_agree = gpu == PI_V3D});
    nir_values_finish(&translation.values);

    if (start == count || !routine->listing.length)
        return fail(error, "the compiler reported no machine code for a shader");
    if (!branches_match(routine, translation.branches))
        return fail(error, "the meter cannot match a shader's branches with its machine code");
    return routine_prune(routine, error);
}
