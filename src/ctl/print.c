#include "ctl/print.h"

#include <stdio.h>
#include <string.h>

#include "base/buffer.h"
#include "base/json.h"
#include "base/text.h"
#include "weather/weather.h"

/* An error may have several lines, which would pass for other rows. */
static void add_as_one_line(struct buffer *out, const char *text)
{
    for (; *text; text++)
        buffer_add(out, *text == '\n' ? " " : text, 1);
}

static void add_value(struct buffer *out, const cJSON *value)
{
    const cJSON *item;
    if (cJSON_IsString(value))
        add_as_one_line(out, value->valuestring);
    else if (cJSON_IsNumber(value))
        buffer_printf(out, "%.15g", value->valuedouble);
    else if (cJSON_IsBool(value))
        buffer_printf(out, "%s", cJSON_IsTrue(value) ? "yes" : "no");
    else if (!value || !value->child)
        buffer_printf(out, "none");
    cJSON_ArrayForEach(item, value)
    {
        buffer_printf(out, "%s", item == value->child ? "" : ", ");
        if (item->string)
            buffer_printf(out, "%s ", item->string);
        add_value(out, item);
    }
}

/* Adds the text with each {key} replaced by that field of the object. */
static void add(struct buffer *out, const cJSON *object, const char *text)
{
    while (*text) {
        char key[32];
        int length = 0;
        if (sscanf(text, "{%31[a-z_]}%n", key, &length) == 1 && length)
            add_value(out, json_member(object, key));
        else
            buffer_add(out, text, length = 1);
        text += length;
    }
}

static void add_choice(struct buffer *out, const char *command, const cJSON *is_manual,
                       const cJSON *until)
{
    if (cJSON_IsTrue(is_manual))
        buffer_printf(out, " (manual; '%s auto' goes back)", command);
    add(out, until, cJSON_IsObject(until) ? ", until {local_time}" : "");
}

static void add_power(struct buffer *out, const cJSON *reply)
{
    const cJSON *until = json_member(reply, "power_until");
    bool is_held = cJSON_IsTrue(json_member(reply, "power_held"));
    add(out, reply, "Power:       {power}");
    if (is_held && !cJSON_IsObject(until)) {
        add(out, reply, " (held by 'power {power} hold'; 'power auto' goes back)\n");
        return;
    }
    add_choice(out, "power", json_member(reply, "power_manual"), until);
    if (is_held)
        add(out, until, ", and then held by 'power {power} hold'");
    else if (cJSON_Compare(json_member(until, "power"), json_member(reply, "power"), true))
        add(out, until, ", and stays {power} after that");
    buffer_printf(out, "\n");
}

static void add_lighting(struct buffer *out, const cJSON *reply)
{
    add_power(out, reply);
    add(out, reply, "Brightness:  {brightness}%");
    add_choice(out, "brightness", json_member(reply, "brightness_manual"),
               json_member(reply, "brightness_until"));
    bool is_fading =
        name_equal(json_text(reply, "power"), "on") &&
        fabs(json_number(reply, "brightness_now") - json_number(reply, "brightness")) > 0;
    add(out, reply, is_fading ? "; a slow fade has it at {brightness_now}%\n" : "\n");
    const cJSON *sleep = json_member(reply, "sleep_until");
    if (cJSON_IsObject(sleep))
        add(out, sleep, "Sleep:       fading to off by {local_time} ('sleep off' ends it)\n");
    const cJSON *next = json_member(reply, "next_screen_change");
    if (!cJSON_IsObject(next))
        return;
    add(out, next, "Next change: {local_time}, to power {power}");
    add(out, next,
        name_equal(json_text(next, "power"), "on") ? ", brightness {brightness}%\n" : "\n");
}

static void add_age(struct buffer *out, const cJSON *age)
{
    double minutes = floor(cJSON_GetNumberValue(age) / 60);
    if (minutes < 1)
        buffer_printf(out, "just now");
    else if (minutes < 120)
        buffer_printf(out, "%.0f minute%s ago", minutes, minutes == 1 ? "" : "s");
    else
        buffer_printf(out, "%.0f hours ago", floor(minutes / 60));
}

