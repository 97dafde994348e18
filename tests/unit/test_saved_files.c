/* The two kinds of INI file, as people's editors save them and as people type them. */
#include <ctype.h>
#include <regex.h>

#include "base/buffer.h"

#include "files.h"

#define CONFIG_FILE "moonpane.conf"

/* It is written as moonpane prints it. */
static const char config[] = "[display]\n"
                             "mode = 1280x720@50\n"
                             "rotate = 270\n"
                             "fps = 25\n"
                             "scale = 0.4\n"
                             "[playlist]\n"
                             "scenes = clouds, moon\n"
                             "duration = 5400s\n"
                             "fade = 1.5s\n"
                             "restart-after = never\n"
                             "[location]\n"
                             "latitude = 51.500000\n"
                             "longitude = -0.130000\n"
                             "[schedule]\n"
                             "off = 23:00-07:00\n"
                             "dim = sunset+90m-24:00\n"
                             "dim-brightness = 25%\n"
                             "cec = yes\n";

static const char manifest[] = "[scene]\n"
                               "description = A card\n"
                               "[parameter level]\n"
                               "range = 0 to 1.5\n"
                               "default = 0.4\n"
                               "help = Tonight's red\n"
                               "[parameter tint]\n"
                               "type = colour\n"
                               "default = #336699\n"
                               "[parameter place]\n"
                               "type = vec2\n"
                               "default = 0.25, 0.75\n"
                               "[parameter lit]\n"
                               "type = switch\n"
                               "default = yes\n"
                               "[parameter heading]\n"
                               "type = angle\n"
                               "default = 270\n"
                               "[parameter style]\n"
                               "choices = dull, bright\n"
                               "default = bright\n"
                               "[phase drift]\n"
                               "rate = 0.25\n"
                               "period = 1.5\n"
                               "[pass first]\n"
                               "shader = first.frag\n"
                               "size = 0.4\n"
                               "redraw = 5400s\n"
                               "float = yes\n"
                               "[pass screen]\n"
                               "shader = screen.frag\n"
                               "inputs = seen: first\n";

/* As describe() puts it, in either letter case. */
static const char manifest_meaning[] = "A card\n"
                                       "level: number 0.4 (0 to 1.5) Tonight's red\n"
                                       "tint: colour #336699 \n"
                                       "place: vec2 0.25,0.75 \n"
                                       "lit: switch yes \n"
                                       "heading: angle 270 (-360 to 360) \n"
                                       "style: choice bright <dull> <bright> \n"
                                       "drift: 0.25 a second, up to 1.5\n"
                                       "first: first.frag, size 0.4, every 5400 s, float 1\n"
                                       "screen: screen.frag, size 1, every 0 s, float 0\n"
                                       "seen reads first\n";

/* In a replacement, this byte stands for a NUL, and this one for 5,000 of the next character. */
#define NUL "\001"
#define MANY "\002"

/* In the replacement, \1 to \3 are the pattern's groups. */
static void add_replacement(struct buffer *out, const char *replacement, const char *text,
                            const regmatch_t *groups)
{
    for (const char *at = replacement; *at; at++) {
        if (*at == '\\') {
            regmatch_t group = groups[*++at - '0'];
            buffer_add(out, text + group.rm_so, group.rm_eo - group.rm_so);
        } else if (*at == *MANY) {
            at++;
            for (int i = 0; i < 5000; i++)
                buffer_add(out, at, 1);
        } else {
            buffer_add(out, at, 1);
        }
    }
}

static void replace_all(struct buffer *text, const char *pattern, const char *replacement)
{
    regex_t regex;
    assert_int_equal(regcomp(&regex, pattern, REG_EXTENDED), 0);
    struct buffer out = {0};
    const char *rest = text->data;
    for (regmatch_t groups[4];
         *rest && !regexec(&regex, rest, COUNT(groups), groups, rest > text->data ? REG_NOTBOL : 0);
         rest += groups[0].rm_eo) {
        buffer_add(&out, rest, groups[0].rm_so);
        add_replacement(&out, replacement, rest, groups);
    }
    buffer_printf(&out, "%s", rest);
    regfree(&regex);
    buffer_finish(text);
    *text = out;
}

