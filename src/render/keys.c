#include "render/keys.h"

#include <string.h>

#include "base/memory.h"

static const double HURRY = 2;        /* times the usual pace, after a change of setting */
static const double LONGEST_WAIT = 2; /* periods, so that no length of fade can stop the keys */
static const double CROWDED_SHARE = 2.0 / 3; /* of the usual pace */
static const double PACE_TOLERANCE = 1.05;
/* A film's keys are no further apart than either of these, so that it stays close to its stills. */
static const double FILM_SECONDS = 1, FILM_PERIODS = 0.25;

static void key_values_finish(struct key_values *values)
{
    while (values->first) {
        struct key_value *value = values->first;
        values->first = value->next;
        free(value);
    }
}

struct uniform_source key_values_source(struct key_values *values, struct uniform_source source,
                                        enum key_slot slot)
{
    struct key_value *value = values->first;
    while (value && value->source.now != source.now)
        value = value->next;
    if (!value) {
        value = xcalloc(1, sizeof *value);
        *value = (struct key_value){.next = values->first, .source = source};
        for (int i = 0; i < KEY_SLOTS; i++)
            memcpy(value->slots[i], source.settled, source.count * sizeof(float));
        values->first = value;
    }
    return (struct uniform_source){
        .now = value->slots[slot], .settled = value->slots[slot], .count = source.count};
}

/* Fills KEY_NEXT with the values of so many seconds from now. */
static void key_values_foresee(struct key_values *values, const struct playback *playback,
                               double seconds)
{
    for (struct key_value *value = values->first; value; value = value->next)
        playback_foresee(playback, &value->source, seconds, value->slots[KEY_NEXT]);
}

/* KEY_AFTER becomes KEY_BEFORE, and KEY_NEXT becomes KEY_AFTER. */
static void key_values_shift(struct key_values *values)
{
    for (struct key_value *value = values->first; value; value = value->next)
        memmove(value->slots[KEY_BEFORE], value->slots[KEY_AFTER], 2 * sizeof value->slots[0]);
}

/* Moves each phase of the keys on show by whole periods, to lie nearest to its present value. */
static void key_values_unwrap(struct key_values *values)
{
    for (struct key_value *value = values->first; value; value = value->next) {
        const struct phase *phase = value->source.phase;
        for (int i = 0; phase && i < value->source.count; i++) {
            for (int slot = KEY_BEFORE; slot <= KEY_AFTER; slot++) {
                float *held = &value->slots[slot][i];
                double periods = round((value->source.now[i] - *held) / phase->period);
                *held = (float)(*held + periods * phase->period);
            }
        }
    }
}

/* Moves the phases and the time of the keys on show as far as the last so many seconds have. */
static void key_values_postpone(struct key_values *values, const struct playback *playback,
                                double seconds)
{
    for (struct key_value *value = values->first; value; value = value->next) {
        float then[UNIFORM_FLOATS];
        playback_foresee(playback, &value->source, -seconds, then);
        for (int i = 0; i < value->source.count; i++)
            for (int slot = KEY_BEFORE; slot <= KEY_AFTER; slot++)
                value->slots[slot][i] += value->source.settled[i] - then[i];
    }
}

/* Whether any differs from KEY_NEXT. */
static bool key_values_have_changed(const struct key_values *values, bool settings_only)
{
    for (const struct key_value *value = values->first; value; value = value->next)
        for (int i = 0; i < value->source.count; i++)
            if ((uniform_source_is_asked(&value->source) || !settings_only) &&
                value->source.settled[i] != value->slots[KEY_NEXT][i])
                return true;
    return false;
}

void keys_init(struct keys *keys, const struct playback *playback, struct pass *passes)
{
    *keys = (struct keys){.playback = playback, .progress = 1, .mix = 1};
    for (int i = 0; i < playback->scene->pass_count; i++) {
        if (pass_is_key(&passes[i])) {
            keys->passes[keys->pass_count++] = &passes[i];
            keys->strips += passes[i].spec->strips;
        }
    }
}

void keys_finish(struct keys *keys)
{
    key_values_finish(&keys->values);
}