static void add_weather_line(struct buffer *out, const cJSON *weather)
{
    buffer_printf(out, "Weather:    %s",
                  cJSON_IsTrue(json_member(weather, "stale")) ? " out of date" : "");
    for (int i = 0; i < WEATHER_COUNT; i++) {
        const cJSON *value = json_member(weather, weather_kinds[i].key);
        if (cJSON_IsNumber(value))
            buffer_printf(out, " %s=%.7g", weather_kinds[i].name, value->valuedouble);
    }
    buffer_printf(out, " (");
    add_age(out, json_member(weather, "age"));
    buffer_printf(out, ")\n");
}

static bool is_among(const cJSON *array, const char *text)
{
    const cJSON *item;
    cJSON_ArrayForEach(item, array)
    {
        if (cJSON_IsString(item) && name_equal(item->valuestring, text))
            return true;
    }
    return false;
}

static void add_weather(struct buffer *out, const cJSON *reply)
{
    if (!cJSON_IsNumber(json_member(reply, "age")))
        buffer_printf(out, "No weather has been reported, so the scenes make their own.\n");
    if (cJSON_IsTrue(json_member(reply, "stale"))) {
        buffer_printf(out, "The last weather came ");
        add_age(out, json_member(reply, "age"));
        buffer_printf(out, ", so the scenes have gone back to their own.\n");
    }
    for (int i = 0; i < WEATHER_COUNT; i++) {
        const struct weather_kind *kind = &weather_kinds[i];
        const cJSON *value = json_member(reply, kind->key);
        if (!cJSON_IsNumber(value))
            continue;
        size_t start = out->length;
        buffer_printf(out, "%s = %.7g %s", kind->name, value->valuedouble, kind->unit);
        buffer_printf(out, "%*s%s", MAX(1, 36 - (int)(out->length - start)), "",
                      is_among(json_member(reply, "forecast"), kind->key) ? "forecast, " : "");
        add_age(out, json_member(json_member(reply, "ages"), kind->key));
        buffer_printf(out, "\n");
    }
}

static void add_status(struct buffer *out, const cJSON *reply)
{
    add(out, reply, "Scene:       {scene}");
    add(out, reply, cJSON_IsTrue(json_member(reply, "played")) ? " (sent with 'play')" : "");
    add(out, reply, cJSON_IsTrue(json_member(reply, "paused")) ? " (paused)\n" : "\n");
    add(out, reply, "Playlist:    {playlist}");
    add(out, reply,
        cJSON_IsTrue(json_member(reply, "looping")) ? "\n" : " (held; 'loop' resumes it)\n");
    add(out, reply, "Date:        {date}");
    add(out, reply,
        cJSON_IsTrue(json_member(reply, "date_chosen")) ? " (chosen; 'date now' goes back)\n"
                                                        : "\n");
    add(out, reply, "Location:    {location} ({location_note})\n");
    if (cJSON_IsString(json_member(reply, "time_zone")))
        add(out, reply, "Time zone:   {time_zone}\n");
    if (cJSON_IsObject(json_member(reply, "weather")))
        add_weather_line(out, json_member(reply, "weather"));
    add_lighting(out, reply);
    const cJSON *tv;
    cJSON_ArrayForEach(tv, json_member(reply, "tvs"))
    {
        add(out, tv, "TV:          on {adapter}, power {power}, input {input}\n");
    }
    add(out, reply, "Frames:      {frames}, now {fps} a second\n");
    const cJSON *output;
    cJSON_ArrayForEach(output, json_member(reply, "outputs"))
    {
        if (!cJSON_IsString(json_member(output, "mode"))) {
            add(out, output, "Output:      {name} is ");
            add(out, output,
                cJSON_IsTrue(json_member(output, "connected")) ? "off\n" : "not connected\n");
            continue;
        }
        add(out, output,
            "Output:      {name} at {mode}, drawn at {render_size}, scaler {scaler}, "
            "{late_frames} late frames\n");
        if (cJSON_IsString(json_member(output, "overlay_size"))) {
            add(out, output, "Overlay:     {overlay_size}, blended by ");
            add(out, output,
                cJSON_IsTrue(json_member(output, "planes")) ? "the display (planes)\n"
                                                            : "the GPU (gl)\n");
        }
    }
    add(out, reply, "Renderer:    {renderer}\n");
    if (cJSON_IsNumber(json_member(reply, "temperature")))
        add(out, reply, "Temperature: {temperature} C\n");
    const cJSON *warning;
    cJSON_ArrayForEach(warning, json_member(reply, "warnings"))
    {
        buffer_printf(out, "Warning:     ");
        add_value(out, warning);
        buffer_printf(out, "\n");
    }
    if (json_first_item(reply, "overruled"))
        add(out, reply,
            "Overruled:   {overruled} (in moonpane.conf, by 'config set'; 'config reset KEY' goes "
            "back)\n");
    if (cJSON_IsString(json_member(reply, "last_error")))
        buffer_printf(out, "Last error:  %s\n", json_text(reply, "last_error"));
}

