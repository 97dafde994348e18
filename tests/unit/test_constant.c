#include "glsl/constant.h"

#include "unit.h"

struct example {
    const char *text;
    double numbers[CONSTANT_SIZE];
};

static void assert_evaluates(const struct example *example, bool is_exact)
{
    double numbers[CONSTANT_SIZE];
    if (constant_evaluate(example->text, numbers) != is_exact)
        fail_msg("'%s' is %s", example->text, is_exact ? "a guess" : "called exact");
    for (int i = 0; i < CONSTANT_SIZE; i++)
        if (!(fabs(numbers[i] - example->numbers[i]) < 1e-12))
            fail_msg("number %d of '%s' is %g", i, example->text, numbers[i]);
}

static void assert_scalar(const char *text, double value, bool is_exact)
{
    assert_evaluates(&(struct example){text, {value, value, value, value}}, is_exact);
}

static void numbers_and_arithmetic_are_as_in_glsl(void **state)
{
    static const struct {
        const char *text;
        double value;
    } cases[] = {
        {" 0.5f", 0.5},
        {"-.25", -0.25},
        {"- 2.", -2},
        {"1e-3", 0.001},
        {"2.5E+1F", 25},
        {"0x10", 16},
        {"010", 8},
        {"010.0", 10},
        {"3u", 3},
        {"true", 1},
        {"false", 0},
        {"1.0 / 4.0", 0.25},
        {"7 / 2", 3},
        {"7 / 2.0", 3.5},
        {"1. + 2. * 3.", 7},
        {"8. - 2. - 1.", 5},
        {"-(1. + 2.) * -2.", 6},
        {"float(7) / 2", 3.5},
        {"int(2.9)", 2},
        {"\n    0.5\n", 0.5},
    };
    for (int i = 0; i < COUNT(cases); i++)
        assert_scalar(cases[i].text, cases[i].value, true);
}

static void vectors_are_built_from_their_parts(void **state)
{
    static const struct example examples[] = {
        {"vec4(0.5)", {0.5, 0.5, 0.5, 0.5}},
        {"vec4(1,2,3,4)", {1, 2, 3, 4}},
        {"vec4(\n0.1,\n0.2,\n0.3,\n0.4)", {0.1, 0.2, 0.3, 0.4}},
        {"vec4(vec3(0.5), 1.0)", {0.5, 0.5, 0.5, 1}},
        {"vec4(0.0, vec2(1.0, 2.0) * 2.0, 1)", {0, 2, 4, 1}},
        {"vec4(255, 51, 0, 102) / 255.0", {1, 0.2, 0, 0.4}},
    };
    for (int i = 0; i < COUNT(examples); i++)
        assert_evaluates(&examples[i], true);
}

static void a_few_functions_take_single_numbers(void **state)
{
    assert_scalar("max(floor(7.0 / 2.0), 1.0) * sqrt(4.0)", 6, true);
    assert_scalar("min(2.5, 3) + pow(2.0, abs(-3.0))", 10.5, true);
}

static void anything_else_is_admitted_to_be_a_guess(void **state)
{
    assert_scalar("2.0 * PI", 2, false);
    assert_scalar("tan(2.0) * 3.0", 3, false);
    assert_scalar("max(vec2(2.0, 3.0))", 1, false);
    assert_scalar("floor(2.5, 1.0)", 1, false);
    assert_scalar("1.0 / 0.0", 1, false);
    assert_scalar("4 % 3", 4, false);
    assert_scalar("(2.0", 2, false);
    assert_scalar("", 1, false);
    assert_evaluates(&(struct example){"vec4(0.5, HALF, 0.25, 0)", {0.5, 1, 0.25, 0}}, false);

    static char deep[200000];
    memset(deep, '(', sizeof deep - 1);
    assert_scalar(deep, 1, false);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_and_arithmetic_are_as_in_glsl),
        cmocka_unit_test(vectors_are_built_from_their_parts),
        cmocka_unit_test(a_few_functions_take_single_numbers),
        cmocka_unit_test(anything_else_is_admitted_to_be_a_guess),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
