/* tzdata's zone.tab and tzdata.zi. The first line names a zone, and the rest is both files. */
#include "fuzz.h"

#include <string.h>

#include "base/memory.h"
#include "calendar/zone.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const uint8_t *table = memchr(data, '\n', size);
    if (!table)
        return 0;
    AUTO_FREE char *zone = fuzz_string(data, table - data);
    free(fuzz_file("zone.tab", table, data + size - table));
    free(fuzz_file("tzdata.zi", table, data + size - table));
    free(fuzz_file("UTC", "", 0));
    setenv("TZDIR", fuzz_folder(), 1);

    char name[ZONE_NAME_SIZE];
    if (parse_zone(zone, name, &(struct error){""}))
        require(*name != '/' && *name != ':' && !strchr(name, '.'));

    struct location location = {NAN, NAN};
    AUTO_FREE char *city = zone_find_city(zone, &location);
    if (!city) {
        require(isnan(location.latitude) && isnan(location.longitude));
        return 0;
    }
    require(!strpbrk(city, "/_"));
    require(fabs(location.latitude) <= 90 && fabs(location.longitude) <= 180);
    return 0;
}