static void add_scenes(struct buffer *out, const cJSON *reply)
{
    const cJSON *scene;
    const cJSON *parameter;
    cJSON_ArrayForEach(scene, json_member(reply, "scenes"))
    {
        buffer_printf(out, "%-15s ", json_text(scene, "name"));
        add(out, scene, json_member(scene, "error") ? "broken: {error}" : "{description}");
        const cJSON *parameters = json_member(scene, "parameters");
        cJSON_ArrayForEach(parameter, parameters)
        {
            add(out, parameter, parameter == parameters->child ? "\n                  " : ", ");
            add(out, parameter, "{name}");
        }
        buffer_printf(out, "\n");
    }
}

static void add_values(struct buffer *out, const cJSON *reply)
{
    if (json_member(reply, "value")) {
        add(out, reply, "{value}\n");
        return;
    }
    const cJSON *parameter;
    if (!cJSON_GetArraySize(json_member(reply, "parameters")))
        add(out, reply, "{scene} has no parameters\n");
    cJSON_ArrayForEach(parameter, json_member(reply, "parameters"))
    {
        size_t start = out->length;
        add(out, parameter, "{name} = {value}");
        buffer_printf(out, "%*s", MAX(1, 24 - (int)(out->length - start)), "");
        add(out, parameter, "{help} (");
        if (json_member(parameter, "min"))
            add(out, parameter,
                json_member(parameter, "choices") ? "{min} to {max}, " : "{min} to {max}");
        if (json_member(parameter, "choices"))
            add(out, parameter, "{choices}");
        else if (!json_member(parameter, "min"))
            add(out, parameter, "{type}");
        add(out, parameter,
            json_member(parameter, "from_weather") ? "); the weather makes it {from_weather}\n"
                                                   : ")\n");
    }
}

static void add_pairing(struct buffer *out, const cJSON *reply)
{
    const char *code = json_text(reply, "code");
    if (*code)
        buffer_printf(out,
                      "%.3s %s\nOpen moonpane's page on the phone, and type this code within %.0f "
                      "minutes.\n",
                      code, code + strnlen(code, 3), json_number(reply, "seconds") / 60);
    else if (json_member(reply, "seconds"))
        add(out, reply, "A code is on the screen for {seconds} seconds.\n");
}

static void add_setting(struct buffer *out, const cJSON *setting)
{
    add(out, setting, "{key} =");
    if (json_member(setting, "hidden"))
        add(out, setting, " (a path, which only the file shows)");
    else if (*json_text(setting, "value"))
        add(out, setting, " {value}");
}

