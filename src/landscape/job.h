/* landscape_read, on a thread of its own. */
#pragma once

#include "landscape/landscape.h"

struct landscape_job;

struct landscape_job *landscape_job_start(const char *path, struct picture_limits limits);
/* Waits for half a millisecond at most. Once it is done, the pixels are the caller's. */
enum progress landscape_job_poll(struct landscape_job *job, struct landscape *landscape,
                                 struct error *error);
/* Does not wait for the thread. Accepts NULL. */
void landscape_job_destroy(struct landscape_job *job);