struct form {
    const char *name;
    const char *edits[9]; /* patterns and their replacements, in turn */
    bool is_upper_case;
    int unit; /* the bytes of a character in UTF-16 or UTF-32; or 0 */
    bool is_big_endian;
};

/* Only for ASCII. It adds a byte-order mark. */
static void widen(struct buffer *text, const struct form *form)
{
    struct buffer out = {0};
    for (size_t i = 0; i <= text->length; i++) {
        uint32_t character = i ? (uint8_t)text->data[i - 1] : 0xfeff;
        for (int byte = 0; byte < form->unit; byte++) {
            int place = form->is_big_endian ? form->unit - 1 - byte : byte;
            buffer_add(&out, &(uint8_t){character >> 8 * place & 0xff}, 1);
        }
    }
    buffer_finish(text);
    *text = out;
}

static void save_as(const char *name, const char *original, const struct form *form)
{
    struct buffer text = {0};
    for (const char *at = original; *at; at++)
        buffer_printf(&text, "%c", form->is_upper_case ? toupper(*at) : *at);
    for (const char *const *edit = form->edits; *edit; edit += 2)
        replace_all(&text, edit[0], edit[1]);
    for (char *at = text.data; (at = strchr(at, *NUL));)
        *at++ = '\0';
    if (form->unit)
        widen(&text, form);
    write_bytes(name, text.data, text.length);
    buffer_finish(&text);
}

#define VALUE "= ([^\n]*)"

static const struct form forms[] = {
    {.name = "plain"},
    {"BOM", .edits = {"^\\[", "\ufeff["}},
    {"two files joined", .edits = {"(^|\n)\\[", "\\1\ufeff["}},
    {"UTF-16", {"\n", "\r\n"}, .unit = 2},
    {"UTF-16BE", .unit = 2, .is_big_endian = true},
    {"UTF-32", .unit = 4},
    {"Latin-1 in comments", .edits = {"\n", " ; caf\xe9\n"}},
    {"CRLF", .edits = {"\n", "\r\n"}},
    {"CR", .edits = {"\n", "\r"}},
    {"no last newline", .edits = {"\n$", ""}},
    {"DOS end marks", .edits = {"\n$", "\n\x1a\x1a"}},
    {"upper case",
     {"FIRST.FRAG", "first.frag", "SCREEN.FRAG", "screen.frag"},
     .is_upper_case = true},
    {"double quotes", .edits = {VALUE, "= \"\\1\" ; \"a\""}},
    {"single quotes", .edits = {VALUE, "= '\\1'"}},
    {"curly quotes", .edits = {VALUE, "= “\\1”"}},
    {"low quotes", .edits = {VALUE, "= „\\1“ # a"}},
    {"quoted items", .edits = {"(clouds|dull), (moon|bright)", "“\\1”, '\\2' ; 'a'"}},
    {"comments", .edits = {"\n", "  ; a = [b]\n# c\n\n"}},
    {"hash comments", .edits = {"\n", "\t#it's so\n"}},
    {"indented", .edits = {"\n", " \n \t"}},
    {"colons", .edits = {" = ", ": "}},
    {"tight", .edits = {" = ", "=", ", ", ","}},
    {"loose", .edits = {" = ", "\t=\t", "\\[", "[ ", "]", " ]"}},
    {"underscores", .edits = {"-(after|brightness)", "_\\1"}},
    {"no-break spaces", .edits = {" ", "\u00a0"}},
    {"narrow spaces", .edits = {" = ", "\u202f=\u2009", "([0-9])([s%])", "\\1\u202f\\2",
                                "(\\[[a-z]+) ", "\\1\u3000"}},
    {"spaces of no width", .edits = {"\n", "\u200b\n\u200e", "= ", "= \u2060"}},
    {"long lines", .edits = {" = ", "~=~", "]", "] ;!!!!!!!!!!", "!", MANY "x", "~", MANY " "}},
    {"on", .edits = {"yes", "on"}},
    {"true", .edits = {"yes", "True"}},
    {"percentages", .edits = {"0\\.4\n", "40%\n", "0 to 1.5", "0% to 150 %"}},
    {"decimal commas", .edits = {"([0-9])\\.([0-9])", "\\1,\\2", "90m", "1,5h"}},
    {"other units", .edits = {"5400s", "1h 30min", "270", "270°", "@50", " @ 50Hz"}},
    {"other clocks",
     .edits = {"23:00-07:00", "11pm - 7:00", "51.500000", "51,5 N", "-0.130000", "0.13 W"}},
    {"a heading twice", .edits = {"(\\[[^\n]*]\n)([^\n]*\n)", "\\1\\2\\1"}},
};

