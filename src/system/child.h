/* This same program, run as a child process for work that may have to be stopped. */
#pragma once

#include <sys/types.h>

#include "base/util.h"

/* The child gets one argument, `input` as its standard input, and no other descriptor of ours. It
 * is the program that is running now, even if an upgrade has replaced its file. Returns 0 or an
 * errno. */
int child_start(pid_t *pid, const char *argument, int input);
/* For the child to call first. It will then die with its parent, leave no core file, and be the
 * first that the kernel ends when memory runs out. */
void child_confine(pid_t parent, const char *name);

/* The seconds of the processor's that a child has had. */
double child_processor_time(pid_t pid);
/* The bytes of memory that a process has to itself, swapped out or not. */
double child_memory(pid_t pid);
