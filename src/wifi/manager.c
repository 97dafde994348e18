#include "wifi/manager.h"

#include <ctype.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "state/write_job.h"
#include "wifi/bus_json.h"

#define SAVED_FOLDER "/etc/NetworkManager/system-connections"
#define HOTSPOT_ADDRESS "192.0.2.1"
enum { HOTSPOT_PREFIX_BITS = 24, STATE_FAILED = 120, PMF_DISABLE = 1, WPS_DISABLE = 1 };

static bool check(int result, sd_bus_error *error, const char *method)
{
    if (result < 0 &&
        !sd_bus_error_has_names(error, SD_BUS_ERROR_SERVICE_UNKNOWN, SD_BUS_ERROR_NAME_HAS_NO_OWNER,
                                SD_BUS_ERROR_UNKNOWN_METHOD))
        log_warning("NetworkManager's %s failed: %s", method,
                    error->message ? error->message : strerror(-result));
    sd_bus_error_free(error);
    return result >= 0;
}

/* With `json`, that is set to the first value of the reply. */
static bool call(struct manager *manager, cJSON **json, const char *path, const char *interface,
                 const char *method, const char *types, ...)
{
    sd_bus_error error = SD_BUS_ERROR_NULL;
    sd_bus_message *reply = NULL;
    va_list args;
    va_start(args, types);
    int result =
        sd_bus_call_methodv(manager->bus, NM, path, interface, method, &error, &reply, types, args);
    va_end(args);
    if (json)
        *json = reply ? bus_read_json(reply) : NULL;
    sd_bus_message_unref(reply);
    return check(result, &error, method);
}

static int on_signal(sd_bus_message *message, void *context, sd_bus_error *error)
{
    struct manager *manager = context;
    uint32_t state;
    uint32_t reason;
    if (sd_bus_message_read(message, "uuu", &state, NULL, &reason) > 0 && state == STATE_FAILED &&
        !strcmp(sd_bus_message_get_path(message), manager->survey.radio))
        manager->reason = reason;
    timer_set(manager->alarm, clock_monotonic() + 0.2); /* changes come in bursts */
    return 0;
}

bool manager_open(struct manager *manager, sd_event *loop, struct timer *alarm, struct error *error)
{
    static const char *const matches[] = {
        "type='signal',sender='" NM "',interface='" NM ".Device',member='StateChanged'",
        "type='signal',sender='org.freedesktop.DBus',member='NameOwnerChanged',arg0='" NM "'",
    };
    manager->alarm = alarm;
    survey_read(&manager->survey, NULL);
    int result = sd_bus_open_system(&manager->bus);
    if (result >= 0)
        result = sd_bus_attach_event(manager->bus, loop, PRIORITY_CLIENT);
    if (result >= 0)
        result = sd_bus_set_exit_on_disconnect(manager->bus, true);
    for (int i = 0; result >= 0 && i < COUNT(matches); i++)
        result = sd_bus_add_match(manager->bus, NULL, matches[i], on_signal, manager);
    return result >= 0 ||
           fail(error, "cannot reach the system's D-Bus: %s; this needs dbus and network-manager",
                strerror(-result));
}

void manager_close(struct manager *manager)
{
    sd_bus_flush_close_unref(manager->bus);
    cJSON_Delete(manager->objects);
}

void manager_survey(struct manager *manager)
{
    cJSON *objects;
    call(manager, &objects, "/org/freedesktop", "org.freedesktop.DBus.ObjectManager",
         "GetManagedObjects", "");
    for (cJSON *object = objects ? objects->child : NULL; object; object = object->next) {
        cJSON *settings;
        if (json_member(object, NM_PROFILE) &&
            call(manager, &settings, object->string, NM_PROFILE, "GetSettings", ""))
            cJSON_AddItemToObject(object, "settings", settings);
    }
    /* The signal that says why a profile has gone came before those replies, and is waiting. */
    while (sd_bus_process(manager->bus, NULL) > 0)
        continue;
    cJSON_Delete(manager->objects);
    manager->objects = objects;
    survey_read(&manager->survey, objects);
}

void manager_scan(struct manager *manager)
{
    if (*manager->survey.radio)
        call(manager, NULL, manager->survey.radio, NM ".Device.Wireless", "RequestScan", "a{sv}",
             0);
}

void manager_activate(struct manager *manager, const char *profile)
{
    call(manager, NULL, NM_PATH, NM, "ActivateConnection", "ooo", profile, manager->survey.radio,
         "/");
}

void manager_disconnect(struct manager *manager)
{
    call(manager, NULL, NM_PATH, NM, "DeactivateConnection", "o", manager->survey.active);
}

