#include "hotspot/request.h"

#include <ctype.h>
#include <string.h>

#include "base/json.h"
#include "base/text.h"

/* From the start of 2026, which is before this program was written, to the start of 2100. */
static const double EARLIEST_TIME = 1767225600, LATEST_TIME = 4102444800;
enum { SHORTEST_PASSWORD = 8 };

#define RELOAD " Reload the page, and try again."

bool wifi_country_parse(const char *text, char country[3])
{
    if (*text && !(isalpha((uint8_t)text[0]) && isalpha((uint8_t)text[1]) && !text[2]))
        return false;
    for (size_t i = 0; i <= strlen(text); i++)
        country[i] = (char)toupper(text[i]);
    return true;
}

static bool read_password(const char *text, char *password, struct error *error)
{
    size_t length = strlen(text);
    bool is_key = length == WIFI_KEY_DIGITS && strspn(text, "0123456789abcdefABCDEF") == length;
    if (length && length < SHORTEST_PASSWORD)
        return fail(error, "That password is too short. A Wi-Fi password has at least 8 "
                           "characters, and is often printed on the router.");
    if (length >= WIFI_KEY_DIGITS && !is_key)
        return fail(error, "That password is too long. A Wi-Fi password has at most 63 characters, "
                           "or is 64 hexadecimal digits.");
    memcpy(password, text, length + 1);
    text_make_plain(password);
    return (!strcmp(password, text) && !strpbrk(text, "\t\n")) ||
           fail(error, "That password has an invisible character in it. Type it by hand.");
}

static bool is_text_or_absent(const cJSON *json, const char *key)
{
    const cJSON *member = json_member(json, key);
    return !member || cJSON_IsNull(member) || cJSON_IsString(member);
}

static bool read_request(const cJSON *json, struct wifi_request *request, struct error *error)
{
    static const char *const names[] = {
        [WIFI_STATUS] = "status", [WIFI_JOIN] = "join",       [WIFI_SCAN] = "scan",
        [WIFI_FORGET] = "forget", [WIFI_DISMISS] = "dismiss", [WIFI_TIME] = "time"};
    int kind = names_index(TABLE(names), json_text(json, "request"));
    if (kind < 0 || !is_text_or_absent(json, "password") || !is_text_or_absent(json, "country"))
        return fail(error, "moonpane did not understand that request." RELOAD);
    *request = (struct wifi_request){.kind = kind, .seconds = json_number(json, "seconds")};
    if (kind == WIFI_TIME && !(request->seconds >= EARLIEST_TIME && request->seconds < LATEST_TIME))
        return fail(error, "This phone's date cannot be right, so moonpane has not taken it. "
                           "Correct the phone's date, and reload the page.");
    if ((kind == WIFI_JOIN || kind == WIFI_FORGET) &&
        !ssid_parse(json_text(json, "ssid"), &request->ssid))
        return fail(error, "A network's name has from 1 to 32 characters, or fewer if some are "
                           "accented. Check the name, and try again.");
    if (kind != WIFI_JOIN)
        return true;
    if (!wifi_country_parse(json_text(json, "country"), request->country))
        return fail(error, "That is not a country's code, such as GB. Choose one from the list.");
    return read_password(json_text(json, "password"), request->password, error);
}

/* cJSON would silently end a string there. */
static bool has_escaped_nul(const char *line)
{
    for (; (line = strchr(line, '\\')) && line[1]; line += 2)
        if (text_starts_with(line, "\\u0000"))
            return true;
    return false;
}

bool wifi_request_parse(const char *line, struct wifi_request *request, struct error *error)
{
    if (strlen(line) > WIFI_REQUEST_LIMIT)
        return fail(error, "That request is too long. Check the name and the password.");
    cJSON *json = has_escaped_nul(line) ? NULL : cJSON_ParseWithOpts(line, NULL, true);
    bool ok = read_request(json, request, error);
    cJSON_Delete(json);
    return ok;
}

bool wifi_request_suits(const struct wifi_request *join, const struct networks *networks,
                        struct error *error)
{
    const struct network *network = networks_find(networks, &join->ssid);
    struct ssid_name name = ssid_name(&join->ssid);
    if (!network)
        return true;
    if (network->security == SECURITY_UNSUPPORTED)
        return fail(error,
                    "“%s” needs a user name, or has a kind of security that moonpane cannot use. "
                    "Choose a network that has just a password, or plug in a network cable.",
                    name.text);
    if (network->security == SECURITY_OPEN)
        return !*join->password ||
               fail(error, "“%s” has no password, so leave the password empty.", name.text);
    return *join->password ||
           fail(error, "“%s” needs a password. It is often printed on the router.", name.text);
}