static void every_form_of_the_configuration_means_the_same(void **state)
{
    for (int i = 0; i < COUNT(forms); i++) {
        save_as(CONFIG_FILE, config, &forms[i]);
        struct reading reading = read_config_file(CONFIG_FILE);
        if (reading.problems.count)
            fail_msg("%s: %s", forms[i].name, reading.problems.items[0]);
        if (reading.remarks.count)
            fail_msg("%s: %s", forms[i].name, reading.remarks.items[0]);
        if (strcmp(reading.printed, config) != 0)
            fail_msg("%s:\n%s", forms[i].name, reading.printed);
        reading_finish(&reading);
    }
}

static void describe_parameter(const struct parameter *parameter, struct buffer *out)
{
    char initial[VALUE_TEXT_SIZE];
    parameter_format(parameter, &parameter->initial, initial);
    buffer_printf(out, "%s: %s %s ", parameter->name, parameter_type_name(parameter->type),
                  initial);
    if (parameter_has_range(parameter))
        buffer_printf(out, "(%g to %g) ", parameter->low, parameter->high);
    for (int i = 0; i < parameter->choices.count; i++)
        buffer_printf(out, "<%s> ", parameter->choices.items[i]);
    buffer_printf(out, "%s\n", parameter->help ? parameter->help : "");
}

static char *describe(const struct scene *scene)
{
    struct buffer out = {0};
    buffer_printf(&out, "%s\n", scene->description);
    for (int i = 0; i < scene->parameter_count; i++)
        describe_parameter(&scene->parameters[i], &out);
    for (const struct phase *it = scene->phases; it < scene->phases + scene->phase_count; it++)
        buffer_printf(&out, "%s: %g a second, up to %g\n", it->name, it->rate, it->period);
    for (const struct pass_spec *it = scene->passes; it < scene->passes + scene->pass_count; it++) {
        buffer_printf(&out, "%s: %s, size %g, every %g s, float %d\n", it->name,
                      strrchr(it->fragment.path, '/') + 1, it->relative_size, it->period,
                      it->wants_float);
        for (int i = 0; i < it->alias_count; i++)
            buffer_printf(&out, "%s reads %s\n", it->aliases[i].sampler, it->aliases[i].source);
    }
    return out.data;
}

static struct scene *manifest_as(const struct form *form)
{
    save_as(MANIFEST_NAME, manifest, form);
    struct error error;
    struct scene *scene = read_scene(MANIFEST_NAME, &error);
    if (!scene)
        fail_msg("%s: %s", form->name, error.text);
    return scene;
}

static void every_form_of_a_manifest_means_the_same(void **state)
{
    for (int i = 0; i < COUNT(forms); i++) {
        struct scene *scene = manifest_as(&forms[i]);
        AUTO_FREE char *meaning = describe(scene);
        if (strcasecmp(meaning, manifest_meaning) != 0)
            fail_msg("%s:\n%s", forms[i].name, meaning);
        scene_unref(scene);
    }
}

static void assert_sentence_means(const char *written, const char *meant)
{
    struct scene *scene =
        manifest_as(&(struct form){written, .edits = {"A card|Tonight's red", written}});
    assert_string_equal(scene->description, meant);
    assert_string_equal(scene->parameters[0].help, meant);
    scene_unref(scene);
}

