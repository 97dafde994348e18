#include "hotspot/survey.h"

#include <string.h>

#include "base/text.h"

/* The numbers of NetworkManager's D-Bus interface. */
enum { TYPE_ETHERNET = 1, TYPE_WIFI = 2 };
enum { STATE_DISCONNECTED = 30, STATE_ACTIVATED = 100 };
enum { MODE_INFRASTRUCTURE = 2, PROFILE_VOLATILE = 0x4, AP_PRIVACY = 0x1 };
enum { KEY_PSK = 0x100, KEY_SAE = 0x400, KEY_OWE_TRANSITION = 0x1000 };
enum {
    REASON_NO_ADDRESS = 5,
    REASON_NO_SECRETS = 7,
    REASON_DHCP_ERROR = 16,
    REASON_DHCP_FAILED = 17,
    REASON_NOT_FOUND = 53,
};

static const cJSON *find(const cJSON *objects, const char *path, const char *interface)
{
    return json_member(json_member(objects, path), interface);
}

static unsigned integer(const cJSON *object, const char *key)
{
    return (unsigned)clamp(json_number(object, key), 0, UINT32_MAX);
}

static const char *path_in(const cJSON *item)
{
    return cJSON_IsString(item) ? item->valuestring : "";
}

static enum security security_of(const cJSON *point)
{
    unsigned keys = integer(point, "WpaFlags") | integer(point, "RsnFlags");
    if (keys & KEY_PSK)
        return keys & KEY_SAE ? SECURITY_WPA2_OR_3 : SECURITY_WPA2;
    if (keys & KEY_SAE)
        return SECURITY_WPA3;
    return keys & ~KEY_OWE_TRANSITION || integer(point, "Flags") & AP_PRIVACY ? SECURITY_UNSUPPORTED
                                                                              : SECURITY_OPEN;
}

static void read_access_points(struct survey *survey, const cJSON *objects, const cJSON *wireless)
{
    int noise[3] = {0}; /* on channels 1, 6 and 11, which are 25 MHz apart */
    for (const cJSON *item = json_first_item(wireless, "AccessPoints"); item; item = item->next) {
        const cJSON *point = find(objects, path_in(item), NM ".AccessPoint");
        const char *hex = json_text(point, "Ssid");
        struct network network = {.signal = (int)MIN(integer(point, "Strength"), 100),
                                  .security = security_of(point)};
        for (int i = 0; i < COUNT(noise); i++)
            if (fabs(json_number(point, "Frequency") - (2412 + 25 * i)) < 25)
                noise[i] += network.signal;
        /* NetworkManager makes up one without an address for a network that it is looking for. A
         * hidden network may send zeros as its name. */
        if (integer(point, "Mode") == MODE_INFRASTRUCTURE && *json_text(point, "HwAddress") &&
            hex[strspn(hex, "0")] && ssid_parse(hex, &network.ssid))
            networks_add(&survey->networks, network);
    }
    int best = 0;
    for (int i = 1; i < COUNT(noise); i++)
        best = noise[i] < noise[best] ? i : best;
    survey->quietest_channel = 1 + 5 * best;
}

/* Notes the profile, and returns what the radio's link is when that is activated. */
static enum wifi_link read_profile(struct survey *survey, const cJSON *object, struct ssid *ssid)
{
    const cJSON *general = json_member(json_member(object, "settings"), "connection");
    const cJSON *wireless = json_member(json_member(object, "settings"), "802-11-wireless");
    bool is_volatile = integer(json_member(object, NM_PROFILE), "Flags") & PROFILE_VOLATILE;
    bool is_hotspot = !strcmp(json_text(wireless, "mode"), "ap");
    if (!ssid_parse(json_text(wireless, "ssid"), ssid))
        return LINK_CHANGING;
    if (is_volatile && text_starts_with(json_text(general, "id"), PROFILE_PREFIX)) {
        if (!is_hotspot)
            survey->unsaved = json_text(json_member(object, NM_PROFILE), "Filename");
        return is_hotspot ? LINK_HOTSPOT : LINK_UNSAVED;
    }
    if (!is_volatile && !is_hotspot && !cJSON_IsFalse(json_member(general, "autoconnect")) &&
        survey->saved_count < COUNT(survey->saved))
        survey->saved[survey->saved_count++] = (struct saved_network){object->string, *ssid};
    return LINK_CONNECTED;
}

static const char *address_of(const cJSON *objects, const cJSON *device)
{
    const cJSON *config = find(objects, json_text(device, "Ip4Config"), NM ".IP4Config");
    return json_text(json_first_item(config, "AddressData"), "address");
}

static void read_devices(struct survey *survey, const cJSON *objects, const cJSON *manager)
{
    for (const cJSON *item = json_first_item(manager, "Devices"); item; item = item->next) {
        const cJSON *device = find(objects, path_in(item), NM ".Device");
        unsigned type = integer(device, "DeviceType");
        unsigned state = integer(device, "State");
        if (type == TYPE_WIFI && state >= STATE_DISCONNECTED && !*survey->radio)
            survey->radio = path_in(item);
        if (type == TYPE_ETHERNET && state == STATE_ACTIVATED && *address_of(objects, device)) {
            survey->is_wired = true;
            survey->address = address_of(objects, device);
        }
    }
}

void survey_read(struct survey *survey, const cJSON *objects)
{
    const cJSON *manager = find(objects, NM_PATH, NM);
    *survey = (struct survey){.radio = "", .unsaved = "", .address = ""};
    read_devices(survey, objects, manager);

    const cJSON *radio = find(objects, survey->radio, NM ".Device");
    const cJSON *wireless = find(objects, survey->radio, NM ".Device.Wireless");
    read_access_points(survey, objects, wireless);
    survey->scanned_at = fmax(0, json_number(wireless, "LastScan") / 1000);
    survey->active = json_text(radio, "ActiveConnection");
    const char *profile =
        json_text(find(objects, survey->active, NM ".Connection.Active"), "Connection");
    unsigned state = integer(radio, "State");
    /* An activation that has been asked for leaves the device disconnected for a moment. */
    survey->link = state > STATE_DISCONNECTED || *profile ? LINK_CHANGING : LINK_IDLE;
    for (const cJSON *object = manager ? objects->child : NULL; object; object = object->next) {
        struct ssid ssid;
        enum wifi_link link = read_profile(survey, object, &ssid);
        if (state != STATE_ACTIVATED || strcmp(object->string, profile) != 0)
            continue;
        survey->link = link;
        if (link == LINK_CONNECTED || link == LINK_UNSAVED) {
            survey->ssid = ssid;
            survey->address = survey->is_wired ? survey->address : address_of(objects, radio);
        }
    }
}

enum wifi_failure survey_explain(const struct survey *survey, const struct ssid *ssid,
                                 unsigned reason)
{
    const struct network *network = networks_find(&survey->networks, ssid);
    switch (reason) {
    case REASON_NO_SECRETS:
        return FAILURE_PASSWORD;
    case REASON_NOT_FOUND:
        /* WPA3 checks the password before association, and that is all that counts as finding. */
        if (network &&
            (network->security == SECURITY_WPA2_OR_3 || network->security == SECURITY_WPA3))
            return FAILURE_PASSWORD;
        return network ? FAILURE_OTHER : FAILURE_NOT_FOUND;
    case REASON_NO_ADDRESS:
    case REASON_DHCP_ERROR:
    case REASON_DHCP_FAILED:
        return FAILURE_NO_ADDRESS;
    default:
        return FAILURE_OTHER;
    }
}
