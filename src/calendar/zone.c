#include "calendar/zone.h"

#include <ctype.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "system/paths.h"

enum { LINK_LIMIT = 8 };

/* Mesa's threads call getenv at any time, and setenv and unsetenv may move the array that it reads.
 * So zone_use only ever replaces one entry: $TZ, or if there is none, this spare variable. */
#define SPARE_VARIABLE "MOONPANE_TZ"
static char chosen_entry[sizeof "TZ=" + ZONE_NAME_SIZE] = "TZ=";
static char *displaced_entry; /* NULL while the machine's zone is in use */

/* zone.tab omits these old names, and tzdata links each to a far city that keeps the same time:
 * Iceland to Abidjan. */
static const struct {
    const char *zone, *city;
    struct location location;
} unlisted_zones[] = {
    {"Africa/Asmera", "Asmara", {15.3, 38.9}},
    {"Africa/Timbuktu", .location = {16.8, -3.0}},
    {"America/Argentina/ComodRivadavia", "Comodoro Rivadavia", {-45.9, -67.5}},
    {"America/Coral_Harbour", .location = {64.1, -83.2}},
    {"America/Montreal", .location = {45.5, -73.6}},
    {"America/Nipigon", .location = {49.0, -88.3}},
    {"America/Pangnirtung", .location = {66.1, -65.7}},
    {"America/Rainy_River", .location = {48.7, -94.6}},
    {"America/Rosario", .location = {-32.9, -60.7}},
    {"America/Shiprock", .location = {36.8, -108.7}},
    {"America/Thunder_Bay", .location = {48.4, -89.3}},
    {"America/Yellowknife", .location = {62.5, -114.4}},
    {"Antarctica/South_Pole", .location = {-90, 0}},
    {"Asia/Choibalsan", .location = {48.1, 114.5}},
    {"Asia/Chongqing", .location = {29.6, 106.6}},
    {"Asia/Chungking", "Chongqing", {29.6, 106.6}},
    {"Asia/Harbin", .location = {45.8, 126.7}},
    {"Asia/Kashgar", .location = {39.5, 76.0}},
    {"Atlantic/Jan_Mayen", .location = {71.0, -8.5}},
    {"Australia/Canberra", .location = {-35.3, 149.1}},
    {"Australia/Currie", .location = {-39.9, 143.9}},
    {"Europe/Belfast", .location = {54.6, -5.9}},
    {"Europe/Uzhgorod", .location = {48.6, 22.3}},
    {"Europe/Zaporozhye", .location = {47.8, 35.2}},
    {"Iceland", "Reykjavik", {64.15, -21.85}},
    {"Pacific/Johnston", .location = {16.8, -169.5}},
    {"Pacific/Ponape", "Pohnpei", {7.0, 158.2}},
    {"Pacific/Truk", "Chuuk", {7.4, 151.8}},
    {"Pacific/Yap", .location = {9.5, 138.1}},
};

static const char *after(const char *text, const char *prefix)
{
    return text_starts_with(text, prefix) ? text + strlen(prefix) : text;
}

static char *bare_name(const char *name)
{
    return xstrdup(after(after(name, "posix/"), "right/"));
}

/* Stops at the first link into the database: beyond it Europe/Oslo may lead on to Berlin. */
static char *name_of_file(const char *path, int links_left)
{
    static const char database[] = "zoneinfo/";
    const char *inside = strstr(path, database);
    if (inside && strcmp(inside + strlen(database), "localtime") != 0)
        return bare_name(inside + strlen(database));
    char target[PATH_MAX] = "";
    if (!links_left || readlink(path, target, sizeof target - 1) < 0)
        return NULL;
    AUTO_FREE char *folder = path_parent(path);
    AUTO_FREE char *next = *target == '/' ? xstrdup(target) : xasprintf("%s/%s", folder, target);
    return name_of_file(next, links_left - 1);
}

/* /etc/timezone comes second because not every tool that sets the zone keeps it up to date. */
static char *name_of_system_zone(void)
{
    AUTO_FREE char *link = path_system("/etc/localtime");
    char *name = name_of_file(link, LINK_LIMIT);
    if (name)
        return name;
    struct error ignored;
    AUTO_FREE char *path = path_system("/etc/timezone");
    AUTO_FREE char *text = text_read_file(path, &ignored);
    const char *written = text ? text_trim(text) : "";
    if (*written)
        return bare_name(written);
    return xstrdup(access(link, F_OK) == 0 ? "/etc/localtime" : "UTC");
}

static char **find_entry(const char *start)
{
    char **entry = environ;
    while (*entry && !text_starts_with(*entry, start))
        entry++;
    return *entry ? entry : NULL;
}

void zone_use(const char *zone)
{
    if (displaced_entry)
        *find_entry("TZ=") = displaced_entry;
    setenv(SPARE_VARIABLE, "", false);
    snprintf(chosen_entry + strlen("TZ="), ZONE_NAME_SIZE, "%s", zone);
    char **entry = find_entry(getenv("TZ") ? "TZ=" : SPARE_VARIABLE "=");
    displaced_entry = *zone && entry ? *entry : NULL;
    if (displaced_entry)
        *entry = chosen_entry;
    tzset();
}

const char *zone_in_use(void)
{
    return chosen_entry + strlen("TZ=");
}

/* The $TZ that the process was given, or NULL if that leaves the choice to the system. */
static const char *zone_variable(void)
{
    const char *variable = getenv("TZ");
    if (displaced_entry)
        variable = text_starts_with(displaced_entry, "TZ=") ? after(displaced_entry, "TZ=") : NULL;
    return variable && strcmp(after(variable, ":"), "/etc/localtime") != 0 ? after(variable, ":")
                                                                           : NULL;
}

