#include "daemon/places_report.h"

#include "base/memory.h"
#include "calendar/coordinates.h"
#include "calendar/place_name.h"
#include "control/server.h"

/* A pair of coordinates comes with the nearest town, and has no population. */
static void add_place(cJSON *places, const struct place *place, const struct town *town)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddItemToArray(places, json);
    AUTO_FREE char *name = place_write(place);
    cJSON_AddStringToObject(json, "name", name);
    cJSON_AddStringToObject(json, "town", town->name);
    cJSON_AddStringToObject(json, "region", town->region);
    cJSON_AddStringToObject(json, "country", town->country);
    cJSON_AddNumberToObject(json, "latitude", place->location.latitude);
    cJSON_AddNumberToObject(json, "longitude", place->location.longitude);
    json_add_text_or_null(json, "time_zone", *place->zone ? place->zone : NULL);
    cJSON_AddItemToObject(json, "population",
                          *place->town ? cJSON_CreateNumber(town->population) : cJSON_CreateNull());
}

static void add_pair(cJSON *places, const struct gazetteer *gazetteer, struct location location)
{
    int near;
    struct place place = place_of_pair(gazetteer, location, &near);
    struct town town = near < 0 ? (struct town){.name = "any town", .region = "", .country = ""}
                                : town_at(gazetteer, near);
    AUTO_FREE char *name = xasprintf("%s %s", near < 0 ? "Far from" : "Near", town.name);
    town.name = name;
    add_place(places, &place, &town);
}

cJSON *report_places(const char *text, struct error *error)
{
    struct gazetteer gazetteer;
    if (!gazetteer_open(&gazetteer, error))
        return NULL;
    cJSON *reply = reply_create();
    cJSON *places = cJSON_AddArrayToObject(reply, "places");
    struct location location;
    struct towns towns = {0};
    if (parse_location(text, &location, error))
        add_pair(places, &gazetteer, location);
    else
        towns = town_search(&gazetteer, text);
    for (int i = 0; i < towns.count; i++) {
        struct town town = town_at(&gazetteer, towns.items[i]);
        struct place place = place_of_town(&town);
        add_place(places, &place, &town);
    }
    gazetteer_close(&gazetteer);
    return reply;
}
