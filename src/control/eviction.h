/* Chooses the session to drop when the sessions together reach a limit. Pure. */
#pragma once

#include "control/session.h"

/* The one to close, to make room for another. The sessions are in order of arrival, and there is at
 * least one. */
struct session *eviction_choose_connection(struct session *const *sessions, int count, double now);
/* The one that has been stalled longest, of those with unsent replies; or NULL. */
struct session *eviction_choose_backlog(struct session *const *sessions, int count);
/* Likewise, of those that hold some of a body. */
struct session *eviction_choose_upload(struct session *const *sessions, int count,
                                       size_t (*held)(const struct session *));
