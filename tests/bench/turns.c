/* turns RATE SCENE...: counts the processor's work in each turn of the daemon's loop, on one of the
 * Pi's drivers (tests/rigs/videocore --count). The clock moves on by a second for each RATE
 * instructions. Each of these built-in scenes is started on a dark screen, and is then loaded
 * behind another and put through all that a screen can do to it, each time from empty caches. One
 * that has a variant for weather goes through the same in METER_WEATHER. Each step prints a line of
 * JSON. */
#include <stdlib.h>
#include <string.h>

#include "../rigs/instruction_counter.h"
#include "base/clock.h"
#include "base/json.h"
#include "base/parse.h"
#include "loader/fingerprint.h"
#include "turns_watch.h"

enum { CLIENT = 1, SMALLER_OVERLAY = 2, SMALLER_PICTURE = 5 }; /* the last two are the governor's */

/* Seconds. The first is enough for a slow pass to be redrawn and eased in. */
static const double WHOLE_CYCLE = 12, MOMENT = 0.5, LONGEST_STEP = 600;

static double rate;
static double program_start; /* the seconds that only a new process takes */
static struct play play;
static struct gbm_output output;
static struct weather weather; /* that the player has been told of */
static char *subject;          /* the scene that is being counted */

double processor_seconds(void)
{
    return (double)instructions_counted() / rate;
}

static bool is_changing(void)
{
    return player_is_changing(&play.player);
}

static bool is_loading(void)
{
    return player_is_loading(&play.player);
}

static bool is_dark(void)
{
    return !play.screen->frames;
}

static bool awaits_card(void)
{
    return caption_texture_awaits_card(&play.screen->compositor.caption, play.screens.host.caption);
}

static bool is_taking_screenshot(void)
{
    return play.screens.screenshot.client_count || play.screens.preview.client_count;
}

/* Returns false if no turn comes before this time. */
static bool take_turn(double until)
{
    struct turn turn = virtual_time_step(until);
    if (turn.timer)
        watch_turn(turn);
    return turn.timer;
}

static void run_for(double seconds)
{
    for (double end = clock_monotonic() + seconds; take_turn(end);)
        continue;
}

static void run_while(bool (*goes_on)(void))
{
    for (double end = clock_monotonic() + LONGEST_STEP; goes_on();)
        if (!take_turn(end))
            play_give_up("a step does not end");
}

static cJSON *describe(const char *step)
{
    cJSON *result = cJSON_CreateObject();
    cJSON_AddStringToObject(result, "scene", subject);
    cJSON_AddBoolToObject(result, "in_weather",
                          memchr(weather.has, true, sizeof weather.has) != NULL);
    cJSON_AddStringToObject(result, "step", step);
    watch_take(result);
    return result;
}

static void print(cJSON *result)
{
    json_print(result);
    fflush(stdout);
    cJSON_Delete(result);
}

/* Each of these is an event on the loop. */

static void light(void *scene)
{
    struct error error;
    char *name = scene;
    play_begin(&play, &(struct strings){&name, 1}, INFINITY, &weather);
    if (!gbm_output_open(&output, &error))
        play_give_up(error.text);
    play_light(&play, &output.output);
}

static void tell_player(void *event)
{
    screens_wake(&play.screens);
    play_deliver(&play, *(struct player_event *)event);
}

static void set_planes(void *planes)
{
    screens_wake(&play.screens);
    play.screen->config.planes = *(bool *)planes;
}

static void set_level(void *level)
{
    struct governor *governor = &play.screen->throttle.governor;
    screens_wake(&play.screens);
    level_control_set(&governor->steady[governor->kind], *(int *)level);
}

/* A reload does this for every scene, each in a turn of its own. */
static void reread_files(void *unused)
{
    fingerprint_of_scene(play.player.show.current->scene);
}

static void take_screenshot(void *screenshot)
{
    screenshot_start(screenshot, play.screen, CLIENT);
}

static void set_card(void *card)
{
    screens_set_card(&play.screens, CENTRE_CARD, card);
}

/* Plays on until all that the event has begun is over, and for at least these seconds. */
static void step(const char *name, void (*event)(void *), void *context, double seconds)
{
    watch_turn(virtual_time_turn(event, context));
    run_for(seconds);
    run_while(is_changing);
    run_while(is_taking_screenshot);
    run_while(awaits_card);
    run_for(MOMENT);
    print(describe(name));
}

static void dim(const char *name, double brightness, double seconds)
{
    step(name, tell_player,
         &(struct player_event){EVENT_BRIGHTNESS, .brightness = {brightness, true}}, seconds);
}

