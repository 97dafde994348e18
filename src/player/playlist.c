#include "player/playlist.h"

#include "base/memory.h"

static int place_of(const struct playlist *playlist, const char *name)
{
    return name ? names_index(NAMES(playlist->names.items, playlist->names.count), name) : -1;
}

bool playlist_replace(struct playlist *playlist, const struct strings *names, const char *showing)
{
    strings_copy(&playlist->names, names);
    playlist->index = place_of(playlist, showing);
    return playlist->index >= 0;
}

bool playlist_loop(struct playlist *playlist, const struct strings *names, const char *showing)
{
    playlist->looping = true;
    playlist->elapsed = 0;
    return playlist_replace(playlist, names, showing);
}

bool playlist_update(struct playlist *playlist, const struct strings *names, const char *showing)
{
    struct playlist old = *playlist;
    playlist->names = (struct strings){0};
    bool was_listed = place_of(&old, showing) >= 0;
    bool is_listed = playlist_replace(playlist, names, showing);
    for (int i = old.index; playlist->index < 0 && i >= 0; i--)
        playlist->index = place_of(playlist, old.names.items[i]);
    playlist_finish(&old);
    return is_listed || !was_listed;
}

void playlist_move_to(struct playlist *playlist, const char *name)
{
    int place = place_of(playlist, name);
    playlist->index = place >= 0 ? place : playlist->index;
}

void playlist_hold(struct playlist *playlist, const char *name)
{
    playlist_move_to(playlist, name);
    playlist->looping = false;
}

static void shuffle(const struct playlist *playlist, uint32_t round, int *order)
{
    uint64_t key = (playlist->seed + round) * 0x9e3779b97f4a7c15U; /* spreads neighbours apart */
    key = (key ^ key >> 32) * 0x9e3779b97f4a7c15U;
    unsigned short state[3] = {key >> 16, key >> 32, key >> 48};
    for (int i = 0; i < playlist->names.count; i++) {
        int other = (int)(erand48(state) * (i + 1));
        order[i] = order[other];
        order[other] = i;
    }
}

/* The indices of this round's scenes in turn, to be freed. No round starts as the last one ended,
 * which leaves two scenes only one order. */
static int *order_of_round(const struct playlist *playlist)
{
    int count = playlist->names.count;
    int *order = xcalloc(count, sizeof *order);
    for (int i = 0; i < count; i++)
        order[i] = i;
    if (!playlist->seed || count <= 2)
        return order;
    shuffle(playlist, playlist->round - 1, order);
    int last = order[count - 1];
    shuffle(playlist, playlist->round, order);
    if (order[0] == last) {
        order[0] = order[1];
        order[1] = last;
    }
    return order;
}

const char *playlist_step(struct playlist *playlist, int direction)
{
    int count = playlist->names.count;
    AUTO_FREE int *order = order_of_round(playlist);
    int place = direction < 0 ? 0 : -1;
    for (int i = 0; i < count; i++)
        place = order[i] == playlist->index ? i : place;
    place += direction;
    if (place < 0 || place == count)
        playlist->round += direction;
    AUTO_FREE int *next_order = order_of_round(playlist);
    playlist->index = next_order[(place + count) % count];
    playlist->elapsed = 0;
    return playlist->names.items[playlist->index];
}

int playlist_steps_to_see_all(const struct playlist *playlist)
{
    return (playlist->seed ? 2 : 1) * playlist->names.count;
}

bool playlist_advance(struct playlist *playlist, double seconds, double duration)
{
    playlist->elapsed += playlist->looping ? seconds : 0;
    return playlist->looping && playlist->elapsed >= duration;
}

void playlist_finish(struct playlist *playlist)
{
    strings_finish(&playlist->names);
}
