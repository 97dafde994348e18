#include "kms/cards.h"

#include <glob.h>
#include <string.h>

#include "base/memory.h"
#include "system/paths.h"

static enum card_outcome open_if_new(struct cards *cards, sd_event *loop, const char *path,
                                     struct error *error)
{
    for (int i = 0; i < cards->count; i++)
        if (!strcmp(cards->items[i]->path, path))
            return CARD_NONE;
    struct card *card = xcalloc(1, sizeof *card);
    enum card_outcome outcome = card_open(card, loop, path, error);
    if (outcome != CARD_OPENED) {
        free(card);
        return outcome;
    }
    *APPEND(cards->items, cards->count) = card;
    return CARD_NONE;
}

static enum card_outcome open_all_new(struct cards *cards, sd_event *loop, struct error *error)
{
    error_set(error, "there is no graphics card in /dev/dri; on a Pi, put dtoverlay=vc4-kms-v3d "
                     "in /boot/firmware/config.txt and reboot");
    AUTO_FREE char *pattern = path_system(CARD_PATTERN);
    glob_t found = {0};
    glob(pattern, 0, NULL, &found);
    enum card_outcome worst = CARD_NONE;
    for (size_t i = 0; i < found.gl_pathc; i++) {
        struct error fault;
        enum card_outcome outcome = open_if_new(cards, loop, found.gl_pathv[i], &fault);
        if (outcome > worst) {
            worst = outcome;
            *error = fault;
        }
    }
    globfree(&found);
    return worst;
}

enum card_outcome cards_scan(struct cards *cards, sd_event *loop, const char *device,
                             struct error *error)
{
    enum card_outcome worst =
        device ? open_if_new(cards, loop, device, error) : open_all_new(cards, loop, error);
    for (int i = 0; i < cards->count; i++)
        card_probe(cards->items[i]);
    return worst;
}

bool cards_drop_gone(struct cards *cards)
{
    int before = cards->count;
    cards->count = 0;
    for (int i = 0; i < before; i++) {
        struct card *card = cards->items[i];
        if (card->is_gone) {
            card_close(card);
            free(card);
        } else {
            cards->items[cards->count++] = card;
        }
    }
    return cards->count < before;
}

void cards_close(struct cards *cards)
{
    for (int i = 0; i < cards->count; i++)
        cards->items[i]->is_gone = true;
    cards_drop_gone(cards);
    free(cards->items);
    cards->items = NULL;
}

bool cards_any(const struct cards *cards, bool (*holds)(const struct card *card))
{
    for (int i = 0; i < cards->count; i++)
        if (holds(cards->items[i]))
            return true;
    return false;
}

const struct connector *cards_connector(const struct cards *cards, int index, struct card **card)
{
    for (int i = 0; i < cards->count; i++) {
        *card = cards->items[i];
        if (index < (*card)->connector_count)
            return &(*card)->connectors[index];
        index -= (*card)->connector_count;
    }
    return NULL;
}
