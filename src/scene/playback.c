#include "scene/playback.h"

#include <string.h>

#include "base/memory.h"
#include "scene/weather.h"

static double eased_number(const struct playback *playback, int index, int component)
{
    const struct parameter_motion *motion = &playback->parameters[index];
    double from = motion->from[component];
    double target = motion->to[component];
    if (motion->eased >= 1)
        return target;
    if (playback->scene->parameters[index].type == PARAMETER_ANGLE)
        from = target + remainder(from - target, 360);
    return mix(from, target, smoothstep(0, 1, motion->eased));
}

static double facing_of(const struct playback *playback, int index)
{
    int parameter = playback->scene->parameters[index].weather.facing_parameter;
    const float *azimuth = playback->parameters[index].facing;
    if (playback->parameters[index].faces_equator)
        return playback->feeds.conditions->viewpoint.location.latitude < 0 ? 0 : 180;
    if (azimuth)
        return *azimuth;
    return parameter == NO_PARAMETER ? 0 : playback->values[parameter].numbers[0];
}

static void publish_parameter(struct playback *playback, int index)
{
    const struct parameter *parameter = &playback->scene->parameters[index];
    const struct weather_ease *weather = &playback->feeds.conditions->weather;
    struct parameter_motion *motion = &playback->parameters[index];
    const struct value *value = &playback->values[index];
    memcpy(motion->to, value->numbers, sizeof motion->to);
    motion->follows_weather = weather_link_share(parameter, value, weather) > 0;
    if (motion->follows_weather)
        motion->to[0] = weather_link_value(parameter, value, weather, facing_of(playback, index));
    for (int i = 0; i < VALUE_NUMBERS; i++) {
        motion->now[i] = (float)eased_number(playback, index, i);
        motion->settled[i] = (float)motion->to[i];
    }
    motion->set_settled = value->is_set;
    motion->set_now = (float)mix(motion->set_from, value->is_set, smoothstep(0, 1, motion->eased));
}

static void follow_weather(struct playback *playback)
{
    for (int i = 0; i < playback->scene->parameter_count; i++)
        if (playback->scene->parameters[i].weather.is_linked)
            publish_parameter(playback, i);
}

/* Unlike wrap, fmod is exact however many periods the distance is. */
static void move_axis(struct phase_motion *motion, int axis, double distance, double period)
{
    double position = fmod(motion->position[axis] + distance, period);
    motion->position[axis] = position < 0 ? position + period : position;
    /* Just short of the period can round up to it. */
    float now = (float)motion->position[axis];
    motion->now[axis] = now < period ? now : 0;
}

static void move_phase(struct phase_motion *motion, const struct phase *phase, double seconds,
                       double speed, double direction)
{
    double distance = phase->rate * seconds * clamp(speed, -phase->top_speed, phase->top_speed);
    move_axis(motion, 0, distance * cos(radians(direction)), phase->period);
    move_axis(motion, 1, distance * sin(radians(direction)), phase->period);
}

static void move_phases(struct playback *playback, double seconds)
{
    for (int i = 0; i < playback->scene->phase_count; i++) {
        const struct phase *phase = &playback->scene->phases[i];
        move_phase(&playback->phases[i], phase, seconds,
                   phase->speed == NO_PARAMETER ? 1 : eased_number(playback, phase->speed, 0),
                   phase->direction == NO_PARAMETER ? 0
                                                    : eased_number(playback, phase->direction, 0));
    }
}

/* Multiples of the square roots of primes keep both the days and the axes well apart. */
static void add_daily_start(struct playback *playback, int index, double date)
{
    static const int primes[] = {2, 3, 5, 7, 11, 13, 17};
    const struct phase *phase = &playback->scene->phases[index];
    double day = floor(date / 86400) * (1 + index);
    for (int axis = 0; axis < (phase->direction == NO_PARAMETER ? 1 : 2); axis++) {
        double share = wrap(day * sqrt(primes[(2 * index + axis) % COUNT(primes)]), 1);
        playback->phases[index].start[axis] = share * phase->period;
        move_axis(&playback->phases[index], axis, share * phase->period, phase->period);
    }
    playback->phases[index].has_daily_start = true;
}

