#include "player/playlist.h"

static int place_of(const struct playlist *playlist, const char *name)
{
    return name ? names_index(NAMES(playlist->names.items, playlist->names.count), name) : -1;
}

bool playlist_loop(struct playlist *playlist, const struct strings *names, const char *showing)
{
    strings_copy(&playlist->names, names);
    playlist->index = place_of(playlist, showing);
    playlist->looping = true;
    playlist->elapsed = 0;
    return playlist->index >= 0;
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

const char *playlist_step(struct playlist *playlist, int direction)
{
    int count = playlist->names.count;
    int from = playlist->index < 0 && direction < 0 ? 0 : playlist->index;
    playlist->index = (from + direction + count) % count;
    playlist->elapsed = 0;
    return playlist->names.items[playlist->index];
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
