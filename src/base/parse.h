/* Values as people type them. On failure the result is untouched and the error says what would
 * be right. */
#pragma once

#include "base/error.h"

enum { SIZE_LIMIT = 8192 };

/* 0.4, 0,4 or 4e-1; and 40% where the range is that of a share. */
bool parse_number(const char *text, double low, double high, double *result, struct error *error);
/* A number of degrees, with or without their sign. */
bool parse_angle(const char *text, double low, double high, double *result, struct error *error);
/* So many numbers: 0.5,1 or (0.5, 1) or 0,5; 1. */
bool parse_numbers(const char *text, int count, double low, double high, double *result,
                   struct error *error);
/* -1 to 2.5, or 10% to 50%; neither end is further from 0 than the limit. */
bool parse_range(const char *text, double limit, double *low, double *high, struct error *error);
bool parse_integer(const char *text, int low, int high, int *result, struct error *error);
/* 0 to 100, with or without a percent sign; the result is 0 to 1. */
bool parse_percentage(const char *text, double *result, struct error *error);
/* yes, on, true or 1, and their opposites. */
bool parse_switch(const char *text, bool *result, struct error *error);
/* 90, 90s, 1.5m, 1h 30min or 2 hours; the result is in seconds. */
bool parse_duration(const char *text, double low, double high, double *result, struct error *error);
/* 1920x1080 */
bool parse_size(const char *text, struct size *result, struct error *error);
/* 0, 90, 180 or 270; -90 is 270. */
bool parse_rotation(const char *text, int *result, struct error *error);
/* #rgb or #rrggbb, or three numbers from 0 to 1. */
bool parse_colour(const char *text, double result[3], struct error *error);

/* Reads a finite decimal number at *text and moves past it and the blanks after it. */
bool scan_number(const char **text, double *result);
/* 1 or -1 if the text begins with a sign, and otherwise 0. */
int leading_sign(const char *text);
