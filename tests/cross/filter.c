/* Linked into the emulated unit tests, so that $CMOCKA_TEST_FILTER can choose among their cases.
 * Debian 12's cmocka does not read it. */
#include <stdlib.h>

#include "../unit/unit.h"

__attribute__((constructor)) static void choose_tests(void)
{
    cmocka_set_test_filter(getenv("CMOCKA_TEST_FILTER"));
}