static void copy_key(const struct gpu *gpu, const struct pass *pass, const struct target *from,
                     const struct target *to)
{
    gpu_copy_target(gpu, from, to);
    pass_make_mipmaps(pass, to);
}

static void start_first(struct keys *keys, struct pass *pass)
{
    if (pass == keys->passes[0]) {
        key_values_foresee(&keys->values, keys->playback, 0);
        key_values_shift(&keys->values);
        key_values_shift(&keys->values);
        keys->after_time = keys->playback->time;
    }
    pass_capture(pass);
    pass->slow.strips_left = pass->spec->strips;
}

bool keys_draw_first(struct keys *keys, struct pass *pass, const struct gpu *gpu, double strips)
{
    if (pass->slow.strips_left == 0)
        start_first(keys, pass);
    slow_pass_draw_strips(pass, &pass->shown, strips);
    if (pass->slow.strips_left > 0)
        return false;
    pass_publish(pass);
    if (pass->keeps_keys) {
        copy_key(gpu, pass, &pass->shown, &pass->before);
        copy_key(gpu, pass, &pass->shown, &pass->after);
    }
    key_values_unwrap(&keys->values);
    return true;
}

void keys_restart(struct keys *keys)
{
    keys->stage = KEYS_IDLE;
    keys->is_hurried = false;
    keys->is_stale = true;
}

/* Every frame gets the same number of whole strips, or the same half or quarter of one, so that no
 * frame is costlier than the rest. If that is too few, the keys come further apart. */
static double strips_for_frame(const struct keys *keys, struct redraw_pace pace, bool is_hurried)
{
    double wanted = keys->strips * pace.interval / keys->playback->scene->key_period;
    wanted *= PACE_TOLERANCE * (is_hurried ? HURRY : 1) / pace.slowdown;
    return wanted >= 1 ? floor(wanted) : exp2(floor(log2(wanted)));
}

static double seconds_for_key(const struct keys *keys, struct redraw_pace pace)
{
    if (keys->expected_seconds > 0 || pace.interval <= 0)
        return keys->expected_seconds;
    return ceil(keys->strips / strips_for_frame(keys, pace, false)) * pace.interval;
}

/* It is needed from when the key before it is reached, or else from when it is ready. */
static void start(struct keys *keys, struct redraw_pace pace, bool is_hurried)
{
    double now = keys->playback->time;
    double span = fmax(keys->playback->scene->key_period, seconds_for_key(keys, pace));
    double needed_at = is_hurried ? now + span / HURRY : fmax(keys->after_time, now + span);
    keys->next_time = needed_at + span;
    key_values_foresee(&keys->values, keys->playback, keys->next_time - now);
    for (int i = 0; i < keys->pass_count; i++) {
        pass_capture(keys->passes[i]);
        keys->passes[i]->slow.strips_left = keys->passes[i]->spec->strips;
    }
    keys->stage = KEYS_DRAWING;
    keys->is_hurried = is_hurried;
    keys->is_stale = false;
    keys->drawing_seconds = 0;
}

void keys_jump(struct keys *keys, double scene_seconds, struct redraw_pace pace)
{
    key_values_postpone(&keys->values, keys->playback, scene_seconds);
    if (keys->pass_count && !keys->is_hurried)
        start(keys, pace, true);
}

static enum staleness staleness_of(const struct keys *keys)
{
    enum staleness worst = keys->is_stale ? STALE_BY_REDRAW : STALE_NOT;
    for (int i = 0; i < keys->pass_count; i++)
        worst = MAX(worst, pass_staleness(keys->passes[i]));
    if (key_values_have_changed(&keys->values, true))
        return STALE_BY_SETTING;
    return MAX(worst, key_values_have_changed(&keys->values, false) ? STALE_WITH_TIME : STALE_NOT);
}

static bool waits(const struct keys *keys, struct redraw_pace pace)
{
    return pace.should_wait && !keys->is_hurried &&
           (pace.must_wait ||
            keys->playback->time <
                keys->after_time + LONGEST_WAIT * keys->playback->scene->key_period);
}

