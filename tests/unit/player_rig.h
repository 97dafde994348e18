/* A player, with stand-ins for all that surrounds it: scene files, a screen, clients and a disk. */
#pragma once

#include "base/buffer.h"
#include "base/memory.h"
#include "player/player.h"
#include "state/state.h"

#include "unit.h"

enum file_kind { ABSENT, GOOD, DOES_NOT_COMPILE, UNREADABLE };
enum { STYLE = 1, BROKEN_STYLE = 2, DURATION = 100 };

/* The last is built in. */
static const char *const scene_names[] = {"a", "b", "c", "d", "e", "z"};
enum { SCENES = COUNT(scene_names) };

struct files {
    enum file_kind kinds[SCENES];
    uint64_t versions[SCENES];
};

struct rig {
    struct player player;
    struct files files;
    double time, date;
    char *disk; /* the state, as of the last ACTION_SAVE */

    /* What the player has said. */
    int actions, answers;
    struct action answer; /* the last */
    char *last_error, *announced;
    int retries, announcements;
};

/* Each has a number, `level`, and a choice, `style`, of which "broken" does not compile. "a", "b"
 * and "z" have an opening, which always does. */
static inline struct scene *make_scene(const char *name, bool compiles)
{
    struct scene *scene = scene_ref(xcalloc(1, sizeof *scene));
    scene->name = xstrdup(name);
    scene->path = xstrdup(name);
    scene->description = xstrdup(compiles ? "good" : "bad");
    scene->is_built_in = !strcmp(name, "z");
    scene->parameter_count = 2;
    scene->parameters[0] =
        (struct parameter){.name = xstrdup("level"), .high = 9, .initial.choice = NO_CHOICE};
    scene->parameters[STYLE] =
        (struct parameter){.name = xstrdup("style"), .type = PARAMETER_CHOICE};
    strings_split(&scene->parameters[STYLE].choices, "plain,blue,broken", ",");
    scene->has_opening = name[0] && strchr("abz", name[0]);
    if (scene->has_opening)
        scene->parameters[scene->parameter_count++] =
            (struct parameter){.name = xstrdup("opening"), .type = PARAMETER_CHOICE};
    return scene;
}

static inline bool compiles(const struct playback *playback)
{
    return playback_is_opening(playback) || (!strcmp(playback->scene->description, "good") &&
                                             playback->values[STYLE].choice != BROKEN_STYLE);
}

static inline struct catalogue read_files(const struct files *files)
{
    struct catalogue catalogue = {0};
    for (int i = 0; i < SCENES; i++) {
        enum file_kind kind = files->kinds[i];
        if (kind != ABSENT)
            *APPEND(catalogue.entries, catalogue.count) = (struct catalogue_entry){
                .name = xstrdup(scene_names[i]),
                .scene = kind == UNREADABLE ? NULL : make_scene(scene_names[i], kind == GOOD),
                .error = kind == UNREADABLE ? xstrdup("unreadable") : NULL,
                .fingerprint = files->versions[i]};
    }
    return catalogue;
}

static inline struct configured configured_of(const struct player_config *config)
{
    return (struct configured){"playlist", "schedule", &config->settings};
}

static inline char *encode(const struct player *player)
{
    struct configured configured = configured_of(&player->config);
    return state_encode(&(struct state){.choices = player->selection.choices}, &configured);
}

static inline void note(struct rig *rig, const struct action *action)
{
    if (action->request != NO_REQUEST) {
        free(rig->answer.text);
        rig->answer = *action;
        rig->answer.text = action->text ? xstrdup(action->text) : NULL;
        rig->answers++;
    } else if (action->type == ACTION_SAVE) {
        free(rig->disk);
        rig->disk = encode(&rig->player);
    } else if (action->type == ACTION_REPORT_ERROR) {
        replace_string(&rig->last_error, action->text);
    } else if (action->type == ACTION_ANNOUNCE_SCENE) {
        replace_string(&rig->announced, action->text);
        rig->announcements++;
    }
    rig->actions++;
    rig->retries += action->type == ACTION_RETRY_REQUESTS;
}

static inline void rig_send(struct rig *rig, struct player_event event)
{
    struct actions actions = player_handle(&rig->player, &event, rig->date);
    for (int i = 0; i < actions.count; i++)
        note(rig, &actions.items[i]);
    actions_finish(&actions);
}

