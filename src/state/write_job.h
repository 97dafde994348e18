/* Replaces a file so that a power cut leaves the old one or the new. An SD card can take seconds
 * over that, so it is done on a thread, which touches nothing but its job. */
#pragma once

#include "base/error.h"

struct write_job;

/* Makes the folder if need be. With a NULL text, it deletes the file if there is one. */
struct write_job *write_job_start(const char *path, const char *text);
struct write_job *write_job_start_bytes(const char *path, const void *bytes, size_t length);
bool write_job_is_done(const struct write_job *job);
/* Waits for it, and frees it. */
bool write_job_finish(struct write_job *job, struct error *error);
