/* What is said of a manifest, an ISF header or an export that cannot be made into a scene. */
#include "base/buffer.h"

#include "files.h"

#define SCREEN "[pass screen]\nshader = a.frag\n"
#define BASE "[pass sky]\nshader = a.frag\nredraw = once\n"
#define MIST "[pass mist]\nshader = a.frag\n"
#define OVERLAY MIST "over = sky\n"

static void a_faulty_manifest_is_explained(void **state)
{
    static const char *const cases[][2] = {
        {"[scene]\nformat = 2\n[novelty x]\na = 1", "scene.ini:2: this moonpane reads format 1"},
        {"[scene]\ndescription = x", "nothing is drawn"},
        {"[pas screen]\nshader = a.frag",
         "scene.ini:1: unknown section 'pas' (did you mean 'pass'"},
        {"[pass screen]\nshadr = a.frag", "did you mean 'shader'"},
        {"[pass]\nshader = a.frag", "needs a name"},
        {SCREEN "shader = a.frag", "scene.ini:3: 'shader' is already set on line 2"},
        {SCREEN "size = 50%", "scene.ini:3: the last pass is the screen"},
        {SCREEN "inputs = a: screen", "scene.ini:3: 'screen' is not a texture, or a pass before"},
        {"[parameter a]\nhelp = x\n" SCREEN, "needs 'default"},
        {"[parameter a]\ndefault = 2\n" SCREEN, "scene.ini:2: a: '2' is not a number from 0 to 1"},
        {"[parameter a]\nrange = 2 to 1\ndefault = 1\n" SCREEN, "the lower number first"},
        {"[parameter a]\ndefault = 1\n[phase a]\nrate = 1\n" SCREEN, "already names a parameter"},
        {"[phase a]\nrate = 1\nspeed = b\n" SCREEN, "scene.ini:3: unknown"},
        {OVERLAY, "scene.ini:3: there is no pass before this one"},
        {BASE MIST "over = skye", "scene.ini:6: unknown earlier pass 'skye' (did you"},
        {BASE MIST "over = mist", "unknown earlier pass 'mist'"},
        {BASE OVERLAY SCREEN, "scene.ini:6: only the last pass takes 'over'"},
        {BASE OVERLAY "redraw = 5s", "the last pass is the screen, so it takes no 'redraw'"},
        {BASE MIST "max-side = 9", "with 'over = PASS'"},
        {BASE OVERLAY "min-side = 10\nmax-side = 9", "less than min-side"},
        {BASE MIST "onto = mist\n" SCREEN, "'mist' is not the pass just before this one"},
        {"[pass a]\nshader = a.frag\n" MIST "onto = a\n" SCREEN, "'a' needs 'redraw = once'"},
        {BASE MIST "onto = sky\nsize = 50%\n" SCREEN, "with 'onto' has no texture"},
        {BASE MIST "onto = sky\n" SCREEN "over = mist", "'mist' has no texture"},
        {BASE MIST "onto = sky", "the last pass is the screen, so it takes no 'onto'"},
        {BASE "ease-strips = 0\n" OVERLAY, "from 1 to 16"},
    };
    write_text("a.frag", "");
    for (int i = 0; i < COUNT(cases); i++)
        assert_scene_refused(MANIFEST_NAME, cases[i][0], cases[i][1]);
}

/* `start`, then `count` of `item` with commas between them, then `end`. */
static char *repeated(const char *start, const char *item, int count, const char *end)
{
    struct buffer text = {0};
    for (int i = 0; i < count; i++)
        buffer_printf(&text, "%s%s", i ? "," : start, item);
    buffer_printf(&text, "%s", end);
    return text.data;
}

#define ISF "/*{\"ISFVSN\": \"2\", "
#define INPUT(name, type) "{\"NAME\": \"" name "\", \"TYPE\": \"" type "\"}"

static void a_faulty_isf_header_is_explained(void **state)
{
    AUTO_FREE char *inputs = repeated(ISF "\"INPUTS\": [", INPUT("a", "float"), 257, "]}*/");
    AUTO_FREE char *passes = repeated(ISF "\"PASSES\": [", "{}", 16, "]}*/");
    AUTO_FREE char *zeros = repeated(ISF "\"x\": [", "0", 400000, "]}*/");
    const char *const cases[][2] = {
        {"\n" ISF "\n\"INPUTS\" []}*/", "a.fs:3: the JSON of its ISF header is damaged"},
        {ISF "\"INPUTS\": [" INPUT("two words", "float") "]}*/", "'two words' cannot be a name"},
        {ISF "\"INPUTS\": [" INPUT("a", "flaot") "]}*/", "the input 'a'"},
        {ISF "\"PASSES\": [{\"TARGET\": \"a\", \"WIDTH\": \"$none\"}]}*/",
         "cannot work out the WIDTH '$none'"},
        {inputs, "limit of 256 inputs"},
        {passes, "limit of 15 passes"},
        {zeros, "a.fs: the 400003 values in its JSON would take"},
    };
    setenv("MOONPANE_SCENE_MEGABYTES", "64", true);
    for (int i = 0; i < COUNT(cases); i++)
        assert_scene_refused("a.fs", cases[i][0], cases[i][1]);
    unsetenv("MOONPANE_SCENE_MEGABYTES");
}

#define EXPORT "{\"renderpass\": [{\"type\": \"image\", \"code\": \"\"}]}"

static void a_faulty_export_is_explained(void **state)
{
    AUTO_FREE char *crowded = repeated("[", "{}", 1001, "]");
    AUTO_FREE char *large = xasprintf("%*sx", 8 << 20, "");
    const char *const cases[][2] = {
        {"{\n\"renderpass\": [,", "a.json:2: the JSON is damaged"},
        {"{\"name\": 1}", "not a shader exported from Shadertoy"},
        {"[" EXPORT "," EXPORT "]", "holds 2 shaders"},
        {"{\"renderpass\": [{\"type\": \"sound\"}]}", "no Image tab"},
        {crowded, "the limit is 1000"},
        {large, "limit of 8192 KB"},
    };
    for (int i = 0; i < COUNT(cases); i++)
        assert_scene_refused("a.json", cases[i][0], cases[i][1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_faulty_manifest_is_explained),
        cmocka_unit_test(a_faulty_isf_header_is_explained),
        cmocka_unit_test(a_faulty_export_is_explained),
    };
    return cmocka_run_group_tests(tests, enter_work_folder, remove_work_folder);
}
