/* moonpane render: a scene as a picture or a film. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/options.h"
#include "base/parse.h"
#include "base/text.h"
#include "calendar/date.h"
#include "cli/cli.h"
#include "cli/offscreen.h"
#include "cli/progress_line.h"
#include "cli/sky_options.h"
#include "image/y4m.h"
#include "loader/scan.h"
#include "render/readback.h"
#include "scene/weather.h"
#include "weather/report.h"

struct job {
    struct sky_options sky;
    const char *output;
    struct size size;
    double time, fps, lapse, brightness, scale;
    int frames, skipped, rotation;
    bool is_opening;
    struct weather weather;
    struct strings settings, scene_folders;
};

static const double END_OF_DATES = 7289654400; /* 2201-01-01T00:00Z */

static bool set_output(void *job, const char *value, struct error *error)
{
    ((struct job *)job)->output = value;
    return !strcmp(value, "-") || text_ends_with(value, ".png") || text_ends_with(value, ".y4m") ||
           fail(error, "'%s' must end in .png or .y4m, or be - for standard output", value);
}

static bool set_size(void *job, const char *value, struct error *error)
{
    return parse_size(value, &((struct job *)job)->size, error);
}

static bool set_time(void *job, const char *value, struct error *error)
{
    return parse_duration(value, 0, 1e10, &((struct job *)job)->time, error);
}

static bool add_setting(void *job, const char *value, struct error *error)
{
    strings_add(&((struct job *)job)->settings, value);
    return strchr(value, '=') || fail(error, "'%s' is not KEY=VALUE", value);
}

static bool set_weather(void *job, const char *value, struct error *error)
{
    return weather_parse(&((struct job *)job)->weather, value, error);
}

static bool set_opening(void *job, const char *value, struct error *error)
{
    ((struct job *)job)->is_opening = true;
    return true;
}

static bool set_frames(void *job, const char *value, struct error *error)
{
    return parse_integer(value, 1, 10000000, &((struct job *)job)->frames, error);
}

static bool set_skipped(void *job, const char *value, struct error *error)
{
    return parse_integer(value, 0, 10000000, &((struct job *)job)->skipped, error);
}

static bool set_fps(void *job, const char *value, struct error *error)
{
    return parse_number(value, 0.001, 1000, &((struct job *)job)->fps, error);
}

static bool set_lapse(void *job, const char *value, struct error *error)
{
    return parse_number(value, 0.01, 1e7, &((struct job *)job)->lapse, &(struct error){0}) ||
           fail(error, "'%s' is not a number from 0.01 to 10000000; 60 films a minute each second",
                value);
}

static bool set_rotation(void *job, const char *value, struct error *error)
{
    return parse_rotation(value, &((struct job *)job)->rotation, error);
}

static bool set_brightness(void *job, const char *value, struct error *error)
{
    return parse_percentage(value, &((struct job *)job)->brightness, error);
}

static bool set_scale(void *job, const char *value, struct error *error)
{
    return parse_number(value, 0.25, 1, &((struct job *)job)->scale, error);
}

static bool add_scene_folder(void *job, const char *value, struct error *error)
{
    return folders_add_given(&((struct job *)job)->scene_folders, value, error);
}

static const struct option_spec options[] = {
    {"output", 'o', "FILE", "OUT.png, OUT.y4m, or - for standard output", set_output},
    {"size", 0, "WxH", "of the picture (1920x1080)", set_size},
    {"time", 0, "SECONDS", "the scene's animation time (0)", set_time},
    {"date", 0, "ISO8601", "the moment that the sky is drawn for (now)", sky_options_set_date},
    {"location", 0, "PLACE", "a town or LAT,LON to see it from (as the daemon would)",
     sky_options_set_location},
    {"config", 0, "FILE", "take the location from this configuration", sky_options_set_config},
    {"set", 0, "KEY=VALUE", "set a parameter of the scene; may be repeated", add_setting},
    {"weather", 0, "WORDS", "the weather outside, such as \"low=0.7 rain=2\" (none)", set_weather},
    {"opening", 0, NULL, "draw the scene's opening, its simpler first picture", set_opening},
    {"frames", 0, "N", "more than one make a Y4M film (1)", set_frames},
    {"skip", 0, "N", "first draw this many frames that are not kept (0)", set_skipped},
    {"fps", 0, "F", "frames to a second of the film (30)", set_fps},
    {"lapse", 0, "N", "the sky and the scene run N times faster than the film (1)", set_lapse},
    {"rotate", 0, "DEGREES", "turn the picture clockwise inside that size (0)", set_rotation},
    {"brightness", 0, "0-100", "dim it (100)", set_brightness},
    {"scale", 0, "0.25-1", "draw smaller and enlarge (1)", set_scale},
    {"scene-dir", 0, "DIR", "also look for scenes here; may be repeated", add_scene_folder},
};

