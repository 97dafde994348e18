#include "web/sky_report.h"

#include <string.h>

#include "base/json.h"
#include "sky/json.h"

static struct place place_of(const cJSON *status)
{
    struct place place = {
        .location = {json_number(status, "latitude"), json_number(status, "longitude")}};
    struct error ignored;
    if (!parse_zone(json_text(status, "time_zone"), place.zone, &ignored))
        *place.zone = '\0'; /* a zone that tzdata has no name for can only be the machine's */
    return place;
}

static void update(struct almanac *almanac, const struct place *place, double date)
{
    zone_use(place->zone);
    if (!location_equal(place->location, almanac->place.location) ||
        strcmp(place->zone, almanac->place.zone) != 0 || !almanac_advance(almanac, date))
        *almanac = almanac_for(date, place);
}

static cJSON *describe(const struct almanac *almanac, const cJSON *status)
{
    cJSON *reply = reply_create();
    json_add_almanac(reply, almanac);
    /* The keys that they share describe the place, and only the daemon knows its name and source.
     */
    for (const cJSON *item = status->child; item; item = item->next)
        if (json_member(reply, item->string))
            cJSON_ReplaceItemInObjectCaseSensitive(reply, item->string,
                                                   cJSON_Duplicate(item, true));
    return reply;
}

static void on_status(void *context, struct buffer *reply)
{
    struct exchange *exchange = context;
    struct almanac *almanac = exchange->handler;
    cJSON *status = exchange_parse_success(exchange, reply);
    if (!status)
        return;
    struct place place = place_of(status);
    double date;
    struct error error;
    if (parse_date(json_text(status, "date"), &date, &error)) {
        update(almanac, &place, date);
        exchange_send_json(exchange, MHD_HTTP_OK, describe(almanac, status));
    } else {
        exchange_refuse(exchange, MHD_HTTP_OK, "The clock is wrong: %s.", error.text);
    }
    cJSON_Delete(status);
}

void sky_report_serve(struct almanac *last, struct exchange *exchange)
{
    exchange->handler = last;
    exchange_call(exchange, WORDS("status"), on_status);
}