/* A playback's choices never change, so neither does the uniform that it faces by. */
static void find_facings(struct playback *playback)
{
    for (int i = 0; i < playback->scene->parameter_count; i++) {
        const struct weather_link *link = &playback->scene->parameters[i].weather;
        if (!link->is_linked || link->quantity != WEATHER_WIND_FROM)
            continue;
        playback->parameters[i].faces_equator =
            weather_faces_equator(playback->scene, link, playback->values);
        const char *uniform = weather_facing_uniform(playback->scene, link, playback->values);
        if (uniform)
            playback->parameters[i].facing = feeds_find(&playback->feeds, uniform, &(int){0});
    }
}

void playback_set_conditions(struct playback *playback, const struct conditions *conditions)
{
    feeds_set(&playback->feeds, conditions);
    find_facings(playback);
    follow_weather(playback);
    for (int i = 0; i < playback->scene->phase_count; i++)
        if (playback->scene->phases[i].starts_daily && !playback->phases[i].has_daily_start)
            add_daily_start(playback, i, conditions->viewpoint.date);
}

struct playback *playback_create(struct scene *scene, const struct value *values, double time)
{
    static const struct conditions none;
    struct playback *playback = playback_ref(xcalloc(1, sizeof *playback));
    feeds_set(&playback->feeds, &none);
    playback->scene = scene_ref(scene);
    for (int i = 0; i < scene->parameter_count; i++) {
        playback->values[i] = values[i];
        playback->parameters[i].eased = 1;
        playback->parameters[i].choice = (float)values[i].choice;
        publish_parameter(playback, i);
    }
    move_phases(playback, time);
    playback_set_time(playback, time);
    return playback;
}

struct playback *playback_ref(struct playback *playback)
{
    playback->references++;
    return playback;
}

void playback_unref(struct playback *playback)
{
    if (!playback || --playback->references > 0)
        return;
    feeds_finish(&playback->feeds);
    scene_unref(playback->scene);
    free(playback);
}

void playback_set_time(struct playback *playback, double time)
{
    playback->time = time;
    playback->time_now = (float)time;
}

void playback_seek(struct playback *playback, double time)
{
    for (int i = 0; i < playback->scene->phase_count; i++) {
        struct phase_motion *motion = &playback->phases[i];
        memcpy(motion->position, motion->start, sizeof motion->position);
    }
    follow_weather(playback);
    move_phases(playback, time);
    playback_set_time(playback, time);
}

void playback_continue(struct playback *playback, const struct playback *from)
{
    playback_set_time(playback, from->time);
    for (int i = 0; i < playback->scene->phase_count; i++) {
        int match = names_index(NAMES(from->scene->phases, from->scene->phase_count),
                                playback->scene->phases[i].name);
        if (match >= 0)
            playback->phases[i] = from->phases[match];
    }
    move_phases(playback, 0);
}

bool playback_can_ease_to(const struct playback *playback, const struct value *values)
{
    for (int i = 0; i < playback->scene->parameter_count; i++)
        if (playback->values[i].choice != values[i].choice)
            return false;
    return true;
}

static bool same_value(const struct value *a, const struct value *b)
{
    return a->numbers[0] == b->numbers[0] && a->numbers[1] == b->numbers[1] &&
           a->numbers[2] == b->numbers[2] && a->numbers[3] == b->numbers[3] &&
           a->is_set == b->is_set;
}

void playback_ease_to(struct playback *playback, const struct value *values)
{
    for (int i = 0; i < playback->scene->parameter_count; i++) {
        if (same_value(&playback->values[i], &values[i]))
            continue;
        struct parameter_motion *motion = &playback->parameters[i];
        for (int component = 0; component < VALUE_NUMBERS; component++)
            motion->from[component] = eased_number(playback, i, component);
        motion->set_from = motion->set_now;
        motion->eased = 0;
        playback->values[i] = values[i];
        publish_parameter(playback, i);
    }
}

