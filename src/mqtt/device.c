#include "mqtt/device.h"

#include <string.h>

#include "base/json.h"
#include "base/memory.h"
#include "calendar/date.h"
#include "mqtt/parameters.h"
#include "sky/ephemeris.h"
#include "sky/lunation.h"

static const double FRAME_RATE_SECONDS = 60;

static const struct button {
    const char *key, *name, *icon, *subject;
    const char *payload;  /* NULL if any will do */
    const char *category; /* NULL for an everyday control */
} buttons[] = {
    {"next", "Next scene", "mdi:skip-next", "next", NULL, NULL},
    {"previous", "Previous scene", "mdi:skip-previous", "previous", NULL, NULL},
    {"playlist", "Back to playlist", "mdi:playlist-play", "playlist", NULL, NULL},
    {"power", "Power by schedule", "mdi:calendar-clock", "power", "auto", NULL},
    {"brightness", "Brightness by schedule", "mdi:brightness-auto", "brightness", "auto", NULL},
    {"sleep", "Sleep in 30 minutes", "mdi:sleep", "sleep", "30m", NULL},
    {"stay_awake", "Cancel sleep", "mdi:sleep-off", "sleep", "off", NULL},
    {"reset", "Reset parameters", "mdi:restore", "reset", NULL, "config"},
};

static cJSON *add_with_icon(struct device *device, const char *platform, const char *key,
                            const char *name, const char *icon)
{
    cJSON *component = component_add(device, platform, key, name);
    cJSON_AddStringToObject(component, "icon", icon);
    return component;
}

static char *whole_number(double number)
{
    return isfinite(number) ? xasprintf("%.0f", number) : xstrdup(NO_STATE);
}

/* Home Assistant ignores a brightness of 0, and would show a black screen as lit. */
static void add_light(struct device *device, const cJSON *status)
{
    cJSON *light = add_with_icon(device, "light", "screen", NULL, "mdi:weather-night");
    bool is_on = !strcmp(json_text(status, "power"), "on") && json_number(status, "brightness") > 0;
    AUTO_FREE char *brightness = whole_number(clamp(json_number(status, "brightness"), 0, 100));
    component_add_command(device, light, "command_topic", "power");
    component_add_state(device, light, "state_topic", "power", is_on ? "ON" : "OFF");
    component_add_command(device, light, "brightness_command_topic", "brightness");
    component_add_state(device, light, "brightness_state_topic", "brightness", brightness);
    cJSON_AddNumberToObject(light, "brightness_scale", 100);
}

/* A broken scene stays among the options, so that they do not come and go with each edit. A played
 * shader has nothing to do with a scene of the same name. */
static void add_scene(struct device *device, const struct reports *reports)
{
    struct strings names = {0};
    for (const cJSON *scene = json_first_item(reports->list, "scenes"); scene; scene = scene->next)
        strings_add(&names, json_text(scene, "name"));
    cJSON *select = add_with_icon(device, "select", "scene", "Scene", "mdi:image-multiple");
    component_add_command(device, select, "command_topic", "scene");
    bool is_played = cJSON_IsTrue(json_member(reports->status, "played"));
    component_add_options(device, select, "scene", &names,
                          is_played ? "" : json_text(reports->status, "scene"));
    strings_finish(&names);
}

static void add_button(struct device *device, const struct button *button)
{
    cJSON *component = add_with_icon(device, "button", button->key, button->name, button->icon);
    component_add_command(device, component, "command_topic", button->subject);
    if (button->payload)
        cJSON_AddStringToObject(component, "payload_press", button->payload);
    if (button->category)
        cJSON_AddStringToObject(component, "entity_category", button->category);
}

static void add_pause(struct device *device, const cJSON *status)
{
    cJSON *pause = add_with_icon(device, "switch", "pause", "Pause", "mdi:pause");
    component_add_command(device, pause, "command_topic", "pause");
    component_add_state(device, pause, "state_topic", "pause",
                        cJSON_IsTrue(json_member(status, "paused")) ? "ON" : "OFF");
}

