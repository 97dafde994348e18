#include "wifi/machine.h"

#include <errno.h>
#include <spawn.h>
#include <string.h>
#include <sys/timex.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "hotspot/request.h"

static const double CLOCK_TOLERANCE = 5;
/* The kernel's estimate of its error grows to this, about nine hours after a server last spoke. */
enum { UNSYNCHRONISED_MICROSECONDS = 16000000 };

bool machine_set_clock(double seconds, bool *was_set, struct error *error)
{
    struct timex state = {0};
    bool has_server = adjtimex(&state) >= 0 && state.maxerror < UNSYNCHRONISED_MICROSECONDS;
    *was_set = !has_server && fabs(seconds - clock_wall()) > CLOCK_TOLERANCE;
    if (!*was_set)
        return true;
    struct timespec time = {.tv_sec = (time_t)seconds, .tv_nsec = (long)(fmod(seconds, 1) * 1e9)};
    if (clock_settime(CLOCK_REALTIME, &time) < 0)
        return fail(error, "moonpane could not set its clock: %s.", strerror(errno));
    log_info("set the clock from a phone");
    return true;
}

void machine_set_country(const char *country)
{
    char *const words[] = {"iw", "reg", "set", (char *)country, NULL};
    pid_t child;
    int status = 0;
    if (posix_spawnp(&child, words[0], NULL, NULL, words, environ) != 0 ||
        waitpid(child, &status, 0) < 0 || status != 0)
        log_warning("'iw reg set %s' failed, so some channels may be missing; is iw installed?",
                    country);
}

void machine_boot_country(char country[3])
{
    struct error ignored;
    AUTO_FREE char *text =
        text_read_file("/sys/module/cfg80211/parameters/ieee80211_regdom", &ignored);
    if (!text || !wifi_country_parse(text_trim(text), country))
        *country = '\0';
}
