#include "base/log.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/rate_limit.h"
#include "base/text.h"

static struct rate_limit limit;
static bool is_limited;
static void (*editor)(char *text);

void log_limit_rate(void)
{
    is_limited = true;
}

void log_edit_messages(void (*edit)(char *text))
{
    editor = edit;
}

/* A terminal started by systemd inherits JOURNAL_STREAM too, so the variable alone is no proof. */
static bool stderr_is_journal(void)
{
    const char *stream = getenv("JOURNAL_STREAM");
    struct stat status;
    if (!stream || fstat(STDERR_FILENO, &status) < 0)
        return false;
    char own[48];
    snprintf(own, sizeof own, "%ju:%ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino);
    return strcmp(stream, own) == 0;
}

void log_message(enum log_level level, const char *format, ...)
{
    char text[4096];
    va_list args;
    va_start(args, format);
    vsnprintf(text, sizeof text, format, args);
    va_end(args);
    if (editor)
        editor(text);
    text_make_message(text);
    int suppressed = 0;
    if (is_limited && !rate_limit_allows(&limit, text, clock_monotonic(), &suppressed))
        return;
    size_t length = strlen(text);
    if (suppressed)
        snprintf(text + length, sizeof text - length,
                 " (%d repeated or excess messages left out before this)", suppressed);

    if (!stderr_is_journal()) {
        fprintf(stderr, "%s: %s%s\n", program_invocation_short_name,
                level == LEVEL_WARNING ? "warning: " : "", text);
        return;
    }
    for (char *rest = text; rest;)
        fprintf(stderr, "<%d>%s\n", level, strsep(&rest, "\n"));
}
