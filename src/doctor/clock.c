/* The date and the time. */
#include "base/clock.h"
#include "calendar/date.h"
#include "calendar/warnings.h"
#include "doctor/findings.h"

void examine_clock(void)
{
    char text[64];
    struct tm now = date_local(clock_wall());
    strftime(text, sizeof text, "%Y-%m-%d %H:%M %Z", &now);
    findings_fact("Clock", "%s", text);
    struct error warning;
    if (clock_warning(clock_wall(), &warning))
        findings_warning("%s", warning.text);
}
