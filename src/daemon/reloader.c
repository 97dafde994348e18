#include "daemon/reloader.h"

#include "base/clock.h"
#include "loader/fingerprint.h"
#include "player/edits.h"
#include "state/crash_note.h"

static void begin_reading(struct reloader *reloader)
{
    reloader->present = reloader->next;
    reloader->next = (struct reading){0};
    reloader->began_at = clock_monotonic();
    scan_begin(&reloader->scan, reloader->folders);
}

static void use_kept_scene(struct catalogue_entry *entry, struct scene *kept)
{
    if (!kept || !entry->scene || !name_equal(entry->name, kept->name) ||
        entry->fingerprint != fingerprint_of_scene(kept))
        return;
    scene_unref(entry->scene);
    entry->scene = scene_ref(kept);
}

static void read_scene(struct reloader *reloader)
{
    crash_note_mute(true);
    struct catalogue_entry *entry = scan_next_fingerprinted(&reloader->scan);
    if (entry) {
        use_kept_scene(entry, reloader->kept);
        edits_drop_if_unchanged(entry, reloader->catalogue);
    }
    crash_note_mute(false);
}

static void on_step(void *context)
{
    struct reloader *reloader = context;
    if (!reloader->present.is_wanted) {
        begin_reading(reloader);
    } else if (!scan_is_done(&reloader->scan)) {
        read_scene(reloader);
    } else if (reloader->handler(reloader->context, &reloader->scan, &reloader->present)) {
        reloader->present = (struct reading){0};
        reloader->up_to_date_at = reloader->began_at;
    } else {
        return;
    }
    reloader_retry(reloader);
}

void reloader_retry(struct reloader *reloader)
{
    if (reloader->present.is_wanted || reloader->next.is_wanted)
        timer_set(&reloader->step, 0);
    else
        timer_stop(&reloader->step);
}

void reloader_read_scenes(struct reloader *reloader)
{
    reloader->next.is_wanted = true;
    timer_set(&reloader->step, 0);
}

static void on_files_changed(void *context)
{
    reloader_read_scenes(context);
}

void reloader_keep_scene(struct reloader *reloader, struct scene *scene)
{
    scene_unref(reloader->kept);
    reloader->kept = scene ? scene_ref(scene) : NULL;
}

void reloader_reload(struct reloader *reloader, client_id client)
{
    if (!reloader->next.with_config)
        reloader->next.asked_at = clock_monotonic();
    reloader->next.with_config = true;
    if (client != NO_CLIENT)
        reloader->next.client = client;
    reloader_read_scenes(reloader);
}

bool reloader_has_queued_client(const struct reloader *reloader)
{
    return reloader->next.client != NO_CLIENT;
}

bool reloader_has_pending_reload(const struct reloader *reloader, double moment)
{
    return (reloader->present.with_config && reloader->present.asked_at <= moment) ||
           (reloader->next.with_config && reloader->next.asked_at <= moment);
}

bool reloader_is_behind(const struct reloader *reloader, double moment)
{
    return reloader->up_to_date_at < moment;
}

bool reloader_may_have_missed(struct reloader *reloader, double moment)
{
    bool has_work = reloader->present.is_wanted || reloader->next.is_wanted ||
                    file_watch_is_pending(&reloader->watch);
    return has_work && reloader_is_behind(reloader, moment);
}

void reloader_init(struct reloader *reloader, sd_event *loop, const struct folders *folders,
                   const struct catalogue *catalogue, reading_handler *handler, void *context)
{
    *reloader = (struct reloader){
        .folders = folders, .catalogue = catalogue, .handler = handler, .context = context};
    timer_init(&reloader->step, loop, PRIORITY_CLIENT, on_step, reloader);
    /* The built-in scenes, which come last, change only with the program. */
    struct strings users = {folders->scenes.items, folders->scenes.count - 1};
    reloader->watch = (struct file_watch){
        on_files_changed, reloader, "run 'moonpanectl reload' after each", .is_recursive = true};
    file_watch_set(&reloader->watch, loop, &users);
}

void reloader_finish(struct reloader *reloader)
{
    struct catalogue unused = scan_end(&reloader->scan);
    catalogue_finish(&unused);
    file_watch_finish(&reloader->watch);
    timer_finish(&reloader->step);
}