static void a_sentence_is_not_cut_short(void **state)
{
    static const char *const cases[][2] = {
        {"Tinted #ffaa00 or #fa0 # a comment", "Tinted #ffaa00 or #fa0"},
        {"Sky #2; C# minor ; a comment", "Sky #2; C# minor"},
        {"\"Sea ; sky # land\" ; a comment", "Sea ; sky # land"},
        {"\"Stars\" and \"moon\"", "\"Stars\" and \"moon\""},
        {"'tis late ; the owls' hour", "'tis late"},
        {"a = b: [c]", "a = b: [c]"},
    };
    for (int i = 0; i < COUNT(cases); i++)
        assert_sentence_means(cases[i][0], cases[i][1]);
    struct buffer wide = {0};
    for (int i = 0; i < 1000; i++)
        buffer_printf(&wide, "月\u3000夜 ");
    buffer_printf(&wide, ".");
    assert_sentence_means(wide.data, wide.data);
    buffer_finish(&wide);
}

#define FORTY_LETTERS "hhhhhhhhhhhhhhhhhhhhhhhhhhhhhhhhhhhhhhhh"
#define FOUR_RANGES "1am-2am,1am-2am,1am-2am,1am-2am,"

static void a_parameter_may_have_the_longest_name(void **state)
{
    struct scene *scene = manifest_as(&(struct form){"40", .edits = {"heading", FORTY_LETTERS}});
    assert_string_equal(scene->parameters[4].name, FORTY_LETTERS);
    scene_unref(scene);
}

struct mistake {
    const char *pattern, *replacement;
    int line;
    const char *cause;
};

static void assert_names(const char *message, const char *file, const struct mistake *mistake)
{
    AUTO_FREE char *pattern =
        xasprintf("%s(:%d: |: .*line %d )", file, mistake->line, mistake->line);
    regex_t regex;
    assert_int_equal(regcomp(&regex, pattern, REG_EXTENDED | REG_NEWLINE | REG_NOSUB), 0);
    if (regexec(&regex, message, 0, NULL, 0) || !strstr(message, mistake->cause))
        fail_msg("'%s' gets '%s', in place of line %d and '%s'", mistake->replacement, message,
                 mistake->line, mistake->cause);
    regfree(&regex);
}

static void save_with(const char *name, const char *original, const struct mistake *mistake)
{
    save_as(name, original, &(struct form){.edits = {mistake->pattern, mistake->replacement}});
}

