#include "cli/progress_line.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

#include "base/clock.h"

static const double UPDATE_SECONDS = 0.25;

void progress_line_start(struct progress_line *line, int total)
{
    *line = (struct progress_line){.total = isatty(STDERR_FILENO) ? total : 0};
}

/* The first frame was drawn while the scene loaded, so the pace is taken from those after it. */
void progress_line_update(struct progress_line *line, int done)
{
    double now = clock_monotonic();
    if (done == 1)
        line->started_at = now;
    if (!line->total || (done > 2 && now < line->shown_at + UPDATE_SECONDS))
        return;
    char text[80];
    int length = snprintf(text, sizeof text, "%d of %d frames", done, line->total);
    if (done > 1) {
        long long left = llround((now - line->started_at) / (done - 1) * (line->total - done));
        snprintf(text + length, sizeof text - length, ", %lld:%02lld:%02lld left", left / 3600,
                 left / 60 % 60, left % 60);
    }
    line->width = fprintf(stderr, "\r%-*s", line->width, text) - 1;
    line->shown_at = now;
}

void progress_line_clear(const struct progress_line *line)
{
    if (line->width > 0)
        fprintf(stderr, "\r%*s\r", line->width, "");
}
