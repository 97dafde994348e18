#include "web/pairing.h"

#include "base/json.h"
#include "base/memory.h"
#include "web/bodies.h"
#include "web/listener.h"

/* The card's QR code hands the pairing code to this address, so a stranger must not be able to name
 * their own. Any host but this machine's gives way to the address that the request came to. */
static char *address_for_card(const struct exchange *exchange)
{
    const char *host = exchange_header(exchange, "Host");
    int fd = exchange->connection->fd;
    return listener_is_named_by(fd, host) ? xasprintf("http://%s", host) : listener_url(fd);
}

void pairing_ask(struct pairing *pairing, struct exchange *exchange)
{
    struct error error;
    AUTO_FREE char *address = address_for_card(exchange);
    if (phones_have_room(pairing->phones, exchange->token, &error))
        exchange_call(exchange, WORDS("pair", "show", address), exchange_pass_on);
    else
        exchange_refuse(exchange, MHD_HTTP_OK, "%s", error.text);
}

static void on_verdict(void *context, struct buffer *reply)
{
    struct exchange *exchange = context;
    struct pairing *pairing = exchange->handler;
    cJSON *verdict = exchange_parse_success(exchange, reply);
    if (!verdict)
        return;
    cJSON_Delete(verdict);
    struct pairing_form form;
    struct error error;
    if (!body_read_pairing(&exchange->body, &form, &error) ||
        !phones_pair(pairing->phones, form.name, exchange->token, &error)) {
        exchange_refuse(exchange, MHD_HTTP_OK, "%s", error.text);
        return;
    }
    exchange->connection->serves_phone = true;
    exchange_send_json(exchange, MHD_HTTP_OK, reply_create());
    streams_announce(pairing->streams, "phones");
}

/* A code works once, so whatever else can be refused is refused before it is used. */
void pairing_check(struct pairing *pairing, struct exchange *exchange)
{
    struct pairing_form form;
    struct error error;
    exchange->handler = pairing;
    if (body_read_pairing(&exchange->body, &form, &error) &&
        phones_have_room(pairing->phones, exchange->token, &error))
        exchange_call(exchange, WORDS("pair", "check", form.code), on_verdict);
    else
        exchange_refuse(exchange, MHD_HTTP_OK, "%s", error.text);
}

void pairing_list(struct pairing *pairing, struct exchange *exchange)
{
    const struct phone_list *list = &pairing->phones->list;
    const struct phone *asker = phones_find(pairing->phones, exchange->token);
    cJSON *reply = reply_create();
    cJSON *array = cJSON_AddArrayToObject(reply, "phones");
    for (int i = 0; i < list->count; i++) {
        cJSON *item = phone_describe(&list->items[i]);
        cJSON_AddBoolToObject(item, "is_this", &list->items[i] == asker);
        cJSON_AddItemToArray(array, item);
    }
    exchange_send_json(exchange, MHD_HTTP_OK, reply);
}

static void drop_unpaired(const struct phones *phones, const struct exchanges *list)
{
    for (struct exchange *each = LIST_FIRST(list); each; each = LIST_NEXT(each, link))
        if (!each->is_on_hotspot && !phones_find(phones, each->token))
            connection_drop(each->connection);
}

void pairing_remove(struct pairing *pairing, struct exchange *exchange)
{
    struct error error;
    cJSON *form = cJSON_ParseWithLength(exchange->body.data, exchange->body.length);
    bool ok = phones_remove(pairing->phones, json_text(form, "id"), &error);
    cJSON_Delete(form);
    if (!ok) {
        exchange_refuse(exchange, MHD_HTTP_OK, "%s", error.text);
        return;
    }
    if (!phones_find(pairing->phones, exchange->token))
        *exchange->token = '\0';
    exchange_send_json(exchange, MHD_HTTP_OK, reply_create());
    drop_unpaired(pairing->phones, &pairing->streams->waiting);
    drop_unpaired(pairing->phones, &pairing->streams->open);
    streams_announce(pairing->streams, "phones");
}
