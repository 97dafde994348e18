#include "window/title.h"

#include <stdio.h>
#include <string.h>

#include "calendar/date.h"
#include "schedule/hours.h"

enum { DAY_HOURS = 24, TEXT_SIZE = 48, LONGEST_NAME = 64 };

/* A desktop may refuse a title that is cut in the middle of a character. */
static int shown_length(const char *name)
{
    int length = (int)strnlen(name, LONGEST_NAME);
    while (length && (name[length] & 0xc0) == 0x80)
        length--;
    return length;
}

/* To the nearest hour. */
static void describe_shift(double seconds, char text[TEXT_SIZE])
{
    int hours = (int)lround(fabs(seconds) / HOUR_SECONDS);
    char sign = seconds < 0 && hours ? '-' : '+';
    if (hours < DAY_HOURS)
        snprintf(text, TEXT_SIZE, "%c%d h", sign, hours);
    else if (hours % DAY_HOURS)
        snprintf(text, TEXT_SIZE, "%c%d d %d h", sign, hours / DAY_HOURS, hours % DAY_HOURS);
    else
        snprintf(text, TEXT_SIZE, "%c%d d", sign, hours / DAY_HOURS);
}

void window_title(const struct player *player, bool is_on, double now,
                  char title[WINDOW_TITLE_SIZE])
{
    char moment[3 * TEXT_SIZE] = "";
    if (player->date_is_chosen) {
        double date = player_sky_date(player, now);
        struct tm local = date_local(date);
        char day_and_time[TEXT_SIZE];
        char shift[TEXT_SIZE];
        strftime(day_and_time, sizeof day_and_time, "%a %d %b %Y %H:%M", &local);
        describe_shift(date - now, shift);
        snprintf(moment, sizeof moment, "%s (%s) - ", day_and_time, shift);
    }
    const char *scene = player_playing_name(player);
    const char *state = player->show.paused ? "paused - " : "";
    snprintf(title, WINDOW_TITLE_SIZE, "%.*s%s%s%smoonpane", scene ? shown_length(scene) : 0,
             scene ? scene : "", scene ? " - " : "", moment,
             is_on ? state : "off until you press Space - ");
}