/* Leaves the message open for more groups of settings. A fault in it fails the call. */
static sd_bus_message *begin_profile(struct manager *manager, const char *ssid, int length,
                                     int hotspot_channel)
{
    /* The file is named after the profile. */
    AUTO_FREE char *id = xasprintf(PROFILE_PREFIX "%.*s", length, ssid);
    for (char *at = id; *at; at++)
        *at = isalnum((uint8_t)*at) || strchr(" -", *at) ? *at : '_';
    sd_bus_message *message = NULL;
    sd_bus_message_new_method_call(manager->bus, &message, NM, NM_PATH, NM,
                                   "AddAndActivateConnection2");
    sd_bus_message_open_container(message, 'a', "{sa{sv}}");
    sd_bus_message_append(message, "{sa{sv}}", "connection", 3, "id", "s", id, "type", "s",
                          "802-11-wireless", "autoconnect", "b", !hotspot_channel);
    sd_bus_message_open_container(message, 'e', "sa{sv}");
    sd_bus_message_append(message, "s", "802-11-wireless");
    sd_bus_message_open_container(message, 'a', "{sv}");
    if (hotspot_channel)
        sd_bus_message_append(message, "{sv}{sv}{sv}", "mode", "s", "ap", "band", "s", "bg",
                              "channel", "u", hotspot_channel);
    else /* It may be: a hidden network is listed too, once an earlier try has asked for it. */
        sd_bus_message_append(message, "{sv}", "hidden", "b", true);
    sd_bus_message_open_container(message, 'e', "sv");
    sd_bus_message_append(message, "s", "ssid");
    sd_bus_message_open_container(message, 'v', "ay");
    sd_bus_message_append_array(message, 'y', ssid, length);
    for (int i = 0; i < 4; i++)
        sd_bus_message_close_container(message);
    return message;
}

/* The profile lasts as long as `owner`: "dbus-client" for this program, or "none". */
static void activate_profile(struct manager *manager, sd_bus_message *message, const char *owner)
{
    sd_bus_error error = SD_BUS_ERROR_NULL;
    sd_bus_message_close_container(message);
    int result = sd_bus_message_append(message, "ooa{sv}", manager->survey.radio, "/", 2, "persist",
                                       "s", "volatile", "bind-activation", "s", owner);
    if (result >= 0)
        result = sd_bus_call(manager->bus, message, 0, &error, NULL);
    check(result, &error, "AddAndActivateConnection2");
    sd_bus_message_unref(message);
}

/* The Pi's radio cannot serve protected management frames (PMF), without which there is no WPA3. */
void manager_raise_hotspot(struct manager *manager, const struct wifi_record *record, int channel)
{
    sd_bus_message *message =
        begin_profile(manager, record->name, (int)strlen(record->name), channel);
    sd_bus_message_append(message, "{sa{sv}}", "802-11-wireless-security", 7, "key-mgmt", "s",
                          "wpa-psk", "psk", "s", record->password, "proto", "as", 1, "rsn",
                          "pairwise", "as", 1, "ccmp", "group", "as", 1, "ccmp", "pmf", "i",
                          PMF_DISABLE, "wps-method", "u", WPS_DISABLE);
    sd_bus_message_append(message, "{sa{sv}}", "ipv4", 2, "method", "s", "shared", "address-data",
                          "aa{sv}", 1, 2, "address", "s", HOTSPOT_ADDRESS, "prefix", "u",
                          HOTSPOT_PREFIX_BITS);
    sd_bus_message_append(message, "{sa{sv}}", "ipv6", 1, "method", "s", "disabled");
    activate_profile(manager, message, "dbus-client");
}

/* "wpa-psk" uses WPA3 only where both the radio and the router have it. */
void manager_join(struct manager *manager, const struct wifi_request *join, bool is_wpa3)
{
    char ssid[SSID_LIMIT];
    sd_bus_message *message = begin_profile(manager, ssid, ssid_bytes(&join->ssid, ssid), 0);
    if (*join->password)
        sd_bus_message_append(message, "{sa{sv}}", "802-11-wireless-security", 2, "key-mgmt", "s",
                              is_wpa3 ? "sae" : "wpa-psk", "psk", "s", join->password);
    /* The card's link needs an IPv4 address. */
    sd_bus_message_append(message, "{sa{sv}}", "ipv4", 2, "method", "s", "auto", "may-fail", "b",
                          false);
    manager->reason = 0;
    activate_profile(manager, message, "none");
}

/* NetworkManager's own Save does not sync the file. On Raspberry Pi OS it also hands the profile to
 * netplan, which rewrites it at each start. */
bool manager_save(struct manager *manager)
{
    const struct survey *survey = &manager->survey;
    struct error error;
    AUTO_FREE char *path = xasprintf(SAVED_FOLDER "/moonpane-%s.nmconnection", survey->ssid.hex);
    AUTO_FREE char *text = text_read_exact_file(survey->unsaved, TEXT_FILE_LIMIT, &error);
    char *flags = text ? strstr(text, "\n[.nmmeta]\n") : NULL; /* the last group: it is volatile */
    if (flags)
        *flags = '\0';
    if (!text || !write_job_finish(write_job_start(path, text), &error)) {
        log_warning("%s", error.text);
        return false;
    }
    unlink(survey->unsaved);
    bool ok = call(manager, NULL, NM_PATH "/Settings", NM ".Settings", "LoadConnections", "as", 2,
                   path, survey->unsaved);
    if (ok)
        manager_forget(manager, &survey->ssid);
    return ok;
}

bool manager_forget(struct manager *manager, const struct ssid *ssid)
{
    bool ok = true;
    for (int i = 0; i < manager->survey.saved_count; i++) {
        if (!ssid_equal(&manager->survey.saved[i].ssid, ssid))
            continue;
        ok &= call(manager, NULL, manager->survey.saved[i].path, NM_PROFILE, "Delete", "");
        sync();
    }
    return ok;
}
