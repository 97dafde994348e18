/* Messages on stderr, marked with their priority when stderr is the journal. */
#pragma once

#include "base/util.h"

enum log_level { LEVEL_ERROR = 3, LEVEL_WARNING = 4, LEVEL_INFO = 6 }; /* syslog's numbers */

/* From now on, a message that comes again soon, or amid very many, is counted and not written. */
void log_limit_rate(void);
/* From now on, this function may shorten each message before it is written. */
void log_edit_messages(void (*edit)(char *text));
void log_message(enum log_level level, const char *format, ...) PRINTF(2, 3);

#define log_error(...) log_message(LEVEL_ERROR, __VA_ARGS__)
#define log_warning(...) log_message(LEVEL_WARNING, __VA_ARGS__)
#define log_info(...) log_message(LEVEL_INFO, __VA_ARGS__)
