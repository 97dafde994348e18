#include "daemon/requests.h"

#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "calendar/date.h"
#include "daemon/config_requests.h"
#include "daemon/landscapes.h"
#include "daemon/places_report.h"
#include "daemon/scene_reports.h"
#include "daemon/status.h"
#include "loader/scene_file.h"
#include "schedule/brightness_request.h"
#include "state/crash_note.h"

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

static void answer(const struct requests *parts, const struct request *request, cJSON *reply,
                   const struct error *error)
{
    if (reply)
        server_reply(parts->server, request->client, reply);
    else
        server_refuse(parts->server, request->client, error->text);
}

/* The player replies, now or when the outcome is known. */
static void pass_on(const struct requests *parts, const struct request *request,
                    struct player_event event)
{
    event.request = request->client;
    dispatch(parts->dispatcher, event);
}

/* For moonpanectl, which has to find a scene's files as the daemon would. */
static void add_scene_folders(cJSON *reply, const struct strings *folders)
{
    struct strings paths = {0};
    for (int i = 0; i < folders->count; i++) {
        AUTO_FREE char *real = realpath(folders->items[i], NULL);
        if (!staging_prefix_length(folders->items[i])) /* whose path no client is told */
            strings_add(&paths, real ? real : folders->items[i]);
    }
    json_add_strings(reply, "scene_folders", &paths);
    strings_finish(&paths);
}

cJSON *requests_status(const void *context)
{
    const struct requests *parts = context;
    cJSON *reply = report_status(parts->player, parts->scheduler, parts->power, parts->outputs,
                                 parts->events->last_error);
    weather_handler_add_to_status(parts->weather, reply);
    landscapes_add_report(parts->player, reply);
    struct store *stores[] = {parts->dispatcher->store, &parts->config->store};
    for (int i = 0; i < COUNT(stores); i++) {
        const char *unsaved = store_warning(stores[i]);
        if (unsaved)
            cJSON_AddItemToArray(cJSON_GetObjectItem(reply, "warnings"),
                                 cJSON_CreateString(unsaved));
    }
    report_overruled(&parts->config->saved, reply);
    return reply;
}

static void on_status(const struct requests *parts, const struct request *request)
{
    cJSON *reply = requests_status(parts);
    add_scene_folders(reply, &parts->folders->scenes);
    answer(parts, request, reply, NULL);
}

static void on_list(const struct requests *parts, const struct request *request)
{
    answer(parts, request, report_scenes(&parts->player->catalogue), NULL);
}

static void on_scene(const struct requests *parts, const struct request *request)
{
    pass_on(parts, request, (struct player_event){EVENT_HOLD, .name = request->arguments[0]});
}

static void on_step(const struct requests *parts, const struct request *request)
{
    int direction = request->command == COMMAND_NEXT ? 1 : -1;
    pass_on(parts, request, (struct player_event){EVENT_STEP, .direction = direction});
}

static struct strings names_to_loop(const struct catalogue *catalogue,
                                    const struct request *request)
{
    struct strings names = {0};
    for (int i = 0; i < request->count; i++)
        catalogue_split_names(catalogue, request->arguments[i], &names);
    return names;
}

static void on_loop(const struct requests *parts, const struct request *request)
{
    struct strings names = names_to_loop(&parts->player->catalogue, request);
    pass_on(parts, request, (struct player_event){EVENT_LOOP, .names = &names});
    strings_finish(&names);
}

static void on_pause(const struct requests *parts, const struct request *request)
{
    bool paused = request->command == COMMAND_PAUSE;
    timer_stop(parts->pause_timer);
    pass_on(parts, request, (struct player_event){EVENT_PAUSE, .paused = paused});
}

static void on_set(const struct requests *parts, const struct request *request)
{
    struct buffer value = join_arguments(request, 1); /* a colour may be three words */
    pass_on(parts, request,
            (struct player_event){EVENT_SET, .setting = {request->arguments[0], value.data}});
    buffer_finish(&value);
}

static void on_get(const struct requests *parts, const struct request *request)
{
    struct error error = {NO_SCENE_MESSAGE};
    const struct playback *playing = player_playing(parts->player);
    answer(parts, request,
           playing ? report_values(parts->player, first_argument(request), &error) : NULL, &error);
}