static const struct usage usage = {"moonpane render",
                                   "SCENE|FILE -o OUT",
                                   "Draw a scene into a file, with the daemon's own drawing code.",
                                   options,
                                   COUNT(options),
                                   NULL};

static bool is_film(const struct job *job)
{
    return text_ends_with(job->output, ".y4m") || (!strcmp(job->output, "-") && job->frames > 1);
}

/* The seconds of the sky and the scene that so many frames take. */
static double seconds_in(const struct job *job, int frames)
{
    return frames * job->lapse / job->fps;
}

static struct playback *load(const struct job *job, const char *name,
                             const struct weather_ease *weather, struct error *error)
{
    struct folders folders;
    folders_init(&folders, &job->scene_folders);
    struct scene *scene = catalogue_open(&folders, name, error);
    folders_finish(&folders);
    if (!scene)
        return NULL;

    struct value values[PARAMETER_LIMIT];
    scene_default_values(scene, values);
    weather_variant_choose(scene, values, weather);
    scene_choose_opening(scene, values, job->is_opening);
    bool ok = !job->is_opening || scene->has_opening ||
              fail(error,
                   "%s has no opening; leave out --opening, or put 'opening = yes' under "
                   "[scene] in its " MANIFEST_NAME,
                   scene->name);
    for (int i = 0; ok && i < job->settings.count; i++) {
        char *value = job->settings.items[i];
        char *key = text_trim(strsep(&value, "="));
        ok = scene_set_value(scene, values, key, text_trim(value), error);
    }
    struct playback *playback = ok ? playback_create(scene, values, 0) : NULL;
    scene_unref(scene);
    return playback;
}

static void encode_frame(const struct job *job, const struct target *picture, struct buffer *out)
{
    if (is_film(job)) {
        AUTO_FREE uint8_t *rgba = xcalloc((size_t)job->size.width * job->size.height, 4);
        readback_rows(picture, 0, job->size.height, rgba);
        y4m_add_frame(out, job->size, rgba);
        return;
    }
    struct readback readback;
    readback_start_png(&readback, picture, out, false);
    while (readback_step(&readback)) {
    }
    readback_finish(&readback);
}

static struct playback *playback_at(struct offscreen *offscreen, struct scene *scene,
                                    const struct value *values, double time)
{
    struct playback *playback = playback_create(scene, values, 0);
    /* First, so that it has run in that wind. */
    playback_set_conditions(playback, &offscreen->show.conditions);
    playback_seek(playback, time);
    return playback;
}

/* A still's daily phases start anew at midnight UTC. A film fades to them over one of its seconds,
 * unless its frames are so far apart that a fade would only blur them. */
static bool follow_new_day(const struct job *job, struct offscreen *offscreen, int frame,
                           struct error *error)
{
    const struct playback *old = offscreen->show.current;
    double date = job->sky.date + seconds_in(job, frame);
    bool is_daily = false;
    for (int i = 0; i < old->scene->phase_count; i++)
        is_daily |= old->scene->phases[i].starts_daily;
    double *last_date = &offscreen->show.conditions.viewpoint.date;
    if (!is_daily || floor(date / DAY_SECONDS) == floor(*last_date / DAY_SECONDS))
        return true;
    *last_date = date;
    return offscreen_show(
        offscreen,
        playback_at(offscreen, old->scene, old->values, job->time + seconds_in(job, frame)),
        seconds_in(job, 1) < 60 ? job->lapse : 0, error);
}