/* With no request, it loads at the pace of the playlist. */
static void hold(const char *name, const char *scene, request_id request)
{
    step(name, tell_player, &(struct player_event){EVENT_HOLD, request, .name = scene}, 0);
}

/* The minutes over which the values ease are left out. */
static void change_weather(const char *name, struct weather to)
{
    weather = to;
    play_deliver(&play, (struct player_event){EVENT_WEATHER, .weather = &weather});
    weather_ease_settle(&play.player.show.conditions.weather);
    step(name, tell_player, &(struct player_event){EVENT_WEATHER, .weather = &weather}, MOMENT);
}

static void resize(const char *name)
{
    step(name, set_level, &(int){SMALLER_OVERLAY}, 0);
    step(name, set_level, &(int){SMALLER_PICTURE}, 0);
    step(name, set_level, &(int){0}, 0);
}

static void show_card(const char *name)
{
    static struct card card = {
        "http://moonpane.local/#pair=123456",
        {"Pair a phone", "123 456", "Scan, or type this code at", "moonpane.local"}};
    step(name, set_card, &card, 0);
    step(name, set_card, NULL, 0);
}

/* It ends as it began, on planes and undimmed. */
static void put_through_paces(void)
{
    const struct scene *scene = play.player.show.current->scene;
    double cycle = scene->pass_count > 1 ? WHOLE_CYCLE : MOMENT;
    step("playing", set_planes, &(bool){true}, cycle);
    step("a preview", take_screenshot, &play.screens.preview, 0);
    step("a screenshot", take_screenshot, &play.screens.screenshot, 0);
    resize("changing scale");
    step("playing in GL", set_planes, &(bool){false}, cycle);
    dim("dimming in GL", 0.5, 0);
    resize("changing scale in GL, dimmed");
    step("playing dimmed", set_planes, &(bool){true}, cycle);
    dim("undimming", 1, 0);
}

/* The scenes are read and the screen is lit before the loop begins, so that is no turn. */
static cJSON *start(char *scene)
{
    watch_begin(&play, &output);
    struct turn turn = virtual_time_turn(light, scene);
    double began_at = turn.began_at - program_start;
    run_while(is_dark);
    double first_picture = output.flip_at;
    run_while(is_loading);
    double full_scene = fmax(first_picture, clock_monotonic());
    run_while(is_changing);
    cJSON *result = describe("starting");
    cJSON_AddStringToObject(result, "renderer", (const char *)glGetString(GL_RENDERER));
    cJSON_AddNumberToObject(result, "lighting", turn.ended_at - turn.began_at);
    cJSON_AddNumberToObject(result, "first_picture", first_picture - began_at);
    cJSON_AddNumberToObject(result, "full_scene", full_scene - began_at);
    return result;
}

static void count_scene(void)
{
    char *other = strcmp(subject, "shapes") ? "shapes" : "squircles"; /* light, and never still */
    weather = (struct weather){0};
    print(start(subject));
    bool has_weather_variant = play.player.show.current->scene->has_weather_variant;
    play_end(&play);

    cJSON_Delete(start(other));
    hold("loading", subject, NO_REQUEST);
    put_through_paces();
    if (!strcmp(subject, "moon")) /* it is the same over any scene, and slow to emulate */
        show_card("a card");
    step("rereading its files", reread_files, NULL, 0);
    if (has_weather_variant) {
        change_weather("weather arriving", play_weather());
        put_through_paces();
        change_weather("weather leaving", (struct weather){0});
    }
    dim("dimming", 0.5, 0);
    hold("leaving, dimmed", other, CLIENT);
    hold("loading on request, dimmed", subject, CLIENT);
    play_end(&play);

    if (has_weather_variant) {
        weather = play_weather();
        print(start(subject));
        play_end(&play);
    }
}

int main(int argc, char **argv)
{
    struct error error = {"usage: turns RATE SCENE..."};
    if (argc < 3 || !parse_number(argv[1], 1, 1e12, &rate, &error))
        play_give_up(error.text);
    if (!instructions_counted())
        play_give_up("nothing counts the instructions; run it with tests/rigs/videocore --count");

    /* This device keeps Mesa's libraries loaded. Each start is charged for that, and for main's. */
    struct gbm_output first;
    if (!gbm_output_open(&first, &error))
        play_give_up(error.text);
    program_start = processor_seconds();
    swapchain_finish(&first.chains[SURFACE_PRIMARY]);
    egl_close(&first.egl);

    for (int i = 2; i < argc; i++) {
        subject = argv[i];
        count_scene();
    }
    return EXIT_SUCCESS;
}
