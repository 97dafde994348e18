#include "calendar/warnings.h"

#include <string.h>
#include <sys/timex.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "calendar/date.h"
#include "system/board.h"
#include "system/paths.h"

static const double BEFORE_MOONPANE = 1735689600; /* 2025-01-01 */
static const double RTC_TOLERANCE = DAY_SECONDS;  /* it may keep local time */
enum { UNSYNCHRONISED_MICROSECONDS = 16000000 };  /* the kernel's largest error, and its first */

static bool exists(const char *path)
{
    AUTO_FREE char *here = path_system(path);
    return access(here, F_OK) == 0;
}

/* An RTC with a flat battery starts from 1970, while the system's clock starts from its last
 * shutdown. */
static bool hardware_clock_agrees(double date)
{
    struct error absent;
    AUTO_FREE char *path = path_system("/sys/class/rtc/rtc0/since_epoch");
    AUTO_FREE char *text = text_read_file(path, &absent);
    return text && fabs(strtod(text, NULL) - date) < RTC_TOLERANCE;
}

/* The service's sandbox does not let it ask the kernel, so files come first. A computer other than
 * a Pi that runs no time service may well have its time from a host. */
static bool is_unsynchronised(void)
{
    if (exists("/run/systemd/timesync"))
        return !exists("/run/systemd/timesync/synchronized");
    AUTO_FREE char *board = board_name();
    if (!board || !strstr(board, "Raspberry Pi"))
        return false;
    if (!exists("/run/chrony") && !exists("/run/ntpd.pid") && !exists("/run/openntpd.sock"))
        return true;
    struct timex kernel = {0};
    return adjtimex(&kernel) >= 0 && kernel.maxerror >= UNSYNCHRONISED_MICROSECONDS;
}

bool clock_warning(double date, struct error *warning)
{
    *warning->text = '\0';
    char now[DATE_TEXT_SIZE];
    date_format(date, now);
    if (date < BEFORE_MOONPANE)
        error_set(warning, "the clock reads %.10s, so the sky and the schedule are wrong; ", now);
    else if (is_unsynchronised() && !hardware_clock_agrees(date))
        error_set(warning, "the clock has not been synchronised since the machine started, so the "
                           "sky and the schedule may be wrong; ");
    else
        return false;
    error_append(warning,
                 "connect it to a network and run 'sudo timedatectl set-ntp true', or fit a "
                 "real-time clock with a battery");
    return true;
}
