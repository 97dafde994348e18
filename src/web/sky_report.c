#include "web/sky_report.h"

#include <stdlib.h>
#include <string.h>

#include "base/json.h"
#include "sky/json.h"

static void use_zone(struct sky_report *report, const char *zone)
{
    if (!strcmp(zone, report->zone))
        return;
    *report = (struct sky_report){0};
    snprintf(report->zone, sizeof report->zone, "%s", zone);
    setenv("TZ", zone, true);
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
    struct sky_report *report = exchange->handler;
    cJSON *status = exchange_parse_success(exchange, reply);
    if (!status)
        return;
    struct place place = {
        .location = {json_number(status, "latitude"), json_number(status, "longitude")}};
    double date;
    struct error error;
    if (parse_date(json_text(status, "date"), &date, &error)) {
        use_zone(report, json_text(status, "time_zone"));
        if (!location_equal(place.location, report->almanac.place.location) ||
            !almanac_advance(&report->almanac, date))
            report->almanac = almanac_for(date, &place);
        exchange_send_json(exchange, MHD_HTTP_OK, describe(&report->almanac, status));
    } else {
        exchange_refuse(exchange, MHD_HTTP_OK, "The clock is wrong: %s.", error.text);
    }
    cJSON_Delete(status);
}

void sky_report_serve(struct sky_report *report, struct exchange *exchange)
{
    exchange->handler = report;
    exchange_call(exchange, WORDS("status"), on_status);
}