static bool write_frames(const struct job *job, struct offscreen *offscreen, struct error *error)
{
    FILE *file = strcmp(job->output, "-") ? fopen(job->output, "wbe") : stdout;
    struct buffer bytes = {0};
    if (is_film(job))
        y4m_add_header(&bytes, job->size, job->fps);
    bool ok = file;
    bool is_drawn = true;
    struct progress_line progress;
    progress_line_start(&progress, job->frames > 1 ? job->skipped + job->frames : 0);
    for (int frame = 0; ok && frame < job->skipped + job->frames; frame++) {
        progress_line_update(&progress, frame);
        double offset = seconds_in(job, frame);
        is_drawn = follow_new_day(job, offscreen, frame, error);
        if (!is_drawn)
            break;
        if (frame == 0)
            offscreen_frame(offscreen, 0);
        else
            offscreen_film_frame(offscreen, job->sky.date + offset, job->time + offset,
                                 seconds_in(job, 1));
        if (frame < job->skipped)
            continue;
        encode_frame(job, &offscreen->picture, &bytes);
        ok = fwrite(bytes.data, 1, bytes.length, file) == bytes.length;
        bytes.length = 0;
    }
    ok = file && fclose(file) == 0 && ok;
    if (!ok)
        error_set(error, "cannot write %s: %s", job->output, strerror(errno));
    progress_line_clear(&progress);
    buffer_finish(&bytes);
    return ok && is_drawn;
}

static bool render(const struct job *job, const char *name, struct error *error)
{
    struct conditions conditions = {.viewpoint = {job->sky.date, job->sky.place.location}};
    weather_ease_to(&conditions.weather, &job->weather);
    weather_ease_settle(&conditions.weather);
    struct playback *playback = load(job, name, &conditions.weather, error);
    if (!playback)
        return false;
    struct offscreen offscreen;
    bool ok = offscreen_open(&offscreen, job->size, job->rotation, error) &&
              (job->scale >= 1 ||
               painter_set_scales(&offscreen.painter, (struct scales){job->scale, 1}, error));
    offscreen.show.conditions = conditions;
    offscreen.show.brightness = offscreen.show.brightness_target = job->brightness;
    ok = ok &&
         offscreen_show(&offscreen,
                        playback_at(&offscreen, playback->scene, playback->values, job->time), 0,
                        error) &&
         write_frames(job, &offscreen, error);
    offscreen_close(&offscreen);
    playback_unref(playback);
    return ok;
}

static int check_and_render(const struct job *job, const struct strings *operands)
{
    if (operands->count != 1)
        return usage_error(&usage, "name one scene or shader file");
    if (!job->output)
        return usage_error(&usage, "say where the picture goes: -o OUT.png");
    if (job->frames > 1 && !is_film(job))
        return usage_error(&usage, "a PNG holds one frame; for --frames use -o OUT.y4m");
    if (!strcmp(job->output, "-") && isatty(STDOUT_FILENO))
        return usage_error(&usage, "standard output is a terminal; redirect it, or use -o OUT.png");
    double length = seconds_in(job, job->skipped + job->frames - 1);
    if (length > 0 && job->sky.date + length >= END_OF_DATES)
        return usage_error(&usage,
                           "the film would run past 2200, the last year whose sky is known; "
                           "use a smaller --lapse, fewer --frames or an earlier --date");

    struct error error;
    return exit_status(render(job, operands->items[0], &error), &error);
}

int cli_render(int argc, char **argv)
{
    struct job job = {
        .size = {1920, 1080}, .fps = 30, .lapse = 1, .brightness = 1, .scale = 1, .frames = 1};
    struct strings operands = {0};
    int status = options_parse(&usage, argc, argv, &job, &operands);
    if (status == OPTIONS_GO_ON)
        status = sky_options_conclude(&job.sky, &usage);
    if (status == OPTIONS_GO_ON)
        status = check_and_render(&job, &operands);
    strings_finish(&operands);
    strings_finish(&job.settings);
    strings_finish(&job.scene_folders);
    return status;
}
