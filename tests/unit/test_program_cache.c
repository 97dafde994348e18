/* Which programs are kept once no scene uses them. With no context, GL's calls do nothing. */
#include "base/memory.h"
#include "render/program.h"

#include "unit.h"

static void use_once(struct program_cache *cache, size_t code_length)
{
    struct program *program = program_adopt(cache, xcalloc(1, sizeof *program));
    program->code_length = code_length;
    program_cache_trim(cache);
    program_release(program);
}

static int count_of_length(const struct program_cache *cache, size_t code_length)
{
    int count = 0;
    for (const struct program *program = cache->first; program; program = program->next)
        count += program->code_length == code_length;
    return count;
}

static void long_programs_do_not_add_up(void **state)
{
    enum { BUILT_IN = 0, SHORT = 1000, LONG = 15000 };
    struct program_cache cache = {0};
    for (int i = 0; i < 2 * SPARE_PROGRAMS; i++)
        use_once(&cache, SHORT);
    assert_int_equal(count_of_length(&cache, SHORT), 1 + SPARE_PROGRAMS);

    use_once(&cache, BUILT_IN);
    for (int i = 0; i < 8; i++)
        use_once(&cache, LONG);
    assert_int_equal(count_of_length(&cache, LONG), 1 + 2);
    assert_int_equal(count_of_length(&cache, BUILT_IN), 1);
    program_cache_finish(&cache);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(long_programs_do_not_add_up)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
