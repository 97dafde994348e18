#include "daemon/card_handler.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"

static void show_latest(struct card_handler *handler)
{
    const struct card *latest = handler->count ? &handler->cards[handler->count - 1].card : NULL;
    if (latest && !memcmp(latest, &handler->shown, sizeof *latest))
        return;
    handler->shown = latest ? *latest : (struct card){0};
    screens_set_card(handler->screens, CORNER_CARD, latest ? &handler->shown : NULL);
}

/* Returns whether the client had one. */
static bool drop_card(struct card_handler *handler, client_id client)
{
    int count = handler->count;
    handler->count = 0;
    for (int i = 0; i < count; i++)
        if (handler->cards[i].client != client)
            handler->cards[handler->count++] = handler->cards[i];
    server_keep(handler->server, client, NULL, NULL);
    return handler->count < count;
}

static void on_client_gone(void *context, client_id client)
{
    drop_card(context, client);
    show_latest(context);
}

/* No message repeats the text, which may hold a password. */
static bool read_card(char *const *words, struct card *card, struct error *error)
{
    static const char *const names[CARD_LINE_COUNT] = {"TITLE", "MAIN", "HINT", "FOOT"};
    if (strlen(words[0]) >= sizeof card->link)
        return fail(error, "a card's LINK can have %zu bytes, and this has %zu; shorten it",
                    sizeof card->link - 1, strlen(words[0]));
    memcpy(card->link, words[0], strlen(words[0]));
    bool is_empty = !*card->link;
    for (int i = 0; i < CARD_LINE_COUNT; i++) {
        AUTO_FREE char *copy = xstrdup(words[1 + i]);
        if (strlen(copy) >= sizeof *card->lines)
            return fail(error, "a card's %s can have %zu bytes, and this has %zu; shorten it",
                        names[i], sizeof *card->lines - 1, strlen(copy));
        text_make_plain(copy);
        for (char *at = copy; (at = strpbrk(at, "\t\n"));)
            *at = ' ';
        const char *line = text_trim(copy);
        memcpy(card->lines[i], line, strlen(line));
        is_empty &= !*line;
    }
    return !is_empty ||
           fail(error, "this card has nothing on it; give it a link or a line, or use 'card off'");
}

bool card_handler_request(struct card_handler *handler, const struct request *request,
                          struct error *error)
{
    if (request->count == 1 && name_equal(request->arguments[0], "off")) {
        if (!drop_card(handler, request->client) && handler->count)
            drop_card(handler, handler->cards[handler->count - 1].client);
    } else if (request->count == 1 + CARD_LINE_COUNT) {
        struct card card = {0};
        if (!read_card(request->arguments, &card, error))
            return false;
        drop_card(handler, request->client);
        *APPEND(handler->cards, handler->count) = (struct client_card){request->client, card};
        server_keep(handler->server, request->client, on_client_gone, handler);
    } else {
        return fail(error, "usage: card LINK TITLE MAIN HINT FOOT, with \"\" for any that is "
                           "empty, or card off");
    }
    show_latest(handler);
    return true;
}

void card_handler_finish(struct card_handler *handler)
{
    free(handler->cards);
}
