/* The saved settings. The first line is settings.json, and each of the others is a request. What is
 * saved reads back, the path of a font is not told, and what is in force is what a restart gives.
 */
#include "fuzz.h"

#include <string.h>

#include "base/memory.h"
#include "daemon/config_requests.h"
#include "loader/scan.h"

static const char FILE_TEXT[] = "[display]\nfps = 20\n[output DSI-1]\nrotate = 90\n"
                                "[playlist]\nscenes = moon, gone\n[overlay]\nfont = /hush.ttf\n"
                                "[location]\nlatitude = 50\nlongitude = 4\n";

static struct player player;
static sd_event *loop;
static char *path;

static void start_once(void)
{
    static const char *const names[] = {"moonlit.frag", "clouds.frag", "moon.frag", "a, b #2.frag"};
    if (loop)
        return;
    for (int i = 0; i < COUNT(names); i++)
        free(fuzz_file(names[i], "", 0));
    catalogue_scan(&player.catalogue, fuzz_folders());
    path = fuzz_file("moonpane.conf", FILE_TEXT, strlen(FILE_TEXT));
    /* The search for the time zone's city would take most of the time. */
    setenv("TZ", "UTC0", 1);
    setenv("TZDIR", fuzz_folder(), 1);
    require(sd_event_new(&loop) >= 0);
}

static void apply(void *context, const struct config *old, const struct config_section *section)
{
}

static void retry(void *context)
{
}

static void require_same_after_restart(const struct live_config *live)
{
    AUTO_FREE char *stored = overrides_encode(&live->saved);
    struct overrides saved;
    require(is_utf8(stored) && overrides_decode(&saved, stored, &(bool){false}));
    struct config config;
    struct strings problems = {0};
    config_build(&config, FILE_TEXT, path, &player.catalogue, NULL, &saved, &problems);
    int count;
    const struct config_setting *settings = config_settings(&count);
    for (int i = 0; i < count; i++) {
        AUTO_FREE char *before = config_setting_value(&settings[i], live->config);
        AUTO_FREE char *after = config_setting_value(&settings[i], &config);
        require(!strcmp(before, after) || live->trial.setting == &settings[i]);
    }
    for (int i = 0; i < problems.count; i++)
        require_message(problems.items[i]);
    strings_finish(&problems);
    config_finish(&config);
    overrides_finish(&saved);
}

/* What is saved is the printed value, which must mean itself. */
static void require_in_force(const struct live_config *live, const struct config_setting *setting)
{
    const struct override *saved = overrides_find(&live->saved, setting->name);
    AUTO_FREE char *value = config_setting_value(setting, live->config);
    require(!saved || !strcmp(saved->value, value));
}

/* A search for fonts would take most of the time, so the clock's keys are not checked for them. */
static void set_unchecked(struct live_config *live, const struct config_setting *setting,
                          const char *typed)
{
    struct config draft;
    struct error error;
    if (live_config_draft(live, setting, typed, &draft, &error)) {
        AUTO_FREE char *value = config_setting_value(setting, &draft);
        live_config_change(live, setting, value, NO_CLIENT);
    } else {
        require_message(error.text);
    }
    config_finish(&draft);
}

static void ask(struct live_config *live, const char *line)
{
    struct strings words = {0};
    strings_split(&words, line, " \t");
    struct error error;
    const struct config_setting *named =
        words.count > 2 ? config_setting_find(words.items[1], &error) : NULL;
    struct request request = {.command = COMMAND_CONFIG, words.items, words.count};
    require(!config_request_must_wait(live, &request));
    if (named && named->section == &caption_section)
        set_unchecked(live, named, words.items[2]);
    else
        config_request_handle(live, &(struct backend){0}, &request);
    const struct config_setting *changed = live->change.setting;
    while (live_config_is_changing(live))
        require(sd_event_run(loop, UINT64_MAX) >= 0);
    if (changed)
        require_in_force(live, changed->whole);
    strings_finish(&words);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    start_once();
    AUTO_FREE char *text = fuzz_string(data, size);
    char *rest = text;
    static struct server server;
    struct events events = {.server = &server};
    struct config config = {.text = xstrdup(FILE_TEXT)};
    struct live_config live = {path, &config, &player, &events, apply, .retry = retry};
    bool is_newer;
    bool is_good = overrides_decode(&live.saved, strsep(&rest, "\n"), &is_newer);
    require(is_good ? !is_newer : !live.saved.count);
    /* As the store would have written it. */
    AUTO_FREE char *stored = overrides_encode(&live.saved);
    overrides_finish(&live.saved);
    require(overrides_decode(&live.saved, stored, &is_newer));
    live_config_start(&live, loop, NULL, &player.catalogue);
    while (rest)
        ask(&live, strsep(&rest, "\n"));
    require_same_after_restart(&live);

    cJSON *reply = report_settings(live_config_view(&live), NULL);
    AUTO_FREE char *told = cJSON_PrintUnformatted(reply);
    require(!strstr(told, "/hush") || memmem(data, size, "hush", strlen("hush")));
    cJSON_Delete(reply);
    live_config_finish(&live);
    events_forget_error(&events, NULL);
    config_finish(&config);
    return 0;
}
