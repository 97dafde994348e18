#include "web/previews.h"

#include <string.h>

#include "base/clock.h"
#include "base/json.h"

static const double SHARED_SECONDS = 1;

static void send_copy(struct exchange *exchange, unsigned status, const char *type,
                      const struct buffer *bytes)
{
    struct buffer copy = {0};
    buffer_add(&copy, bytes->data, bytes->length);
    exchange_send(exchange, status, type, &copy);
}

static void on_reply(void *context, struct buffer *reply)
{
    struct previews *previews = context;
    cJSON *json = reply ? cJSON_Parse(reply->data) : NULL;
    bool ok = reply && cJSON_IsTrue(json_member(json, "ok"));
    if (ok) {
        buffer_drop_front(reply, strcspn(reply->data, "\n") + 1);
        previews->picture = *reply;
        *reply = (struct buffer){0};
        previews->observer(previews->context, json, &previews->picture);
    }
    cJSON_Delete(json);
    for (struct exchange *each; (each = LIST_FIRST(&previews->waiting));) {
        if (ok)
            send_copy(each, MHD_HTTP_OK, "image/jpeg", &previews->picture);
        else if (reply)
            send_copy(each, MHD_HTTP_CONFLICT, "application/json", reply);
        else
            exchange_pass_on(each, NULL);
    }
}

void previews_serve(struct previews *previews, struct exchange *exchange)
{
    if (previews->picture.length && clock_monotonic() < previews->taken_at + SHARED_SECONDS) {
        send_copy(exchange, MHD_HTTP_OK, "image/jpeg", &previews->picture);
        return;
    }
    exchange_join(exchange, &previews->waiting);
    if (previews->call.connection)
        return;
    previews_forget(previews);
    previews->taken_at = clock_monotonic();
    previews->call = (struct call){.done = on_reply, .context = previews, .expects_picture = true};
    call_start_words(&previews->call, previews->daemon, WORDS("preview"));
}

void previews_forget(struct previews *previews)
{
    buffer_finish(&previews->picture);
    previews->taken_at = -INFINITY; /* nor is one that is on its way kept for later phones */
}

void previews_finish(struct previews *previews)
{
    call_cancel(&previews->call);
    previews_forget(previews);
}
