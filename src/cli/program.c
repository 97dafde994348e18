#include "cli/program.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "display/egl.h"
#include "trial/child.h"
#include "trial/process.h"

int program_run(int argc, char **argv, int (*run)(int argc, char **argv))
{
    if (argc == 2 && !strcmp(argv[1], TRIAL_ARGUMENT))
        trial_child_run();
    trial_block_sigchld();
    int status = run(argc, argv);
    if (egl_shut_down())
        return status;
    fflush(NULL);
    _exit(status);
}
