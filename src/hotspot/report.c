#include "hotspot/report.h"

#include <string.h>

#include "base/memory.h"

static const struct {
    const char *reason, *title, *before_name, *after_name;
} failures[] = {
    [FAILURE_PASSWORD] = {"password", "Wrong password. Scan to try again", "",
                          " did not accept that password. Check its capitals, and try again."},
    [FAILURE_NOT_FOUND] = {"not-found", "Wi-Fi not found. Scan to try again",
                           "moonpane could not find ",
                           ". Check the name, and that the router is on and near enough. Some "
                           "Raspberry Pis can use only 2.4 GHz networks."},
    [FAILURE_NO_ADDRESS] = {"no-address", "Restart the router, then scan again", "",
                            " let moonpane in, but gave it no address. Restart the router, and try "
                            "again."},
    [FAILURE_OTHER] = {"other", "Could not join. Scan to try again", "moonpane could not join ",
                       ". Check the password, or move it nearer to the router, and try again."},
    [FAILURE_NOT_SAVED] = {"other", "Could not save. Scan to try again", "moonpane joined ",
                           ", but could not save it. The memory card may be full or worn out."},
};

char *wifi_report_failure(const struct wifi_report *report)
{
    enum wifi_failure failure = report->policy->failure;
    const struct network *network = networks_find(report->networks, report->joined);
    bool may_be_wpa3 = network && network->security == SECURITY_WPA3 &&
                       (failure == FAILURE_PASSWORD || failure == FAILURE_OTHER);
    return xasprintf("%s“%s”%s%s", failures[failure].before_name, ssid_name(report->joined).text,
                     failures[failure].after_name,
                     may_be_wpa3 ? " It allows only WPA3, which many Raspberry Pis cannot use, so "
                                   "you may have to allow WPA2 as well in the router's settings."
                                 : "");
}

static cJSON *describe(const struct ssid *ssid)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "ssid", ssid->hex);
    cJSON_AddStringToObject(json, "name", ssid_name(ssid).text);
    return json;
}

static cJSON *describe_failure(const struct wifi_report *report)
{
    if (!report->policy->failure || !*report->joined->hex)
        return cJSON_CreateNull();
    cJSON *json = describe(report->joined);
    AUTO_FREE char *message = wifi_report_failure(report);
    cJSON_AddStringToObject(json, "reason", failures[report->policy->failure].reason);
    cJSON_AddStringToObject(json, "message", message);
    return json;
}

static void add_networks(const struct wifi_report *report, cJSON *reply)
{
    static const char *const securities[] = {[SECURITY_WPA2_OR_3] = "password",
                                             [SECURITY_WPA2] = "password",
                                             [SECURITY_WPA3] = "password",
                                             [SECURITY_UNSUPPORTED] = "unsupported",
                                             [SECURITY_OPEN] = "open"};
    struct networks saved = {0}; /* two profiles may have one name */
    for (int i = 0; i < report->survey->saved_count; i++)
        networks_add(&saved, (struct network){.ssid = report->survey->saved[i].ssid});
    cJSON *array = cJSON_AddArrayToObject(reply, "saved");
    for (int i = 0; i < saved.count; i++)
        cJSON_AddItemToArray(array, describe(&saved.items[i].ssid));

    array = cJSON_AddArrayToObject(reply, "networks");
    for (int i = 0; i < report->networks->count; i++) {
        const struct network *network = &report->networks->items[i];
        cJSON *item = describe(&network->ssid);
        cJSON_AddNumberToObject(item, "signal", network->signal);
        cJSON_AddStringToObject(item, "security", securities[network->security]);
        cJSON_AddItemToArray(array, item);
    }
}

static const char *state_of(const struct wifi_report *report)
{
    if (wifi_policy_is_joining(report->policy))
        return "joining";
    if (report->policy->phase == PHASE_ONLINE)
        return "online";
    return report->survey->link == LINK_HOTSPOT ? "hotspot" : "waiting";
}

void wifi_report_status(const struct wifi_report *report, cJSON *reply)
{
    const struct survey *survey = report->survey;
    cJSON_AddStringToObject(reply, "state", state_of(report));
    cJSON_AddBoolToObject(reply, "has_radio", *survey->radio != '\0');
    cJSON_AddBoolToObject(reply, "is_wired", survey->is_wired);
    cJSON_AddItemToObject(reply, "network",
                          *survey->ssid.hex ? describe(&survey->ssid) : cJSON_CreateNull());
    json_add_text_or_null(reply, "address", *survey->address ? survey->address : NULL);
    add_networks(report, reply);
    cJSON *hotspot = cJSON_AddObjectToObject(reply, "hotspot");
    cJSON_AddStringToObject(hotspot, "name", report->record->name);
    cJSON_AddStringToObject(hotspot, "password", report->record->password);
    json_add_text_or_null(reply, "country", *report->country ? report->country : NULL);
    cJSON_AddBoolToObject(reply, "is_dismissed", report->record->is_dismissed);
    cJSON_AddItemToObject(reply, "failure", describe_failure(report));
}

static void add_card(struct strings *words, const char *link, const char *title, const char *middle,
                     const char *hint, const char *foot)
{
    const char *const all[] = {"card", link, title, middle, hint, foot};
    for (int i = 0; i < COUNT(all); i++)
        strings_add(words, all[i]);
}

static void add_welcome(const struct wifi_report *report, const char *code, struct strings *words)
{
    const char *address = report->survey->address;
    AUTO_FREE char *name =
        xasprintf("%.*s.local", (int)strcspn(report->host_name, "."), report->host_name);
    AUTO_FREE char *link = xasprintf("http://%s/#pair=%s", *address ? address : name, code);
    AUTO_FREE char *digits = xasprintf("%.3s %s", code, code + MIN(3, strlen(code)));
    add_card(words, link, "Connected. Scan to control it", name, "Or go there, and type this code",
             digits);
}

void wifi_report_card(const struct wifi_report *report, const char *code, struct strings *words)
{
    const struct wifi_record *record = report->record;
    AUTO_FREE char *link = xasprintf("WIFI:T:WPA;S:%s;P:%s;;", record->name, record->password);
    const char *title = "Scan to set up moonpane";
    switch (report->policy->card) {
    case WIFI_CARD_NONE:
        return;
    case WIFI_CARD_WELCOME:
        add_welcome(report, code, words);
        return;
    case WIFI_CARD_JOINING:
        add_card(words, "", "Joining the Wi-Fi", "Please wait", "This can take a minute", "");
        return;
    case WIFI_CARD_FAILED:
        title = failures[report->policy->failure].title;
        break;
    case WIFI_CARD_LOST:
        title = "No Wi-Fi. Scan to choose a network";
        break;
    case WIFI_CARD_SETUP:
        break;
    }
    add_card(words, link, title, record->name, "Its password", record->password);
}