struct strings zone_files(void)
{
    struct strings files = {0};
    const char *variable = zone_variable();
    if (variable && *variable == '/')
        strings_add(&files, variable);
    *APPEND(files.items, files.count) = path_system("/etc/localtime");
    *APPEND(files.items, files.count) = path_system("/etc/timezone");
    return files;
}

char *zone_name(void)
{
    const char *variable = zone_variable();
    if (!variable)
        return name_of_system_zone();
    char *name = *variable == '/' ? name_of_file(variable, LINK_LIMIT) : NULL;
    return name ? name : bare_name(*variable ? variable : "UTC");
}

static char *database_path(const char *file)
{
    const char *folder = getenv("TZDIR");
    return xasprintf("%s/%s", folder && *folder ? folder : "/usr/share/zoneinfo", file);
}

/* In the line of a tzdata file that starts with `start` and has `zone` third, the second field.
 * That is the position in zone.tab, and the target of a link in tzdata.zi. */
static char *look_up(const char *file, const char *start, const char *zone)
{
    AUTO_FREE char *path = database_path(file);
    struct error ignored;
    AUTO_FREE char *text = text_read_file(path, &ignored);
    for (char *rest = text, *line; (line = strsep(&rest, "\n"));) {
        char second[64];
        char third[64];
        if (*line != '#' && text_starts_with(line, start) &&
            sscanf(line, "%*s %63s %63s", second, third) == 2 && !strcmp(third, zone))
            return xstrdup(second);
    }
    return NULL;
}

/* Every zone's name begins with a capital and has no dot, so this cannot leave the database. */
static bool is_installed(const char *zone)
{
    if (!isupper((unsigned char)*zone) || strchr(zone, '.') || strlen(zone) >= ZONE_NAME_SIZE)
        return false;
    AUTO_FREE char *path = database_path(zone);
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && !strstr(zone, "//");
}

/* The zone that tzdata.zi lists under this name, however it is typed. Debian 13 has no file for an
 * old name such as Europe/Kiev, so that gives the zone that it links to. */
static char *listed_zone(const char *name)
{
    AUTO_FREE char *typed = xstrdup(name);
    for (char *at = typed; (at = strchr(at, ' '));)
        *at = '_';
    AUTO_FREE char *path = database_path("tzdata.zi");
    AUTO_FREE char *text = text_read_file(path, &(struct error){""});
    for (char *rest = text, *line; (line = strsep(&rest, "\n"));) {
        char zone[ZONE_NAME_SIZE];
        char link[ZONE_NAME_SIZE];
        if (*line == 'Z' && sscanf(line, "Z %63s", zone) == 1 && !strcasecmp(zone, typed))
            return xstrdup(zone);
        if (*line == 'L' && sscanf(line, "L %63s %63s", zone, link) == 2 &&
            !strcasecmp(link, typed))
            return xstrdup(is_installed(link) ? link : zone);
    }
    return NULL;
}

bool parse_zone(const char *text, char result[ZONE_NAME_SIZE], struct error *error)
{
    AUTO_FREE char *zone = is_installed(text) ? xstrdup(text) : listed_zone(text);
    if (!zone || !is_installed(zone))
        return fail(error, "'%.80s' is not a time zone, such as Europe/London or America/New_York",
                    text);
    snprintf(result, ZONE_NAME_SIZE, "%s", zone);
    return true;
}

/* ISO 6709: a sign, so many digits of degrees, two of minutes and perhaps two of seconds. Anything
 * else is NAN. */
static double scan_packed_angle(char **text, size_t degree_digits)
{
    char sign = **text;
    size_t digits = sign == '+' || sign == '-' ? strspn(*text + 1, "0123456789") : 0;
    if (digits != degree_digits + 2 && digits != degree_digits + 4)
        return NAN;
    long packed = strtol(*text + 1, text, 10) * (digits == degree_digits + 2 ? 100 : 1);
    long seconds = packed / 10000 * 3600 + packed / 100 % 100 * 60 + packed % 100;
    return (sign == '-' ? -1 : 1) * (double)seconds / 3600;
}

static bool read_position(char *text, struct location *location)
{
    double latitude = scan_packed_angle(&text, 2);
    double longitude = scan_packed_angle(&text, 3);
    bool ok = fabs(latitude) <= 90 && fabs(longitude) <= 180;
    if (ok)
        *location = (struct location){latitude, longitude};
    return ok;
}

static char *city_of(const char *zone)
{
    const char *slash = strrchr(zone, '/');
    char *city = xstrdup(slash ? slash + 1 : zone);
    for (char *at = city; (at = strchr(at, '_'));)
        *at = ' ';
    return city;
}

static char *find_city(const char *zone, struct location *location, int links_left)
{
    AUTO_FREE char *position = look_up("zone.tab", "", zone);
    if (position && read_position(position, location))
        return city_of(zone);
    int index = names_index(TABLE(unlisted_zones), zone);
    if (index >= 0) {
        *location = unlisted_zones[index].location;
        return city_of(unlisted_zones[index].city ? unlisted_zones[index].city : zone);
    }
    AUTO_FREE char *target = look_up("tzdata.zi", "L ", zone);
    return target && links_left ? find_city(target, location, links_left - 1) : NULL;
}

char *zone_find_city(const char *zone, struct location *location)
{
    return find_city(zone, location, LINK_LIMIT);
}
