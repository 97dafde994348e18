/* Every parser of one value reads the same text. Each refuses it with a reason and changes nothing,
 * or gives a result that is in range and that survives being written and read back. */
#include "fuzz.h"

#include <string.h>

#include "base/memory.h"
#include "base/parse.h"
#include "calendar/coordinates.h"
#include "caption/position.h"
#include "caption/template.h"
#include "display/geometry.h"
#include "display/shape.h"
#include "schedule/brightness_request.h"
#include "schedule/power_request.h"

enum { UNTOUCHED = -7777 };

static struct error error;

/* Returns `ok`. */
static bool outcome(bool ok, bool is_untouched)
{
    if (!ok) {
        require(is_untouched);
        require_message(error.text);
    }
    error.text[0] = '\0';
    return ok;
}

static void try_numbers(const char *text)
{
    double number = UNTOUCHED;
    bool ok = parse_number(text, -10, 10, &number, &error);
    if (outcome(ok, number == UNTOUCHED))
        require(fabs(number) <= 10);
    /* What is plainly a decimal number means what it does to the C library. */
    char *end;
    double plain = strtod(text, &end);
    if (!text[strspn(text, "0123456789.eE+-")] && strlen(text) < 40)
        require(*text && !*end && fabs(plain) <= 10 ? ok && number == plain : !ok);

    int whole = UNTOUCHED;
    ok = parse_integer(text, -10, 10, &whole, &error);
    if (outcome(ok, whole == UNTOUCHED))
        require(whole == number);

    double share = UNTOUCHED;
    ok = parse_percentage(text, &share, &error);
    if (outcome(ok, share == UNTOUCHED))
        require(share >= 0 && share <= 1);

    double seconds = UNTOUCHED;
    ok = parse_duration(text, 1, 86400, &seconds, &error);
    if (outcome(ok, seconds == UNTOUCHED))
        require(seconds >= 1 && seconds <= 86400);

    int angle = UNTOUCHED;
    ok = parse_rotation(text, &angle, &error);
    if (outcome(ok, angle == UNTOUCHED))
        require(angle == 0 || angle == 90 || angle == 180 || angle == 270);
}

static void try_range(const char *text)
{
    double low = UNTOUCHED;
    double high = UNTOUCHED;
    bool ok = parse_range(text, 100, &low, &high, &error);
    if (outcome(ok, low == UNTOUCHED && high == UNTOUCHED))
        require(-100 <= low && low < high && high <= 100);
}

static void try_mode(const char *text)
{
    struct mode_request mode = {.refresh = UNTOUCHED};
    bool ok = mode_request_parse(text, &mode, &error);
    if (!outcome(ok, mode.refresh == UNTOUCHED) || name_equal(text, "auto"))
        return;
    require(mode.size.width >= 1 && mode.size.width <= SIZE_LIMIT);
    require(mode.size.height >= 1 && mode.size.height <= SIZE_LIMIT);
    require(mode.refresh == 0 || (mode.refresh >= 1 && mode.refresh <= 500));
}

static void try_parameters(const char *text)
{
    static char *words[] = {"real", "north-up"};
    for (enum parameter_type type = PARAMETER_NUMBER; type <= PARAMETER_VEC4; type++) {
        struct parameter parameter = {
            .name = "dial", .type = type, .low = -5, .high = 5, .choices = {words, COUNT(words)}};
        struct value value = {.choice = UNTOUCHED};
        bool ok = parameter_parse(&parameter, text, &value, &error);
        if (outcome(ok, value.choice == UNTOUCHED))
            require_value(&parameter, &value);
    }
}

static void require_time(struct time_of_day time, struct time_of_day again)
{
    require(time.anchor == again.anchor && time.seconds == again.seconds);
    if (time.anchor == ANCHOR_CLOCK)
        require(time.seconds >= 0 && time.seconds <= 24 * HOUR_SECONDS);
    else
        require(abs(time.seconds) <= 6 * HOUR_SECONDS);
}

