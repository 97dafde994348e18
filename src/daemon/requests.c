#include "daemon/requests.h"

#include "base/memory.h"
#include "base/parse.h"
#include "base/text.h"
#include "daemon/change.h"
#include "daemon/choices.h"
#include "daemon/daemon.h"
#include "daemon/quarantine.h"
#include "daemon/reports.h"
#include "scene/loader.h"
#include "sky/date.h"
#include "sky/json.h"

static const char *first_argument(const struct request *request)
{
    return request->count ? request->arguments[0] : NULL;
}

static struct buffer join_arguments(const struct request *request, int first)
{
    struct buffer text = {0};
    for (int i = first; i < request->count; i++)
        buffer_printf(&text, "%s%s", i > first ? " " : "", request->arguments[i]);
    return text;
}

static void answer(struct daemon *daemon, const struct request *request, cJSON *reply,
                   const struct error *error)
{
    if (reply)
        server_reply(&daemon->server, request->client, reply);
    else
        server_refuse(&daemon->server, request->client, error->text);
}

static void on_status(struct daemon *daemon, const struct request *request)
{
    answer(daemon, request, report_status(daemon), NULL);
}

static void on_list(struct daemon *daemon, const struct request *request)
{
    answer(daemon, request, report_scenes(&daemon->catalogue), NULL);
}

static void on_scene(struct daemon *daemon, const struct request *request)
{
    director_hold(&daemon->director, request->arguments[0], request->client);
}

static void on_step(struct daemon *daemon, const struct request *request)
{
    change_step(&daemon->director, request->command == COMMAND_NEXT ? 1 : -1, request->client);
}

static struct strings names_to_loop(const struct request *request)
{
    struct strings names = {0};
    for (int i = 0; i < request->count; i++)
        strings_split(&names, request->arguments[i], ",");
    return names;
}

static void on_loop(struct daemon *daemon, const struct request *request)
{
    struct strings names = names_to_loop(request);
    director_loop(&daemon->director, &names, request->client);
    strings_finish(&names);
}

static void on_pause(struct daemon *daemon, const struct request *request)
{
    bool paused = request->command == COMMAND_PAUSE;
    if (paused != daemon->director.show.paused) {
        daemon->director.show.paused = paused;
        cJSON *event = event_create("pause");
        cJSON_AddBoolToObject(event, "paused", paused);
        events_send(&daemon->events, event);
    }
    answer(daemon, request, reply_create(), NULL);
}

static void on_set(struct daemon *daemon, const struct request *request)
{
    struct buffer value = join_arguments(request, 1); /* a colour may be three words */
    director_set(&daemon->director, request->arguments[0], value.data, request->client);
    buffer_finish(&value);
}

static void on_get(struct daemon *daemon, const struct request *request)
{
    struct error error = {"no scene is showing; choose one with 'scene NAME'"};
    const struct playback *playing = director_playing(&daemon->director);
    answer(daemon, request,
           playing ? report_values(playing, first_argument(request), &error) : NULL, &error);
}

static void on_reset(struct daemon *daemon, const struct request *request)
{
    director_set(&daemon->director, first_argument(request), NULL, request->client);
}

static void on_brightness(struct daemon *daemon, const struct request *request)
{
    struct error error;
    struct manual manual = daemon->timekeeper.lighting.manual;
    manual.has_brightness = !name_equal(request->arguments[0], "auto");
    if (manual.has_brightness &&
        !parse_percentage(request->arguments[0], &manual.light.brightness, &error)) {
        error_append(&error, ", or auto");
        answer(daemon, request, NULL, &error);
        return;
    }
    double before = daemon->timekeeper.power.light.brightness;
    timekeeper_choose(&daemon->timekeeper, manual);
    if (daemon->timekeeper.power.light.brightness == before) /* the command always has its event */
        power_announce_brightness(&daemon->timekeeper.power);
    answer(daemon, request, reply_create(), NULL);
}

static void on_power(struct daemon *daemon, const struct request *request)
{
    struct error error;
    struct manual manual = daemon->timekeeper.lighting.manual;
    manual.has_power = !name_equal(request->arguments[0], "auto");
    if (manual.has_power && !parse_switch(request->arguments[0], &manual.light.on, &error)) {
        error_set(&error, "'%s' is not on, off or auto", request->arguments[0]);
        answer(daemon, request, NULL, &error);
        return;
    }
    timekeeper_choose(&daemon->timekeeper, manual);
    answer(daemon, request, reply_create(), NULL);
}