const float *playback_date_uniform(struct playback *playback)
{
    int count;
    return feeds_find(&playback->feeds, DATE_UNIFORM, &count);
}

const float *playback_time_uniform(struct playback *playback)
{
    playback->reads_time = true;
    return &playback->time_now;
}

void playback_advance(struct playback *playback, double seconds, bool paused)
{
    for (int i = 0; i < playback->scene->parameter_count; i++) {
        struct parameter_motion *motion = &playback->parameters[i];
        if (motion->eased < 1) {
            motion->eased += seconds / PARAMETER_EASE_SECONDS;
            publish_parameter(playback, i);
        }
    }
    if (!paused) {
        follow_weather(playback);
        move_phases(playback, seconds);
        playback_set_time(playback, playback->time + seconds);
    }
}

bool playback_is_easing(const struct playback *playback)
{
    for (int i = 0; i < playback->scene->parameter_count; i++)
        if (playback->parameters[i].eased < 1)
            return true;
    return false;
}

/* The parameter whose name and that ending make this name, as in `light_choice`; or -1. */
static int find_with_ending(const struct scene *scene, const char *name, const char *ending)
{
    for (int i = 0; i < scene->parameter_count; i++) {
        AUTO_FREE char *uniform = xasprintf("%s_%s", scene->parameters[i].name, ending);
        if (name_equal(name, uniform))
            return i;
    }
    return -1;
}

bool playback_find_uniform(struct playback *playback, const char *name,
                           struct uniform_source *source)
{
    const struct scene *scene = playback->scene;
    int parameter = names_index(NAMES(scene->parameters, scene->parameter_count), name);
    int phase = names_index(NAMES(scene->phases, scene->phase_count), name);
    int chosen = find_with_ending(scene, name, "choice");
    int set = find_with_ending(scene, name, "set");
    if (parameter >= 0) {
        const struct parameter_motion *motion = &playback->parameters[parameter];
        int count = parameter_size(&scene->parameters[parameter]);
        *source = (struct uniform_source){motion->now, motion->settled, count, true,
                                          .follows_weather = &motion->follows_weather};
    } else if (phase >= 0) {
        const float *now = playback->phases[phase].now;
        int count = scene->phases[phase].direction == NO_PARAMETER ? 1 : 2;
        *source = (struct uniform_source){now, now, count, .phase = &scene->phases[phase]};
    } else if (chosen >= 0 && scene->parameters[chosen].is_choice_uniform) {
        const float *now = &playback->parameters[chosen].choice;
        *source = (struct uniform_source){now, now, .count = 1};
    } else if (set >= 0) {
        const struct parameter_motion *motion = &playback->parameters[set];
        *source =
            (struct uniform_source){&motion->set_now, &motion->set_settled, 1, .is_setting = true};
    } else {
        int count;
        const float *now = feeds_find(&playback->feeds, name, &count);
        if (!now)
            return false;
        *source = (struct uniform_source){now, now, .count = count};
    }
    return true;
}

void playback_foresee(const struct playback *playback, const struct uniform_source *source,
                      double seconds, float *values)
{
    const struct phase *phase = source->phase;
    const float *known = source->settled;
    struct phase_motion motion;
    if (phase) {
        const struct parameter_motion *set = playback->parameters;
        motion = playback->phases[phase - playback->scene->phases];
        move_phase(&motion, phase, seconds,
                   phase->speed == NO_PARAMETER ? 1 : set[phase->speed].to[0],
                   phase->direction == NO_PARAMETER ? 0 : set[phase->direction].to[0]);
        known = motion.now;
    }
    for (int i = 0; i < source->count; i++)
        values[i] = known[i];
    if (source->now == &playback->time_now)
        values[0] = (float)(playback->time + seconds);
}
