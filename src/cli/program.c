#include "cli/program.h"

#include <malloc.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "display/egl.h"
#include "trial/child.h"
#include "trial/process.h"

/* Left to itself, glibc raises these thresholds to 32 and 64 MB as large blocks are freed, and then
 * keeps the memory of a picture or a file that has gone. */
static void return_large_blocks(void)
{
    mallopt(M_MMAP_THRESHOLD, 1 << 20);
    mallopt(M_TRIM_THRESHOLD, 4 << 20);
}

int program_run(int argc, char **argv, int (*run)(int argc, char **argv))
{
    return_large_blocks();
    if (argc == 2 && !strcmp(argv[1], TRIAL_ARGUMENT))
        trial_child_run();
    trial_block_sigchld();
    int status = run(argc, argv);
    if (egl_shut_down())
        return status;
    fflush(NULL);
    _exit(status);
}
