/* The configuration that is in force: the file's text as it was last loaded, the saved values over
 * that, and a value on trial over those. A change is written to the disk first. Its section is then
 * built afresh and swapped in, and no other is touched. */
#pragma once

#include "config/layers.h"
#include "control/events.h"
#include "daemon/config_file.h"
#include "daemon/config_reports.h"
#include "player/player.h"
#include "state/store.h"

enum { CONFIG_TRIAL_SECONDS = 20 };

struct live_config {
    const char *path; /* NULL for the machine's file */
    struct config *config;
    const struct player *player;
    struct events *events;
    /* One section of the configuration differs from `old`. */
    void (*apply)(void *context, const struct config *old, const struct config_section *section);
    /* A change has ended, so what waited for that can go on. */
    void (*retry)(void *context);
    void *context;

    struct overrides saved;
    struct error problems; /* of the file and the saved values, or "" */
    struct store store;
    struct config_change {
        const struct config_setting *setting; /* NULL while none is under way */
        struct overrides saved;               /* as they will be */
        client_id client;
    } change;
    struct config_trial trial;
    struct timer change_timer, trial_timer;
};

/* The first group of fields must be set, and the configuration must hold the file's text. This
 * builds the rest of it. With a NULL folder, changes last for the run. */
void live_config_start(struct live_config *live, sd_event *loop, const char *folder,
                       const struct catalogue *catalogue);
void live_config_finish(struct live_config *live);

/* Takes in the file's new text, which ends a trial. The caller finishes the old configuration. No
 * change may be under way. */
enum config_verdict live_config_reload(struct live_config *live, const char *text);

/* Builds the setting's section as it would be with this value, and changes nothing. The caller
 * finishes `result`, even after a failure. */
bool live_config_draft(const struct live_config *live, const struct config_setting *setting,
                       const char *value, struct config *result, struct error *error);
/* Saves the value of the setting's whole, or with NULL forgets it. The client gets its reply once
 * that is written and in force. No other change may be under way. */
void live_config_change(struct live_config *live, const struct config_setting *setting,
                        const char *value, client_id client);
/* Puts a value in force for CONFIG_TRIAL_SECONDS, in place of any other that is on trial. */
void live_config_try(struct live_config *live, const struct config_setting *setting,
                     const char *value);
void live_config_end_trial(struct live_config *live);

static inline struct config_view live_config_view(const struct live_config *live)
{
    return (struct config_view){live->config, &live->saved, &live->trial, &live->player->catalogue};
}

static inline bool live_config_is_changing(const struct live_config *live)
{
    return live->change.setting;
}
