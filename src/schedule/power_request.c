#include "schedule/power_request.h"

#include <strings.h>

#include "base/names.h"
#include "base/parse.h"
#include "calendar/date.h"

bool power_request_parse(const char *word, const char *length, struct power_request *result,
                         struct error *error)
{
    struct power_request request = {POWER_CHOSEN, false, 0};
    if (name_equal(word, "auto"))
        request.choice = POWER_SCHEDULED;
    else if (!parse_switch(word, &request.on, error))
        return fail(error, "'%s' is not on, off or auto", word);

    if (length && request.choice == POWER_SCHEDULED)
        return fail(error, "nothing follows 'power auto'; for a time, write as in 'power on 15m'");
    if (length && leading_sign(length) > 0)
        return fail(error,
                    "'%s' could mean later or longer; leave out the + to switch at once, and for "
                    "that long",
                    length);
    if (length && name_equal(length, "hold"))
        request.choice = POWER_HELD;
    else if (length && !parse_duration(length + (strncasecmp(length, "for ", 4) ? 0 : 4), 1,
                                       366.0 * DAY_SECONDS, &request.seconds, error))
        return fail(error, "%s, or hold", error->text);
    *result = request;
    return true;
}

bool sleep_request_parse(const char *text, double *seconds, struct error *error)
{
    if (name_equal(text, "off")) {
        *seconds = 0;
        return true;
    }
    if (leading_sign(text) > 0)
        return fail(error, "'%s' could mean later or longer; give the whole time, without the +",
                    text);
    return parse_duration(text, 1, DAY_SECONDS, seconds, error) ||
           fail(error, "%s, or off", error->text);
}
