#include "daemon/live_config.h"

#include <string.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"

static const double BUSY_PLAYER_SECONDS = 0.05;

/* Sends an event for each setting that differs from `old`, and for `changed` in any case. */
static void announce(const struct live_config *live, const struct config *old,
                     const struct config_setting *changed)
{
    int count;
    const struct config_setting *settings = config_settings(&count);
    for (int i = 0; i < count; i++) {
        AUTO_FREE char *before = config_setting_value(&settings[i], old);
        AUTO_FREE char *after = config_setting_value(&settings[i], live->config);
        if (&settings[i] == changed || strcmp(before, after) != 0)
            events_send(live->events, report_setting_event(&settings[i], live->config));
    }
}

static void build_section(const struct live_config *live, const struct config_section *section,
                          struct config *result)
{
    const struct catalogue *catalogue = &live->player->catalogue;
    const struct config_trial *trial = &live->trial;
    struct error none;
    config_build_section(result, section, live->config->text, catalogue, &live->saved);
    if (trial->setting && trial->setting->section == section)
        config_setting_set(trial->setting, result, trial->value, catalogue, &none);
}

static void swap_in(struct live_config *live, const struct config_setting *setting)
{
    struct config fresh;
    struct config old = *live->config;
    build_section(live, setting->section, &fresh);
    config_swap_parts(live->config, &fresh, setting->section);
    live->apply(live->context, &old, setting->section);
    announce(live, &old, setting);
    config_finish(&fresh);
}

bool live_config_draft(const struct live_config *live, const struct config_setting *setting,
                       const char *value, struct config *result, struct error *error)
{
    build_section(live, setting->section, result);
    return config_setting_set(setting, result, value, &live->player->catalogue, error);
}

static void forget_trial(struct live_config *live)
{
    free(live->trial.value);
    live->trial = (struct config_trial){0};
    timer_stop(&live->trial_timer);
}

void live_config_end_trial(struct live_config *live)
{
    const struct config_setting *setting = live->trial.setting;
    forget_trial(live);
    if (setting)
        swap_in(live, setting);
}

static void on_trial_over(void *context)
{
    struct live_config *live = context;
    log_info("%s = %s was not confirmed, so it is undone", live->trial.setting->name,
             live->trial.value);
    live_config_end_trial(live);
}

void live_config_try(struct live_config *live, const struct config_setting *setting,
                     const char *value)
{
    if (live->trial.setting != setting)
        live_config_end_trial(live);
    live->trial.setting = setting;
    replace_string(&live->trial.value, value);
    swap_in(live, setting);
    /* From now, since a change of mode can itself take seconds. */
    live->trial.ends = clock_monotonic() + CONFIG_TRIAL_SECONDS;
    timer_set(&live->trial_timer, live->trial.ends);
}

static void end_change(struct live_config *live)
{
    overrides_finish(&live->change.saved);
    live->change = (struct config_change){0};
    live->retry(live->context);
}

/* The change may have mended a part of what the last load found wrong. */
static void update_problems(struct live_config *live)
{
    if (!*live->problems.text || !live->config->text)
        return;
    struct config config;
    struct error old = live->problems;
    struct overrides saved = overrides_copy(&live->saved);
    config_file_load(&config, live->config->text, live->path, &live->player->catalogue, &saved,
                     &live->problems);
    overrides_finish(&saved);
    config_finish(&config);
    if (!strcmp(old.text, live->problems.text))
        return;
    events_forget_error(live->events, old.text);
    if (*live->problems.text)
        events_error(live->events, live->problems.text);
}

static void apply_change(void *context)
{
    struct live_config *live = context;
    struct config_change *change = &live->change;
    if (change->setting->section == &playlist_section && player_is_busy(live->player)) {
        timer_set(&live->change_timer, clock_monotonic() + BUSY_PLAYER_SECONDS);
        return;
    }
    overrides_finish(&live->saved);
    live->saved = overrides_copy(&change->saved);
    if (live->trial.setting == change->setting)
        forget_trial(live);
    update_problems(live);
    swap_in(live, change->setting);
    server_reply(live->events->server, change->client,
                 report_setting(live_config_view(live), change->setting));
    end_change(live);
}

static void on_written(void *context, const char *failure)
{
    struct live_config *live = context;
    if (!failure) {
        apply_change(live);
        return;
    }
    struct error error;
    error_set(&error, "%s: the change cannot be saved, so it is not made; %s",
              live->change.setting->name, failure);
    server_refuse(live->events->server, live->change.client, error.text);
    end_change(live);
}

void live_config_change(struct live_config *live, const struct config_setting *setting,
                        const char *value, client_id client)
{
    live->change = (struct config_change){setting, overrides_copy(&live->saved), client};
    if (value)
        config_record_override(&live->change.saved, setting->whole, value, live->path,
                               &live->player->catalogue);
    else
        overrides_remove(&live->change.saved, setting->whole->name);
    store_write_now(&live->store, on_written);
}

static enum config_verdict load(struct live_config *live, const char *text,
                                const struct catalogue *catalogue)
{
    enum config_verdict verdict =
        config_file_load(live->config, text, live->path, catalogue, &live->saved, &live->problems);
    store_touch(&live->store); /* what an edit has ended must not come back when it is undone */
    return verdict;
}

enum config_verdict live_config_reload(struct live_config *live, const char *text)
{
    struct config old = *live->config;
    const struct config_setting *tried = live->trial.setting;
    forget_trial(live);
    enum config_verdict verdict = load(live, text, &live->player->catalogue);
    announce(live, &old, tried);
    return verdict;
}

static char *encode(void *context)
{
    const struct live_config *live = context;
    return overrides_encode(live_config_is_changing(live) ? &live->change.saved : &live->saved);
}

static enum state_verdict decode(void *overrides, const char *text)
{
    bool is_newer;
    if (overrides_decode(overrides, text, &is_newer))
        return STATE_GOOD;
    return is_newer ? STATE_NEWER : STATE_DAMAGED;
}

void live_config_start(struct live_config *live, sd_event *loop, const char *folder,
                       const struct catalogue *catalogue)
{
    timer_init(&live->change_timer, loop, PRIORITY_CLIENT, apply_change, live);
    timer_init(&live->trial_timer, loop, PRIORITY_CLIENT, on_trial_over, live);
    store_init(&live->store, loop, folder, OVERRIDES_FILE, encode, live);
    AUTO_FREE char *empty = encode(live);
    store_load(&live->store, empty, decode, &live->saved);
    AUTO_FREE char *text = live->config->text;
    if (load(live, text, catalogue) != CONFIG_GOOD && text)
        events_error(live->events, live->problems.text);
}

void live_config_finish(struct live_config *live)
{
    store_finish(&live->store);
    forget_trial(live);
    overrides_finish(&live->change.saved);
    overrides_finish(&live->saved);
    timer_finish(&live->change_timer);
    timer_finish(&live->trial_timer);
}
