/* A line on standard error that counts a film's frames, if that is a terminal. */
#pragma once

struct progress_line {
    int total;                   /* frames; 0 if nothing is shown */
    int width;                   /* of the longest text so far */
    double started_at, shown_at; /* on the monotonic clock */
};

void progress_line_start(struct progress_line *line, int total);
void progress_line_update(struct progress_line *line, int done);
void progress_line_clear(const struct progress_line *line);
