#include "scene/playback.h"

#include "base/memory.h"
#include "sky/sky_feed.h"

static double eased_number(const struct playback *playback, int index, int component)
{
    const struct parameter_motion *motion = &playback->parameters[index];
    double target = playback->values[index].numbers[component];
    if (motion->eased >= 1)
        return target;
    return mix(motion->from[component], target, smoothstep(0, 1, motion->eased));
}

static void publish_parameter(struct playback *playback, int index)
{
    for (int i = 0; i < VALUE_NUMBERS; i++) {
        playback->parameters[index].now[i] = (float)eased_number(playback, index, i);
        playback->parameters[index].settled[i] = (float)playback->values[index].numbers[i];
    }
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
        move_axis(&playback->phases[index], axis, share * phase->period, phase->period);
    }
    playback->phases[index].has_daily_start = true;
}

void playback_set_conditions(struct playback *playback, const struct conditions *conditions)
{
    feeds_set(&playback->feeds, conditions);
    for (int i = 0; i < playback->scene->phase_count; i++)
        if (playback->scene->phases[i].starts_daily && !playback->phases[i].has_daily_start)
            add_daily_start(playback, i, conditions->viewpoint.date);
}

struct playback *playback_create(struct scene *scene, const struct value *values, double time)
{
    struct playback *playback = playback_ref(xcalloc(1, sizeof *playback));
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

static bool same_numbers(const struct value *a, const struct value *b)
{
    return a->numbers[0] == b->numbers[0] && a->numbers[1] == b->numbers[1] &&
           a->numbers[2] == b->numbers[2] && a->numbers[3] == b->numbers[3];
}

void playback_ease_to(struct playback *playback, const struct value *values)
{
    for (int i = 0; i < playback->scene->parameter_count; i++) {
        if (same_numbers(&playback->values[i], &values[i]))
            continue;
        struct parameter_motion *motion = &playback->parameters[i];
        for (int component = 0; component < VALUE_NUMBERS; component++)
            motion->from[component] = eased_number(playback, i, component);
        if (playback->scene->parameters[i].type == PARAMETER_ANGLE) {
            double target = values[i].numbers[0];
            motion->from[0] = target + remainder(motion->from[0] - target, 360);
        }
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

/* For `light_choice`, the place of the word that `light` is set to. */
static const float *find_choice(const struct playback *playback, const char *name)
{
    for (int i = 0; i < playback->scene->parameter_count; i++) {
        const struct parameter *parameter = &playback->scene->parameters[i];
        AUTO_FREE char *uniform = xasprintf("%s_choice", parameter->name);
        if (parameter->is_choice_uniform && name_equal(name, uniform))
            return &playback->parameters[i].choice;
    }
    return NULL;
}

bool playback_find_uniform(struct playback *playback, const char *name,
                           struct uniform_source *source)
{
    const struct scene *scene = playback->scene;
    int parameter = names_index(NAMES(scene->parameters, scene->parameter_count), name);
    int phase = names_index(NAMES(scene->phases, scene->phase_count), name);
    if (parameter >= 0) {
        const struct parameter_motion *motion = &playback->parameters[parameter];
        int count = parameter_size(&scene->parameters[parameter]);
        *source = (struct uniform_source){motion->now, motion->settled, count, true, NULL};
    } else if (phase >= 0) {
        const float *now = playback->phases[phase].now;
        int count = scene->phases[phase].direction == NO_PARAMETER ? 1 : 2;
        *source = (struct uniform_source){now, now, count, false, &scene->phases[phase]};
    } else {
        int count = 1;
        const float *now = find_choice(playback, name);
        now = now ? now : feeds_find(&playback->feeds, name, &count);
        if (!now)
            return false;
        *source = (struct uniform_source){now, now, count, false, NULL};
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
        const struct value *set = playback->values;
        motion = playback->phases[phase - playback->scene->phases];
        move_phase(&motion, phase, seconds,
                   phase->speed == NO_PARAMETER ? 1 : set[phase->speed].numbers[0],
                   phase->direction == NO_PARAMETER ? 0 : set[phase->direction].numbers[0]);
        known = motion.now;
    }
    for (int i = 0; i < source->count; i++)
        values[i] = known[i];
    if (source->now == &playback->time_now)
        values[0] = (float)(playback->time + seconds);
}