static void add_settings(struct buffer *out, const cJSON *reply)
{
    const cJSON *setting;
    cJSON_ArrayForEach(setting, json_member(reply, "settings"))
    {
        const char *source = json_text(setting, "source");
        bool is_tried =
            name_equal(json_text(json_member(reply, "trial"), "key"), json_text(setting, "key"));
        add_setting(out, setting);
        if (is_tried || !name_equal(source, "default"))
            buffer_printf(out, "  [%s]", is_tried ? "on trial" : source);
        if (json_member(setting, "overruled_on"))
            add(out, setting, "  [not on {overruled_on}]");
        add(out, setting, "\n    {help}");
        if (name_equal(json_text(setting, "type"), "choice"))
            add(out, setting, " ({choices})");
        else if (name_equal(json_text(setting, "type"), "number"))
            add(out, setting,
                json_member(setting, "choices") ? " ({min} to {max}, or {choices})"
                                                : " ({min} to {max})");
        buffer_printf(out, "\n");
    }
}

static void add_places(struct buffer *out, const cJSON *reply)
{
    const cJSON *place;
    if (!json_first_item(reply, "places"))
        buffer_printf(out,
                      "No town matches. Small ones are missing, so try a larger one nearby.\n");
    cJSON_ArrayForEach(place, json_member(reply, "places"))
    {
        bool is_town = cJSON_IsNumber(json_member(place, "population"));
        add(out, place, is_town ? "{name}\n    {population} people" : "{name}\n    {town}");
        add(out, place,
            cJSON_IsString(json_member(place, "time_zone")) ? ", time zone {time_zone}\n" : "\n");
    }
}

static void add_landscapes(struct buffer *out, const cJSON *landscape)
{
    const cJSON *choice;
    cJSON_ArrayForEach(choice, json_member(landscape, "choices"))
    {
        bool is_chosen = name_equal(json_text(choice, "name"), json_text(landscape, "name"));
        add(out, choice, is_chosen ? "* {name} ({origin})" : "  {name} ({origin})");
        bool has_bearing = is_chosen && cJSON_IsNumber(json_member(landscape, "facing"));
        add(out, landscape, has_bearing ? ", facing {facing}\n" : "\n");
    }
}

static void flush(struct buffer *out)
{
    if (out->length) {
        text_make_plain(out->data);
        fputs(out->data, stdout);
    }
    buffer_finish(out);
}

void print_reply(enum command_id command, const cJSON *reply)
{
    struct buffer out = {0};
    if (command == COMMAND_STATUS)
        add_status(&out, reply);
    else if (command == COMMAND_LIST)
        add_scenes(&out, reply);
    else if (command == COMMAND_GET)
        add_values(&out, reply);
    else if (command == COMMAND_LANDSCAPE)
        add_landscapes(&out, json_member(reply, "landscape"));
    else if (command == COMMAND_PLACES)
        add_places(&out, reply);
    else if (command == COMMAND_WEATHER)
        add_weather(&out, reply);
    else if (command == COMMAND_PAIR)
        add_pairing(&out, reply);
    else if (command == COMMAND_NEXT || command == COMMAND_PREV)
        add(&out, reply, "{scene}\n");
    flush(&out);
}

void print_config_reply(const char *verb, const cJSON *reply)
{
    struct buffer out = {0};
    if (!json_member(reply, "value")) {
        add_settings(&out, reply);
    } else if (name_equal(verb, "get")) {
        add(&out, reply, "{value}\n");
    } else {
        add_setting(&out, json_first_item(reply, "settings"));
        buffer_printf(&out, "\n");
    }
    if (name_equal(verb, "try"))
        add(&out, json_member(reply, "trial"),
            "Run 'moonpanectl config keep' within {seconds} seconds, or it is undone.\n");
    flush(&out);
}

void print_event(const cJSON *event)
{
    struct buffer out = {0};
    add(&out, event, "{event}");
    const cJSON *item;
    cJSON_ArrayForEach(item, event)
    {
        if (item != json_member(event, "event")) {
            buffer_printf(&out, " ");
            add_value(&out, item);
        }
    }
    buffer_printf(&out, "\n");
    flush(&out);
}
