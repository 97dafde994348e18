#include "control/eviction.h"

/* The newest connections are never closed, so that they have time to be served. */
enum { NEWEST_SPARED = 64 };

static const double IDLE_AFTER = 2; /* seconds */

/* The lowest is closed first. */
enum rank { RANK_GONE, RANK_IDLE, RANK_GREEDY, RANK_BEING_SERVED, RANK_LASTING };

static enum rank rank_of(const struct session *session, double now)
{
    if (session->is_output_closed)
        return RANK_GONE;
    if (session_is_lasting(session))
        return RANK_LASTING;
    bool is_active = session->has_been_answered && now < session->active_at + IDLE_AFTER;
    if (session->state == SESSION_READY && !is_active)
        return RANK_IDLE;
    return session->streak ? RANK_GREEDY : RANK_BEING_SERVED;
}

struct session *eviction_choose_connection(struct session *const *sessions, int count, double now)
{
    struct session *chosen = sessions[0];
    for (int i = 1; i < count - NEWEST_SPARED; i++) {
        struct session *session = sessions[i];
        int order = (int)rank_of(session, now) - (int)rank_of(chosen, now);
        if (order < 0 || (order == 0 && session->active_at < chosen->active_at))
            chosen = session;
    }
    return chosen;
}

/* Of those that hold any bytes. */
static struct session *least_recently_active(struct session *const *sessions, int count,
                                             size_t (*held)(const struct session *))
{
    struct session *found = NULL;
    for (int i = 0; i < count; i++)
        if (held(sessions[i]) && (!found || sessions[i]->active_at < found->active_at))
            found = sessions[i];
    return found;
}

struct session *eviction_choose_backlog(struct session *const *sessions, int count)
{
    return least_recently_active(sessions, count, session_unsent);
}

struct session *eviction_choose_upload(struct session *const *sessions, int count,
                                       size_t (*held)(const struct session *))
{
    return least_recently_active(sessions, count, held);
}
