/* The text of a place, as `place` reads it and as `places` searches for it. */
#include "fuzz.h"

#include <string.h>

#include "base/memory.h"
#include "calendar/place_name.h"

static void require_search(const char *text)
{
    struct gazetteer gazetteer;
    struct error error;
    require(gazetteer_open(&gazetteer, &error));
    struct towns towns = town_search(&gazetteer, text);
    require(towns.count >= 0 && towns.count <= TOWN_RESULT_LIMIT);
    for (int i = 0; i < towns.count; i++) {
        require(towns.items[i] >= 0 && towns.items[i] < (int)gazetteer.header->town_count);
        for (int j = 0; j < i; j++)
            require(towns.items[i] != towns.items[j]);
    }
    /* Whatever can be set, or is refused with a list, can be searched for. */
    struct towns found;
    town_find(&gazetteer, text, &found);
    require(towns.count || !found.count);
    gazetteer_close(&gazetteer);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    AUTO_FREE char *text = fuzz_string(data, size);
    require_search(text);
    struct place place = {0};
    struct error error = {""};
    if (!parse_place(text, &place, &error)) {
        require(*error.text && place.source != PLACE_CONFIGURED);
        return 0;
    }
    require(fabs(place.location.latitude) <= 90 && fabs(place.location.longitude) <= 180);
    AUTO_FREE char *written = place_write(&place);
    struct place again;
    require(parse_place(written, &again, &error));
    AUTO_FREE char *rewritten = place_write(&again);
    require(!strcmp(written, rewritten) && !strcmp(place.town, again.town));
    require(location_distance(place.location, again.location) < 0.001);
    return 0;
}