static void a_mistake_in_the_configuration_is_named_by_line_and_cause(void **state)
{
    static const struct mistake cases[] = {
        {"fps = 25", "fps = 2" NUL "5", 4, "has a NUL byte"},
        {"fps = 25", "fps = 25;slow", 4, "a comment begins with a space"},
        {"fps = 25", "fps = 25 // slow", 4, "a comment begins with a space"},
        {"fps = 25", "fps 25", 4, "expected 'key = value'"},
        {"fps = 25", "fps =", 4, "'' is not a number"},
        {"fps = 25", "duraton = 1m", 4, "did you mean 'duration', under [playlist]"},
        {"rotate", "rotation", 3, "did you mean 'rotate'"},
        {"5400s", "5,400", 8, "write 5400 or 5.400"},
        {"5400s", "7:00", 8, "such as 45s, 10m or 1h30m"},
        {"playlist", "play list", 6, "unknown section 'play'"},
        {"playlist]", "playlist" MANY " " MANY " " MANY " " MANY " ", 6, "closing ]"},
        {"51.500000", "51\26030'N", 12, "is not UTF-8"},
        {"latitude = 51.500000", "lat = 51.5", 12, "did you mean 'latitude'"},
        {"23:00-07:00", "11:00-7:00", 15, "can be read two ways"},
        {"23:00-07:00", FOUR_RANGES FOUR_RANGES FOUR_RANGES FOUR_RANGES "1am-2am,", 15,
         "give at most 16"},
        {"restart-after = never", "after = never", 10, "did you mean 'restart-after'"},
        {"dim-brightness = 25%", "dim-bright = 25", 17, "did you mean 'dim-brightness'"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        save_with(CONFIG_FILE, config, &cases[i]);
        struct reading reading = read_config_file(CONFIG_FILE);
        assert_names(reading.problems.count ? reading.problems.items[0] : "", CONFIG_FILE,
                     &cases[i]);
        reading_finish(&reading);
    }
}

static void a_mistake_in_a_manifest_is_named_by_line_and_cause(void **state)
{
    static const struct mistake cases[] = {
        {"default = 0.4", "default = 0" NUL, 5, "has a NUL byte"},
        {"default = 0.4", "defualt = 0.4", 5, "did you mean 'default'"},
        {"default = 0.4", "default = 1,250", 5, "write 1250 or 1.250"},
        {"default = 0.4", "shader = a.frag", 5, "belongs under [pass NAME]"},
        {"default = 0.4", "range = 0 to 1", 5, "already set on line 4"},
        {"#336699", "#o36699", 9, "is taken for a comment"},
        {"270", "270\260", 18, "is not UTF-8"},
        {"Tonight's red", MANY "x" MANY "x" MANY "x" MANY "x", 6, "longer than 16384"},
        {"heading", FORTY_LETTERS "h", 16, "up to 40 letters"},
        {"\nrate = 0.25", "", 22, "needs 'rate"},
        {"5400s", "7:00", 28, "a time from 0.1s to 24h"},
        {"5400s", "11pm", 28, "a time from 0.1s to 24h"},
        {"first.frag", "First.frag", 26, "cannot find 'First.frag'"},
        {"seen: first", "seen: frist", 32, "did you mean 'first'"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        save_with(MANIFEST_NAME, manifest, &cases[i]);
        struct error error = {""};
        scene_unref(read_scene(MANIFEST_NAME, &error));
        assert_names(error.text, MANIFEST_NAME, &cases[i]);
    }
}

static void assert_both_refused(const char *cause)
{
    struct reading reading = read_config_file(CONFIG_FILE);
    struct error error;
    if (!reading.problems.count || read_scene(work_folder, &error))
        fail_msg("it is read, in place of '%s'", cause);
    assert_contains(reading.problems.items[0], CONFIG_FILE ": ");
    assert_contains(reading.problems.items[0], cause);
    assert_contains(error.text, MANIFEST_NAME ": ");
    assert_contains(error.text, cause);
    reading_finish(&reading);
}

static int remove_both(void **state)
{
    remove(CONFIG_FILE);
    remove(MANIFEST_NAME);
    return 0;
}

static void make_folder(const char *name)
{
    assert_int_equal(mkdir(name, 0700), 0);
}

static void make_pipe(const char *name)
{
    assert_int_equal(mkfifo(name, 0600), 0);
}

static void make_broken_link(const char *name)
{
    assert_int_equal(symlink("nowhere", name), 0);
}

static void make_endless(const char *name)
{
    assert_int_equal(symlink("/dev/zero", name), 0);
}

static void make_cut_utf16(const char *name)
{
    write_bytes(name, "\377\376[\0a\0]\0\n\0[\0b\0]", 15);
}

static void make_unmarked_utf16(const char *name)
{
    write_bytes(name, "[\0a\0]\0", 6);
}

static void something_else_in_a_files_place_is_named(void **state)
{
    static const struct {
        void (*make)(const char *name);
        const char *cause;
    } cases[] = {
        {make_folder, "Is a directory"},
        {make_pipe, "a pipe that nothing writes to"},
        {make_broken_link, "No such file"},
        {make_endless, "larger than the limit of 1024 KB"},
        {make_cut_utf16, "line 2 has broken UTF-16"},
        {make_unmarked_utf16, "UTF-16 without a byte-order mark; save it as UTF-8"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        remove_both(state);
        cases[i].make(CONFIG_FILE);
        cases[i].make(MANIFEST_NAME);
        assert_both_refused(cases[i].cause);
    }
}

static int set_up(void **state)
{
    enter_work_folder(state);
    write_text("first.frag", "");
    write_text("screen.frag", "");
    return 0;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_form_of_the_configuration_means_the_same),
        cmocka_unit_test(every_form_of_a_manifest_means_the_same),
        cmocka_unit_test(a_sentence_is_not_cut_short),
        cmocka_unit_test(a_parameter_may_have_the_longest_name),
        cmocka_unit_test(a_mistake_in_the_configuration_is_named_by_line_and_cause),
        cmocka_unit_test(a_mistake_in_a_manifest_is_named_by_line_and_cause),
        cmocka_unit_test_teardown(something_else_in_a_files_place_is_named, remove_both),
    };
    return cmocka_run_group_tests(tests, set_up, remove_work_folder);
}