static void add_moon_phase(struct device *device, const cJSON *status)
{
    cJSON *sensor =
        add_with_icon(device, "sensor", "moon_phase", "Moon phase", "mdi:moon-waxing-crescent");
    cJSON_AddStringToObject(sensor, "device_class", "enum");
    cJSON *options = cJSON_AddArrayToObject(sensor, "options");
    for (int i = 0; i < PHASE_NAME_COUNT; i++)
        cJSON_AddItemToArray(options,
                             cJSON_CreateString(lunation_phase_name((double)i / PHASE_NAME_COUNT)));

    const char *phase = NO_STATE;
    double date;
    struct error ignored;
    if (parse_date(json_text(status, "date"), &date, &ignored)) {
        struct bodies bodies = ephemeris_bodies(date);
        phase = lunation_phase_name(bodies_phase(&bodies));
    }
    component_add_state(device, sensor, "state_topic", "moon-phase", phase);
}

static void add_sleep(struct device *device, const cJSON *status)
{
    cJSON *sensor = add_with_icon(device, "sensor", "sleep", "Goes to sleep", "mdi:timer-outline");
    cJSON_AddStringToObject(sensor, "device_class", "timestamp");
    component_add_state(device, sensor, "state_topic", "sleep",
                        json_text(json_member(status, "sleep_until"), "date"));
}

static void add_diagnostics(struct device *device, const cJSON *status, const char *refusal)
{
    cJSON *place = add_with_icon(device, "sensor", "place", "Place", "mdi:map-marker");
    cJSON_AddStringToObject(place, "entity_category", "diagnostic");
    component_add_state(device, place, "state_topic", "place", json_text(status, "place"));

    cJSON *rate = add_with_icon(device, "sensor", "frame_rate", "Frame rate", "mdi:speedometer");
    AUTO_FREE char *fps = whole_number(json_number(status, "fps"));
    cJSON_AddStringToObject(rate, "entity_category", "diagnostic");
    cJSON_AddStringToObject(rate, "state_class", "measurement");
    cJSON_AddStringToObject(rate, "unit_of_measurement", "fps");
    component_add_state(device, rate, "state_topic", "frame-rate", fps);
    component_slow_state(device, "frame-rate", FRAME_RATE_SECONDS);

    cJSON *fault = add_with_icon(device, "sensor", "last_error", "Last error", "mdi:alert-circle");
    const char *text = *refusal ? refusal : json_text(status, "last_error");
    cJSON_AddStringToObject(fault, "entity_category", "diagnostic");
    component_add_state(device, fault, "state_topic", "last-error", *text ? text : "no error");
}

static struct device empty_device(const struct identity *identity)
{
    return (struct device){identity, cJSON_CreateObject(), cJSON_CreateObject(),
                           cJSON_CreateObject()};
}

void device_init_scene(struct device *device, const struct identity *identity, const cJSON *scene)
{
    *device = empty_device(identity);
    parameters_add(device, scene);
}

void device_init(struct device *device, const struct identity *identity,
                 const struct reports *reports, const char *refusal)
{
    *device = empty_device(identity);
    add_light(device, reports->status);
    add_scene(device, reports);
    for (int i = 0; i < COUNT(buttons); i++)
        add_button(device, &buttons[i]);
    add_pause(device, reports->status);
    add_sleep(device, reports->status);
    add_moon_phase(device, reports->status);
    add_diagnostics(device, reports->status, refusal);
    parameters_add(device, reports->get);
}

void device_finish(struct device *device)
{
    cJSON_Delete(device->components);
    cJSON_Delete(device->states);
    cJSON_Delete(device->intervals);
}

char *device_describe(const struct device *device, const cJSON *removed)
{
    const struct identity *identity = device->identity;
    cJSON *message = cJSON_CreateObject();
    cJSON *about = cJSON_AddObjectToObject(message, "device");
    cJSON_AddItemToArray(cJSON_AddArrayToObject(about, "identifiers"),
                         cJSON_CreateString(identity->id));
    cJSON_AddStringToObject(about, "name", identity->name);
    cJSON_AddStringToObject(about, "model", "moonpane");
    cJSON_AddStringToObject(about, "sw_version", VERSION);
    cJSON *origin = cJSON_AddObjectToObject(message, "origin");
    cJSON_AddStringToObject(origin, "name", "moonpane-mqtt");
    cJSON_AddStringToObject(origin, "sw_version", VERSION);
    cJSON_AddStringToObject(message, "availability_topic", identity->availability);

    /* Home Assistant keeps a component that is left out, and removes one with only a platform. */
    cJSON *components = cJSON_Duplicate(device->components, true);
    cJSON_AddItemToObject(message, "components", components);
    for (const cJSON *item = removed->child; item; item = item->next)
        cJSON_AddStringToObject(cJSON_AddObjectToObject(components, item->string), "platform",
                                item->valuestring);
    char *text = json_line(message);
    cJSON_Delete(message);
    return text;
}
