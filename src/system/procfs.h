/* Figures from the kernel's files in /proc. */
#pragma once

/* From the line "LABEL: N kB" of a file such as /proc/meminfo. It is NAN if there is no such line.
 */
double procfs_bytes(const char *path, const char *label);
/* The same, but never from the folder that stands in for a machine. */
double procfs_real_bytes(const char *path, const char *label);