static void on_date(struct daemon *daemon, const struct request *request)
{
    struct buffer text = join_arguments(request, 0); /* the time and the zone may stand apart */
    struct error error;
    double date;
    if (parse_date(text.data, &date, &error)) {
        bool is_chosen = !name_equal(text.data, "now");
        cJSON *event = event_create("date");
        json_add_date(event, "date", date);
        events_send(&daemon->events, event);
        director_set_date(&daemon->director, date, is_chosen, request->client);
    } else {
        answer(daemon, request, NULL, &error);
    }
    buffer_finish(&text);
}

static void on_screenshot(struct daemon *daemon, const struct request *request)
{
    screen_take_screenshot(&daemon->screen, request->client);
}

static void on_play(struct daemon *daemon, const struct request *request)
{
    AUTO_FREE char *given = join_arguments(request, 1).data;
    const char *name = given ? given : "shader";
    struct error error;
    AUTO_FREE char *text = text_decode(request->body->data, request->body->length, &error);
    if (!text)
        error_set(&error, "%s: %s", name, error.text);
    quarantine_suspect(NULL); /* the scene on the screen has no part in reading this one */
    struct scene *scene = text ? scene_from_text(name, text, &daemon->folders, &error) : NULL;
    if (scene)
        director_play(&daemon->director, scene, request->client);
    else
        answer(daemon, request, NULL, &error);
    scene_unref(scene);
}

static void on_reload(struct daemon *daemon, const struct request *request)
{
    reloader_reload(&daemon->reloader, request->client);
}

static void on_watch(struct daemon *daemon, const struct request *request)
{
    server_subscribe(&daemon->server, request->client);
    answer(daemon, request, reply_create(), NULL);
}

static const struct {
    void (*handle)(struct daemon *daemon, const struct request *request);
    bool waits_for_scene; /* for a change of scene that is under way */
} handlers[COMMAND_COUNT] = {
    [COMMAND_STATUS] = {on_status, false},
    [COMMAND_LIST] = {on_list, false},
    [COMMAND_SCENE] = {on_scene, true},
    [COMMAND_NEXT] = {on_step, true},
    [COMMAND_PREV] = {on_step, true},
    [COMMAND_LOOP] = {on_loop, true},
    [COMMAND_PAUSE] = {on_pause, false},
    [COMMAND_RESUME] = {on_pause, false},
    [COMMAND_SET] = {on_set, true},
    [COMMAND_GET] = {on_get, false},
    [COMMAND_RESET] = {on_reset, true},
    [COMMAND_BRIGHTNESS] = {on_brightness, false},
    [COMMAND_POWER] = {on_power, false},
    [COMMAND_DATE] = {on_date, true},
    [COMMAND_SCREENSHOT] = {on_screenshot, true},
    [COMMAND_PLAY] = {on_play, true},
    [COMMAND_RELOAD] = {on_reload, false},
    [COMMAND_WATCH] = {on_watch, false},
};

static bool is_usable(const struct catalogue *catalogue, const char *name)
{
    const struct catalogue_entry *entry = catalogue_entry_named(catalogue, name);
    return entry && !entry->error;
}

static bool names_unusable_scene(const struct catalogue *catalogue, const struct request *request)
{
    if (request->command != COMMAND_LOOP)
        return request->command == COMMAND_SCENE && !is_usable(catalogue, request->arguments[0]);
    struct strings names = names_to_loop(request);
    bool all_usable = true;
    for (int i = 0; i < names.count; i++)
        all_usable &= is_usable(catalogue, names.items[i]);
    strings_finish(&names);
    return !all_usable;
}

static bool must_wait(const struct daemon *daemon, const struct request *request)
{
    /* So `systemctl reload moonpane; moonpanectl list` and `cp a.frag scenes; moonpanectl scene a`
     * find what they have just done. */
    if (reloader_owes_reload(&daemon->reloader, request->asked_at) ||
        (reloader_may_have_missed(&daemon->reloader, request->asked_at) &&
         names_unusable_scene(&daemon->catalogue, request)))
        return true;
    if (handlers[request->command].waits_for_scene && director_is_busy(&daemon->director))
        return true;
    if (request->command == COMMAND_RELOAD)
        return reloader_has_client_in_line(&daemon->reloader);
    return request->command == COMMAND_SCREENSHOT &&
           screenshot_is_drawn(&daemon->screen.screenshot);
}

bool requests_handle(void *context, const struct request *request)
{
    struct daemon *daemon = context;
    if (must_wait(daemon, request))
        return false;
    timekeeper_check(&daemon->timekeeper);
    if (!commands[request->command].only_asks)
        screen_wake(&daemon->screen);
    handlers[request->command].handle(daemon, request);
    return true;
}
