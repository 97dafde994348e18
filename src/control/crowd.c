#include "control/crowd.h"

#include "base/clock.h"
#include "control/client.h"

/* However good the reasons that the others have to stay, a newcomer gets time to be served. */
enum { NEWEST_SPARED = 64 };

static const double IDLE_AFTER = 2; /* seconds */

enum claim { GONE, IDLE, GREEDY, BEING_SERVED, WATCHING };

static enum claim claim_to_stay(const struct client *client, double now)
{
    if (client->is_deaf)
        return GONE;
    if (client->is_watching)
        return WATCHING;
    bool is_talking = client->has_been_answered && now < client->active_at + IDLE_AFTER;
    if (client->state == CLIENT_READY && !is_talking)
        return IDLE;
    return client->streak ? GREEDY : BEING_SERVED;
}

void crowd_make_room(struct server *server)
{
    double now = clock_monotonic();
    struct client *victim = server->clients[0];
    for (int i = 1; i < server->client_count - NEWEST_SPARED; i++) {
        struct client *client = server->clients[i];
        int lead = (int)claim_to_stay(client, now) - (int)claim_to_stay(victim, now);
        if (lead < 0 || (lead == 0 && client->active_at < victim->active_at))
            victim = client;
    }
    client_destroy(victim);
}

static size_t unsent(const struct client *client)
{
    return client->outbox.length;
}

static size_t uploaded(const struct client *client)
{
    return client->inbox.body.length;
}

/* Of those that hold any bytes. */
static struct client *stalest(const struct server *server, size_t (*held)(const struct client *))
{
    struct client *found = NULL;
    for (int i = 0; i < server->client_count; i++) {
        struct client *client = server->clients[i];
        if (held(client) && (!found || client->active_at < found->active_at))
            found = client;
    }
    return found;
}

void crowd_limit_backlog(struct server *server)
{
    struct client *client;
    while (server->backlog > BACKLOG_LIMIT && (client = stalest(server, unsent)))
        client_cut_off(client);
}

void crowd_limit_uploads(struct server *server)
{
    size_t total = 0;
    for (int i = 0; i < server->client_count; i++)
        total += uploaded(server->clients[i]);
    struct client *client;
    while (total > UPLOADS_LIMIT && (client = stalest(server, uploaded))) {
        total -= uploaded(client);
        inbox_drop_request(&client->inbox);
        server_refuse(server, client->id,
                      "too many shaders are being sent at once; send this one again");
    }
}
