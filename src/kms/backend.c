#include "kms/backend.h"

#include <string.h>

#include "base/clock.h"
#include "base/memory.h"
#include "kms/cards.h"
#include "kms/hotplug.h"
#include "kms/output.h"
#include "kms/terminal.h"
#include "system/timer.h"

static const double SETTLE_SECONDS = 0.05; /* a plug makes several events */
static const double POLL_SECONDS = 3;

struct kms_backend {
    struct backend backend;
    sd_event *loop;
    const char *device;
    struct cards cards;
    struct head *heads; /* in the order of cards_connector */
    struct hotplug hotplug;
    struct terminal terminal;
    struct timer settle, poll;
};

static void list_heads(struct kms_backend *kms)
{
    free(kms->heads);
    kms->heads = NULL;
    int count = 0;
    struct card *card;
    const struct connector *connector;
    while ((connector = cards_connector(&kms->cards, count, &card))) {
        struct head *head = APPEND(kms->heads, count);
        *head = (struct head){.identity = connector->identity,
                              .device = card->serial,
                              .card_number = card->number,
                              .connector_id = connector->drm->connector_id,
                              .presence = connector->presence,
                              .is_connected = connector->drm->connection == DRM_MODE_CONNECTED,
                              .is_built_in = connector_is_built_in(connector),
                              .link_is_bad = connector->link_is_bad};
        memcpy(head->name, connector->name, sizeof head->name);
    }
    kms->backend.heads = kms->heads;
    kms->backend.head_count = count;
    kms->backend.name = kms->cards.count ? kms->cards.items[0]->path : "";
}

static bool is_present(const struct card *card)
{
    return !card->is_gone;
}

static bool is_incomplete(const struct card *card)
{
    return card->lacks_gpu || card_lacks_edid(card);
}

/* The kernel does not announce what an incomplete card is waiting for. */
static void poll_if_incomplete(struct kms_backend *kms)
{
    if (cards_any(&kms->cards, is_incomplete))
        timer_set(&kms->poll, clock_monotonic() + POLL_SECONDS);
}

static void on_poll(void *context)
{
    struct kms_backend *kms = context;
    if (cards_any(&kms->cards, card_needs_probe))
        backend_notify(&kms->backend);
    else
        poll_if_incomplete(kms);
}

static void on_hotplug(void *context)
{
    struct kms_backend *kms = context;
    timer_set(&kms->settle, clock_monotonic() + SETTLE_SECONDS);
}

static void notify(void *context)
{
    backend_notify(context);
}

static enum probe_result probe(struct backend *backend, struct error *error)
{
    struct kms_backend *kms = (struct kms_backend *)backend;
    timer_stop(&kms->settle);
    if (kms->terminal.away) {
        error_set(error, "another console is in front; press Ctrl+Alt+F%d, or restart moonpane",
                  kms->terminal.number);
        return PROBE_SUSPENDED;
    }
    enum card_outcome worst = cards_scan(&kms->cards, kms->loop, kms->device, error);
    list_heads(kms);
    if (worst == CARD_UNAVAILABLE || !cards_any(&kms->cards, is_present))
        return PROBE_FAILED;
    terminal_take(&kms->terminal);
    /* A TV that is starting may signal that it is there well before it can give its EDID. */
    return cards_any(&kms->cards, card_lacks_edid) ? PROBE_PARTIAL : PROBE_COMPLETE;
}

static struct output *open_output(struct backend *backend, const struct head *head,
                                  const struct output_request *request, struct error *error)
{
    struct kms_backend *kms = (struct kms_backend *)backend;
    struct card *card = NULL;
    const struct connector *connector =
        cards_connector(&kms->cards, (int)(head - kms->heads), &card);
    return kms_output_open(kms->loop, card, connector, request, error);
}

static const drmModeModeInfo *modes(struct backend *backend, const struct head *head, int *count)
{
    struct kms_backend *kms = (struct kms_backend *)backend;
    struct card *card = NULL;
    const struct connector *connector =
        cards_connector(&kms->cards, (int)(head - kms->heads), &card);
    *count = connector->drm->count_modes;
    return connector->drm->modes;
}

static bool close_gone(struct backend *backend)
{
    struct kms_backend *kms = (struct kms_backend *)backend;
    bool any = cards_drop_gone(&kms->cards);
    list_heads(kms);
    return any;
}

/* This ends each update. Only by now is it known whether Mesa has found a GPU. */
static void switch_off_unused(struct backend *backend)
{
    struct kms_backend *kms = (struct kms_backend *)backend;
    for (int i = 0; i < kms->cards.count; i++)
        card_switch_off_unused(kms->cards.items[i]);
    poll_if_incomplete(kms);
}

static void hand_back(struct backend *backend)
{
    struct kms_backend *kms = (struct kms_backend *)backend;
    for (int i = 0; i < kms->cards.count; i++) {
        card_hand_back(kms->cards.items[i]);
        kms->cards.items[i]->is_gone = true;
    }
    backend->head_count = 0;
}

static void destroy(struct backend *backend)
{
    struct kms_backend *kms = (struct kms_backend *)backend;
    cards_close(&kms->cards);
    terminal_finish(&kms->terminal);
    hotplug_finish(&kms->hotplug);
    timer_finish(&kms->settle);
    timer_finish(&kms->poll);
    free(kms->heads);
    free(kms);
}

struct backend *kms_backend_create(sd_event *loop, const char *device, bool takes_console,
                                   struct error *error)
{
    static const struct backend_ops ops = {
        probe, open_output, destroy, close_gone, switch_off_unused, hand_back, modes};
    struct kms_backend *kms = xcalloc(1, sizeof *kms);
    kms->backend = (struct backend){.ops = &ops, .is_real = true};
    kms->loop = loop;
    kms->device = device;
    timer_init(&kms->settle, loop, PRIORITY_CLIENT, notify, &kms->backend);
    timer_init(&kms->poll, loop, PRIORITY_CLIENT, on_poll, kms);
    if (takes_console && !terminal_init(&kms->terminal, loop, notify, &kms->backend, error)) {
        destroy(&kms->backend);
        return NULL;
    }
    hotplug_init(&kms->hotplug, loop, on_hotplug, kms);
    return &kms->backend;
}