static void on_reset(const struct requests *parts, const struct request *request)
{
    pass_on(parts, request,
            (struct player_event){EVENT_SET, .setting = {first_argument(request), NULL}});
}

static void on_landscape(const struct requests *parts, const struct request *request)
{
    struct error error;
    const char *bearing = request->count > 1 ? request->arguments[1] : NULL;
    if (!request->count && landscapes_names(parts->player, &error)) {
        cJSON *reply = reply_create();
        landscapes_add_report(parts->player, reply);
        answer(parts, request, reply, NULL);
    } else if (!request->count ||
               !landscapes_choose(parts->dispatcher, request->client, request->arguments[0],
                                  bearing, false, &error)) {
        answer(parts, request, NULL, &error);
    }
}

static void on_brightness(const struct requests *parts, const struct request *request)
{
    struct error error;
    double before = parts->power->light.brightness;
    double brightness;
    if (!brightness_request_parse(request->arguments[0], parts->scheduler->level, &brightness,
                                  &error)) {
        answer(parts, request, NULL, &error);
        return;
    }
    scheduler_choose_brightness(parts->scheduler, brightness);
    if (parts->power->light.brightness == before) /* the command always has its event */
        power_announce_brightness(parts->power);
    answer(parts, request, reply_create(), NULL);
}

static void on_power(const struct requests *parts, const struct request *request)
{
    struct error error;
    struct power_request asked;
    AUTO_FREE char *length = join_arguments(request, 1).data;
    if (!power_request_parse(request->arguments[0], length, &asked, &error)) {
        answer(parts, request, NULL, &error);
        return;
    }
    scheduler_choose_power(parts->scheduler, asked);
    /* A timed request is probably from a motion sensor, and must not switch the TV's input. */
    if (asked.choice != POWER_SCHEDULED && asked.on && asked.seconds == 0)
        power_take_over_tv(parts->power);
    answer(parts, request, reply_create(), NULL);
}

static void on_sleep(const struct requests *parts, const struct request *request)
{
    struct error error;
    double seconds;
    AUTO_FREE char *length = join_arguments(request, 0).data;
    bool ok = sleep_request_parse(length, &seconds, &error) &&
              scheduler_sleep(parts->scheduler, seconds, &error);
    answer(parts, request, ok ? reply_create() : NULL, &error);
}

static void on_date(const struct requests *parts, const struct request *request)
{
    struct buffer text = join_arguments(request, 0); /* the time and the zone may stand apart */
    struct error error;
    double date;
    if (parse_date(text.data, &date, &error)) {
        bool is_chosen = !name_equal(text.data, "now");
        pass_on(parts, request, (struct player_event){EVENT_DATE, .date = {date, is_chosen}});
    } else {
        answer(parts, request, NULL, &error);
    }
    buffer_finish(&text);
}

static void on_places(const struct requests *parts, const struct request *request)
{
    AUTO_FREE char *text = join_arguments(request, 0).data;
    struct error error;
    answer(parts, request, report_places(text, &error), &error);
}

static void on_weather(const struct requests *parts, const struct request *request)
{
    AUTO_FREE char *words = join_arguments(request, 0).data;
    struct error error;
    answer(parts, request, weather_handler_request(parts->weather, words ? words : "", &error),
           &error);
}

static void on_pair(const struct requests *parts, const struct request *request)
{
    struct error error;
    answer(parts, request, pairing_handler_request(parts->pairing, request, &error), &error);
}

static void on_card(const struct requests *parts, const struct request *request)
{
    struct error error;
    bool ok = card_handler_request(parts->cards, request, &error);
    answer(parts, request, ok ? reply_create() : NULL, &error);
}

/* NULL if the request asks for no picture. */
static struct screenshot *screenshot_for(struct screens *screens, const struct request *request)
{
    if (request->command == COMMAND_PREVIEW)
        return &screens->preview;
    return request->command == COMMAND_SCREENSHOT ? &screens->screenshot : NULL;
}