static void try_hours(const char *text)
{
    struct hours hours = {.count = UNTOUCHED};
    bool ok = hours_parse(text, &hours, &error);
    if (!outcome(ok, hours.count == UNTOUCHED))
        return;
    struct buffer written = {0};
    hours_format(&hours, &written);
    struct hours again;
    require(hours_parse(written.data, &again, &error));
    require(hours.count <= RANGE_LIMIT && again.count == hours.count);
    for (int i = 0; i < hours.count; i++) {
        require_time(hours.ranges[i].start, again.ranges[i].start);
        require_time(hours.ranges[i].end, again.ranges[i].end);
        require(hours.ranges[i].days == again.ranges[i].days);
    }
    buffer_finish(&written);
}

static void try_location(const char *text)
{
    for (int i = 0; i < 2; i++) {
        struct coordinates key = {.location = {UNTOUCHED, UNTOUCHED}};
        bool ok = (i ? parse_longitude : parse_latitude)(text, &key, &error);
        if (!outcome(ok, location_equal(key.location, (struct location){UNTOUCHED, UNTOUCHED})))
            continue;
        require(!isnan(i ? key.location.longitude : key.location.latitude));
        require(!(fabs(key.location.latitude) > 90) && !(fabs(key.location.longitude) > 180));
    }

    struct location location = {UNTOUCHED, UNTOUCHED};
    bool ok = parse_location(text, &location, &error);
    if (!outcome(ok, location.latitude == UNTOUCHED && location.longitude == UNTOUCHED))
        return;
    char written[LOCATION_TEXT_SIZE];
    location_format(location, written);
    struct location again;
    require(parse_location(written, &again, &error));
    require(fabs(again.latitude - location.latitude) < 0.0051);
    require(fabs(again.longitude - location.longitude) < 0.0051);
}

static void try_geometry(const char *text)
{
    double aspect = UNTOUCHED;
    bool ok = aspect_parse(text, &aspect, &error);
    if (!outcome(ok, aspect == UNTOUCHED))
        aspect = 0;
    struct overscan overscan = {0};
    ok = overscan_parse(text, &overscan, &error);
    outcome(ok, overscan_equal(&overscan, &(struct overscan){0}));
    struct size panel = {320, 240};
    struct geometry geometry = geometry_of(panel, aspect, margins_of(&overscan, panel), false);
    struct rect area = geometry.area;
    require(area.x >= 0 && area.x + area.size.width <= panel.width);
    require(area.y >= 0 && area.y + area.size.height <= panel.height);
    require(geometry.picture.width >= 1 && geometry.picture.width <= area.size.width);
    require(geometry.picture.height >= 1 && geometry.picture.height <= area.size.height);
}

static void try_caption(const char *text)
{
    struct position position = {UNTOUCHED, UNTOUCHED};
    bool ok = position_parse(text, &position, &error);
    if (outcome(ok, position.row == UNTOUCHED))
        require(position_parse(position_name(position), &position, &error));
    if (!outcome(template_check(text, &error), true))
        return;
    struct template_facts facts = {1.8e9, newlocale(LC_ALL_MASK, "C", NULL), "new", 0.5, NAN,
                                   1.8e9};
    char expanded[CAPTION_TEXT_SIZE];
    template_expand(text, &facts, expanded);
    require(is_utf8(expanded));
    freelocale(facts.locale);
}

static void try_power(const char *text)
{
    struct power_request request = {.seconds = UNTOUCHED};
    bool ok = power_request_parse("on", text, &request, &error);
    if (outcome(ok, request.seconds == UNTOUCHED))
        require(request.choice == POWER_HELD || request.seconds >= 1);
    double seconds = UNTOUCHED;
    ok = sleep_request_parse(text, &seconds, &error);
    if (outcome(ok, seconds == UNTOUCHED))
        require(seconds == 0 || (seconds >= 1 && seconds <= 24 * HOUR_SECONDS));
}

static void try_brightness(const char *text)
{
    double brightness = UNTOUCHED;
    bool ok = brightness_request_parse(text, 0.5, &brightness, &error);
    if (outcome(ok, brightness == UNTOUCHED))
        require(isnan(brightness) || (brightness >= 0 && brightness <= 1));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    AUTO_FREE char *text = fuzz_string(data, size);
    try_numbers(text);
    try_range(text);
    try_mode(text);
    try_parameters(text);
    try_hours(text);
    try_location(text);
    try_geometry(text);
    try_caption(text);
    try_power(text);
    try_brightness(text);
    struct size native = edid_native_size(data, size);
    require(native.width >= 0 && (native.width > 0) == (native.height > 0));
    return 0;
}
