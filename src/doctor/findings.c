#include "doctor/findings.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

static struct buffer *collected;

void findings_collect(struct buffer *text)
{
    collected = text;
}

PRINTF(2, 0)
static void print(const char *label, const char *format, va_list args)
{
    AUTO_FREE char *text = xvasprintf(format, args);
    text_make_plain(text);
    for (char *rest = text; rest; label = "") {
        AUTO_FREE char *line = xasprintf("%-14s %s\n", label, strsep(&rest, "\n"));
        if (collected)
            buffer_add(collected, line, strlen(line));
        else
            fputs(line, stdout);
    }
}

void findings_fact(const char *label, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    print(label, format, args);
    va_end(args);
}

void findings_warning(const char *format, ...)
{
    va_list args;
    va_start(args, format);
    print("  WARNING", format, args);
    va_end(args);
}

void findings_fault(struct findings *findings, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    print("  FAULT", format, args);
    va_end(args);
    findings->faults++;
}