static void on_screenshot(const struct requests *parts, const struct request *request)
{
    struct screens *screens = parts->screens;
    if (screens->count)
        screenshot_start(screenshot_for(screens, request), screens->items[0], request->client);
    else
        server_refuse(parts->server, request->client, output_manager_why_dark(parts->outputs));
}

/* Takes the scene over. */
static void play_or_refuse(const struct requests *parts, const struct request *request,
                           struct scene *scene, const struct error *error)
{
    if (scene)
        pass_on(parts, request, (struct player_event){EVENT_PLAY, .scene = scene});
    else
        answer(parts, request, NULL, error);
    scene_unref(scene);
}

static void on_play(const struct requests *parts, const struct request *request)
{
    AUTO_FREE char *given = join_arguments(request, 1).data;
    const char *name = given ? given : "shader";
    struct error error;
    AUTO_FREE char *text = scene_decode_text(name, request->body, &error);
    crash_note_mute(true);
    struct scene *scene = text ? scene_from_text(name, text, parts->folders, &error) : NULL;
    crash_note_mute(false);
    play_or_refuse(parts, request, scene, &error);
}

static void on_bundle(const struct requests *parts, const struct request *request)
{
    struct error error;
    AUTO_FREE char *path = bundle_scene_path(request->bundle, &error);
    struct folders folders = *parts->folders;
    folders.sent = request->bundle->files;
    crash_note_mute(true);
    struct scene *scene = path ? scene_load(path, &folders, &error) : NULL;
    crash_note_mute(false);
    play_or_refuse(parts, request, scene, &error);
}

static void on_config(const struct requests *parts, const struct request *request)
{
    config_request_handle(parts->config, parts->outputs->backend, request);
}

static void on_add(const struct requests *parts, const struct request *request)
{
    AUTO_FREE char *name = join_arguments(request, 1).data;
    struct error error;
    if (!added_handler_add(parts->added, request, name ? name : "", &error))
        answer(parts, request, NULL, &error);
}

static void on_add_landscape(const struct requests *parts, const struct request *request)
{
    struct error error;
    if (!added_handler_add_landscape(parts->added, request, &error))
        answer(parts, request, NULL, &error);
}

static void on_draw(const struct requests *parts, const struct request *request)
{
    struct error error;
    if (!added_handler_draw(parts->added, request, &error))
        answer(parts, request, NULL, &error);
}

static void on_remove(const struct requests *parts, const struct request *request)
{
    AUTO_FREE char *name = join_arguments(request, 0).data;
    struct error error;
    if (!added_handler_remove(parts->added, request, name ? name : "", &error))
        answer(parts, request, NULL, &error);
}

static void on_reload(const struct requests *parts, const struct request *request)
{
    reloader_reload(parts->reloader, request->client);
}

static void on_watch(const struct requests *parts, const struct request *request)
{
    announcer_start(parts->dispatcher->announcer);
    server_subscribe(parts->server, request->client);
    answer(parts, request, reply_create(), NULL);
}

/* How long a request is queued behind a change of scene that is under way. */
enum queueing { NEVER_WAITS, WAITS_UNLESS_SLOW, WAITS };