static void draw(struct keys *keys, double seconds, struct redraw_pace pace)
{
    double strips = strips_for_frame(keys, pace, keys->is_hurried);
    if (pace.is_crowded && !keys->is_hurried)
        strips *= CROWDED_SHARE;
    keys->drawing_seconds += seconds;
    for (int i = 0; i < keys->pass_count; i++) {
        struct pass *pass = keys->passes[i];
        double count = fmin(strips, pass->slow.strips_left);
        if (count > 0)
            slow_pass_draw_strips(pass, &pass->shown, count);
        if (pass->slow.strips_left > 0)
            return;
        if (count > 0)
            pass_make_mipmaps(pass, &pass->shown);
        strips -= count;
    }
    keys->stage = KEYS_DRAWN;
    if (!keys->is_hurried)
        keys->expected_seconds = keys->drawing_seconds;
}

/* The mix arrives when the key's own time does. Ahead of a hurried key, it arrives sooner. */
static void move_mix(struct keys *keys, double seconds, double scene_seconds)
{
    double before = keys->playback->time - scene_seconds;
    double left = 1 - keys->progress;
    double step =
        left * scene_seconds / fmax(keys->after_time - before, PARAMETER_EASE_SECONDS / 1000);
    if (keys->is_catching_up || keys->is_hurried)
        step = seconds / fmin(PARAMETER_EASE_SECONDS, keys->playback->scene->key_period);
    keys->progress = step > 0.999 * left ? 1 : keys->progress + step;
    keys->is_catching_up &= keys->progress < 1;
}

static void shift(struct keys *keys)
{
    for (int i = 0; i < keys->pass_count; i++) {
        struct pass *pass = keys->passes[i];
        if (!pass->keeps_keys)
            continue;
        struct target spare = pass->before;
        pass->before = pass->after;
        pass->after = pass->shown;
        pass->shown = spare;
        pass->version++;
    }
    key_values_shift(&keys->values);
    double period = keys->playback->scene->key_period;
    /* A key that was held up is still mixed in gently. */
    keys->after_time = fmax(keys->next_time, keys->playback->time + period / 2);
    keys->progress = 0;
    keys->is_catching_up = keys->is_hurried;
    keys->is_hurried = false;
    keys->stage = KEYS_IDLE;
}

bool keys_update(struct keys *keys, double seconds, double scene_seconds, struct redraw_pace pace)
{
    if (!keys->pass_count)
        return false;
    move_mix(keys, seconds, scene_seconds);
    if (keys->stage == KEYS_DRAWN && keys->progress == 1)
        shift(keys);
    keys->mix = (float)keys->progress;
    key_values_unwrap(&keys->values);

    enum staleness staleness = staleness_of(keys);
    bool is_due =
        staleness == STALE_BY_REDRAW || (staleness == STALE_WITH_TIME && scene_seconds > 0);
    if (staleness == STALE_BY_SETTING && !keys->is_hurried)
        start(keys, pace, true);
    else if (keys->stage == KEYS_IDLE && is_due && !waits(keys, pace))
        start(keys, pace, false);
    if (keys->stage != KEYS_DRAWING || waits(keys, pace) || pace.interval <= 0)
        return false;
    draw(keys, seconds, pace);
    return true;
}

/* Keys fall on frames. With a key for every frame, both keys are the present one, as in a still. */
bool keys_update_film(struct keys *keys, double seconds)
{
    bool is_due = keys->film_frames_left == 0;
    if (is_due) {
        double span = fmin(FILM_SECONDS, FILM_PERIODS * keys->playback->scene->key_period);
        keys->film_frames = keys->film_frames_left = MAX(1, (int)lround(span / seconds));
        key_values_foresee(&keys->values, keys->playback, (keys->film_frames - 1) * seconds);
        key_values_shift(&keys->values);
        if (keys->film_frames == 1)
            key_values_shift(&keys->values);
    }
    keys->film_frames_left--;
    keys->mix = 1 - (float)keys->film_frames_left / (float)keys->film_frames;
    key_values_unwrap(&keys->values);
    return is_due;
}

void keys_draw_for_film(const struct keys *keys, struct pass *pass, const struct gpu *gpu)
{
    pass_draw_whole(pass);
    if (pass->keeps_keys) {
        copy_key(gpu, pass, keys->film_frames == 1 ? &pass->shown : &pass->after, &pass->before);
        copy_key(gpu, pass, &pass->shown, &pass->after);
    }
}
