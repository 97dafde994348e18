/* Formats of dates as moment.js, Java and .NET write them, such as "dddd, D MMMM". */
#pragma once

/* The template with strftime's conversions in their place, for the caller to free; or NULL if its
 * letters may just be words. */
char *foreign_format_translate(const char *template);