static const struct {
    void (*handle)(const struct requests *parts, const struct request *request);
    enum queueing queueing;
} handlers[COMMAND_COUNT] = {
    [COMMAND_STATUS] = {on_status, NEVER_WAITS},
    [COMMAND_LIST] = {on_list, NEVER_WAITS},
    [COMMAND_SCENE] = {on_scene, WAITS_UNLESS_SLOW},
    [COMMAND_NEXT] = {on_step, WAITS_UNLESS_SLOW},
    [COMMAND_PREV] = {on_step, WAITS_UNLESS_SLOW},
    [COMMAND_LOOP] = {on_loop, WAITS_UNLESS_SLOW},
    [COMMAND_PAUSE] = {on_pause, NEVER_WAITS},
    [COMMAND_RESUME] = {on_pause, NEVER_WAITS},
    [COMMAND_SET] = {on_set, WAITS},
    [COMMAND_GET] = {on_get, NEVER_WAITS},
    [COMMAND_RESET] = {on_reset, WAITS},
    [COMMAND_LANDSCAPE] = {on_landscape, WAITS},
    [COMMAND_BRIGHTNESS] = {on_brightness, NEVER_WAITS},
    [COMMAND_POWER] = {on_power, NEVER_WAITS},
    [COMMAND_SLEEP] = {on_sleep, NEVER_WAITS},
    [COMMAND_DATE] = {on_date, WAITS},
    [COMMAND_PLACES] = {on_places, NEVER_WAITS},
    [COMMAND_WEATHER] = {on_weather, NEVER_WAITS},
    [COMMAND_SCREENSHOT] = {on_screenshot, WAITS_UNLESS_SLOW},
    [COMMAND_PREVIEW] = {on_screenshot, NEVER_WAITS},
    [COMMAND_PAIR] = {on_pair, NEVER_WAITS},
    [COMMAND_CARD] = {on_card, NEVER_WAITS},
    [COMMAND_PLAY] = {on_play, WAITS_UNLESS_SLOW},
    [COMMAND_ADD] = {on_add, WAITS_UNLESS_SLOW},
    [COMMAND_REMOVE] = {on_remove, NEVER_WAITS},
    [COMMAND_CONFIG] = {on_config, NEVER_WAITS},
    [COMMAND_RELOAD] = {on_reload, NEVER_WAITS},
    [COMMAND_WATCH] = {on_watch, NEVER_WAITS},
    [COMMAND_BUNDLE] = {on_bundle, WAITS_UNLESS_SLOW},
    [COMMAND_ADD_LANDSCAPE] = {on_add_landscape, NEVER_WAITS},
    [COMMAND_CUT] = {on_draw, NEVER_WAITS},
    [COMMAND_THUMBNAIL] = {on_draw, NEVER_WAITS},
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
    struct strings names = names_to_loop(catalogue, request);
    bool all_usable = true;
    for (int i = 0; i < names.count; i++)
        all_usable &= is_usable(catalogue, names.items[i]);
    strings_finish(&names);
    return !all_usable;
}

/* This makes the second command see the result of the first, in `systemctl reload moonpane;
 * moonpanectl list` and in `cp a.frag scenes; moonpanectl scene a`. */
static bool waits_for_files(const struct requests *parts, const struct request *request)
{
    struct reloader *reloader = parts->reloader;
    enum command_id command = request->command;
    bool is_for_added = command == COMMAND_ADD || command == COMMAND_REMOVE ||
                        command == COMMAND_THUMBNAIL || command_takes_picture(command);
    return reloader_has_pending_reload(reloader, request->asked_at) ||
           (is_for_added && added_handler_is_busy(parts->added)) ||
           (reloader_may_have_missed(reloader, request->asked_at) &&
            (is_for_added || command == COMMAND_LANDSCAPE ||
             names_unusable_scene(&parts->player->catalogue, request))) ||
           (command == COMMAND_RELOAD && reloader_has_queued_client(reloader));
}

static bool waits_for_picture(const struct requests *parts, const struct request *request)
{
    enum queueing queueing = handlers[request->command].queueing;
    bool waits =
        queueing == WAITS || (queueing == WAITS_UNLESS_SLOW && !player_load_is_slow(parts->player));
    const struct screenshot *screenshot = screenshot_for(parts->screens, request);
    return (waits && player_is_busy(parts->player)) ||
           (screenshot && screenshot_is_begun(screenshot));
}

/* A change of scene that came after a new playlist must not be ended by it. */
static bool waits_for_settings(const struct requests *parts, const struct request *request)
{
    if (request->command == COMMAND_CONFIG)
        return config_request_must_wait(parts->config, request);
    return handlers[request->command].queueing != NEVER_WAITS &&
           live_config_is_changing(parts->config);
}

bool requests_handle(void *context, const struct request *request)
{
    const struct requests *parts = context;
    if (waits_for_files(parts, request))
        return false;
    /* Catching up with the clock may light a screen, and so make the player busy. */
    scheduler_check(parts->scheduler);
    if (!commands[request->command].only_asks)
        screens_wake(parts->screens);
    if (waits_for_picture(parts, request) || waits_for_settings(parts, request))
        return false;
    handlers[request->command].handle(parts, request);
    /* Even after a question, since the answer may hold a change that is soon undone. */
    announcer_compare_soon(parts->dispatcher->announcer);
    return true;
}