static inline void rig_tick(struct rig *rig, double seconds)
{
    rig->time += seconds;
    rig->date += seconds;
    if (rig->player.has_screen)
        rig_send(rig, (struct player_event){EVENT_TICK, .time = rig->time});
}

static inline void rig_set_screen(struct rig *rig, bool on)
{
    if (on != rig->player.has_screen)
        rig_send(rig,
                 (struct player_event){on ? EVENT_SCREEN_ON : EVENT_SCREEN_OFF, .time = rig->time});
}

/* The screen works on the pending scene, as far as `success`. Only "a" reads the sky and the time.
 */
static inline void rig_load(struct rig *rig, enum player_event_type success)
{
    struct playback *pending = rig->player.show.pending;
    if (!pending)
        return;
    if (!strcmp(pending->scene->name, "a")) {
        playback_date_uniform(pending);
        playback_time_uniform(pending);
    }
    AUTO_FREE char *cause = xasprintf("%s does not compile", pending->scene->name);
    rig_send(rig,
             (struct player_event){compiles(pending) ? success : EVENT_FAILED, .cause = cause});
}

/* Lets every load and fade end, in very little time. */
static inline void rig_settle(struct rig *rig)
{
    for (int frames = 0; rig->player.has_screen; frames++) {
        assert_true(frames < 100);
        rig_tick(rig, 1e-6 + rig->player.config.fade);
        if (!rig->player.show.pending && !rig->player.show.previous)
            break;
        rig_load(rig, EVENT_LOADED);
    }
}

static inline void rig_save_file(struct rig *rig, int index, enum file_kind kind)
{
    rig->files.kinds[index] = kind;
    rig->files.versions[index]++;
    rig_send(rig, (struct player_event){EVENT_FILES_CHANGED, .catalogue = read_files(&rig->files)});
}

/* It starts with no screen. `disk` may be NULL. */
static inline void rig_start(struct rig *rig, const struct files *files,
                             const struct player_config *config, const char *disk)
{
    *rig = (struct rig){.files = *files, .date = 1767225600};
    player_init(&rig->player, read_files(files), config, rig->date);
    struct state saved = {0};
    struct configured configured = configured_of(config);
    if (disk)
        assert_int_equal(state_decode(&saved, disk, &configured), STATE_GOOD);
    rig->disk = state_encode(&saved, &configured);
    rig_send(rig, (struct player_event){EVENT_START, .start = {&saved.choices, NULL}});
    state_finish(&saved);
}

static inline void rig_finish(struct rig *rig)
{
    player_finish(&rig->player);
    free(rig->disk);
    free(rig->answer.text);
    free(rig->last_error);
    free(rig->announced);
}

static inline const char *rig_playing(const struct rig *rig)
{
    const struct playback *playing = player_playing(&rig->player);
    return playing ? playing->scene->name : "";
}

static inline void describe_playing(const struct rig *rig, struct buffer *text)
{
    const struct playback *playing = player_playing(&rig->player);
    buffer_printf(text, "scene %s", rig_playing(rig));
    if (playing)
        buffer_printf(text, ", played %d, level %g, style %d", playing->is_played,
                      playing->values[0].numbers[0], playing->values[STYLE].choice);
}

static inline void describe_playlist(const struct rig *rig, struct buffer *text)
{
    const struct playlist *playlist = &rig->player.selection.playlist;
    buffer_printf(text, "; looping %d over", playlist->looping);
    for (int i = 0; i < playlist->names.count; i++)
        buffer_printf(text, " %s", playlist->names.items[i]);
}

/* All that a refused request must leave alone. The caller frees it. */
static inline char *rig_describe(const struct rig *rig)
{
    const struct selection *selection = &rig->player.selection;
    struct buffer text = {0};
    describe_playing(rig, &text);
    describe_playlist(rig, &text);
    buffer_printf(&text, " at %d; awaits %s; %d played settings; date chosen %d; %s",
                  selection->playlist.index,
                  selection->missing_hold ? selection->missing_hold : "none",
                  selection->played_settings.count, rig->player.date_is_chosen, rig->disk);
    return text.data;
}
