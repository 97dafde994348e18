#include "mqtt/parameters.h"

#include <ctype.h>
#include <string.h>

#include "base/memory.h"

static const double FINEST_STEP = 0.001; /* that Home Assistant allows */
static const double DRIFT_SECONDS = 10;  /* between the states of a number that the weather moves */
enum { FEWEST_STEPS = 10, SLIDER_STEPS = 100, WIDEST_SLIDER = 1000 };

struct control {
    const cJSON *parameter, *value; /* the value that is in use */
    char *key, *name, *subject;
};

static cJSON *add_control(struct device *device, const struct control *control,
                          const char *platform, const char *name)
{
    cJSON *component = component_add(device, platform, control->key, name);
    cJSON_AddStringToObject(component, "entity_category", "config");
    component_add_command(device, component, "command_topic", control->subject);
    return component;
}

static bool has_type(const struct control *control, const char *type)
{
    return !strcmp(json_text(control->parameter, "type"), type);
}

static char *format_number(double number)
{
    cJSON *json = cJSON_CreateNumber(number);
    char *text = cJSON_PrintUnformatted(json); /* so with the same digits as `min` and `max` */
    cJSON_Delete(json);
    return text;
}

static const cJSON *value_in_use(const cJSON *parameter)
{
    const cJSON *from_weather = json_member(parameter, "from_weather");
    return from_weather ? from_weather : json_member(parameter, "value");
}

char *parameter_value_in_use(const cJSON *parameter)
{
    const cJSON *value = value_in_use(parameter);
    if (cJSON_IsString(value))
        return xstrdup(value->valuestring);
    return value ? cJSON_PrintUnformatted(value) : xstrdup("");
}

static double choose_step(const struct control *control, double span)
{
    if (has_type(control, "integer"))
        return 1;
    if (span > WIDEST_SLIDER)
        return FINEST_STEP;
    return clamp(pow(10, floor(log10(span / SLIDER_STEPS))), FINEST_STEP, 1);
}

static void add_number(struct device *device, const struct control *control, double low,
                       double high)
{
    cJSON *number = add_control(device, control, "number", control->name);
    cJSON_AddNumberToObject(number, "min", low);
    cJSON_AddNumberToObject(number, "max", high);
    double step = choose_step(control, high - low);
    cJSON_AddNumberToObject(number, "step", step);
    cJSON_AddStringToObject(number, "mode", high - low > WIDEST_SLIDER ? "box" : "slider");
    if (has_type(control, "angle"))
        cJSON_AddStringToObject(number, "unit_of_measurement", "°");
    double value = cJSON_GetNumberValue(control->value);
    if (json_member(control->parameter, "from_weather")) {
        value = round(value / step) / round(1 / step) + 0.0;
        component_slow_state(device, control->subject, DRIFT_SECONDS);
    }
    AUTO_FREE char *state = isnan(value) ? NULL : format_number(clamp(value, low, high));
    component_add_state(device, number, "state_topic", control->subject, state ? state : NO_STATE);
}

static void add_select(struct device *device, const struct control *control, const char *name,
                       const char *subject)
{
    struct strings choices = {0};
    for (const cJSON *item = json_first_item(control->parameter, "choices"); item;
         item = item->next)
        if (cJSON_IsString(item))
            strings_add(&choices, item->valuestring);
    component_add_options(device, add_control(device, control, "select", name), subject, &choices,
                          json_text(control->parameter, "value"));
    strings_finish(&choices);
}

/* A number can also take words such as auto, and a select beside it is the way back to those. */
static void add_number_and_words(struct device *device, const struct control *control, double low,
                                 double high)
{
    add_number(device, control, low, high);
    AUTO_FREE char *name = xasprintf("%s mode", control->name);
    AUTO_FREE char *subject = xasprintf("%s/mode", control->subject);
    if (json_first_item(control->parameter, "choices"))
        add_select(device, control, name, subject);
}

static void add_text(struct device *device, const struct control *control)
{
    AUTO_FREE char *text = parameter_value_in_use(control->parameter);
    component_add_state(device, add_control(device, control, "text", control->name), "state_topic",
                        control->subject, text);
}

/* Moving the parameter's own control switches this off. */
static void add_following(struct device *device, const struct control *control)
{
    const cJSON *follows = json_member(control->parameter, "follows_weather");
    if (!follows)
        return;
    AUTO_FREE char *key = xasprintf("weather_%s", json_text(control->parameter, "name"));
    AUTO_FREE char *name = xasprintf("%s follows the weather", control->name);
    AUTO_FREE char *subject = xasprintf("%s" FOLLOWING_SUFFIX, control->subject);
    cJSON *component =
        add_control(device, &(struct control){.key = key, .subject = subject}, "switch", name);
    component_add_state(device, component, "state_topic", subject,
                        cJSON_IsTrue(follows) ? "ON" : "OFF");
}

static void add_fitting_control(struct device *device, const struct control *control)
{
    double low = json_number(control->parameter, "min");
    double high = json_number(control->parameter, "max");
    if (isfinite(high - low) && high - low >= FEWEST_STEPS * FINEST_STEP)
        add_number_and_words(device, control, low, high);
    else if (has_type(control, "choice"))
        add_select(device, control, control->name, control->subject);
    else if (has_type(control, "switch") && !json_first_item(control->parameter, "choices"))
        component_add_state(device, add_control(device, control, "switch", control->name),
                            "state_topic", control->subject,
                            cJSON_IsTrue(control->value) ? "ON" : "OFF");
    else
        add_text(device, control);
}

/* `cloud-size` becomes "Cloud size". */
static char *name_for_people(const char *name)
{
    char *text = xstrdup(name);
    for (char *at = text; (at = strpbrk(at, "-_"));)
        *at = ' ';
    *text = (char)toupper(*text);
    return text;
}

void parameters_add(struct device *device, const cJSON *reply)
{
    struct strings added = {0};
    for (const cJSON *item = json_first_item(reply, "parameters"); item; item = item->next) {
        const char *name = json_text(item, "name");
        if (!mqtt_is_identifier(name) || names_index(NAMES(added.items, added.count), name) >= 0)
            continue;
        strings_add(&added, name);
        AUTO_FREE char *key = xasprintf("parameter_%s", name);
        AUTO_FREE char *label = name_for_people(name);
        AUTO_FREE char *subject = xasprintf("parameter/%s", name);
        struct control control = {item, value_in_use(item), key, label, subject};
        add_fitting_control(device, &control);
        add_following(device, &control);
    }
    strings_finish(&added);
}
