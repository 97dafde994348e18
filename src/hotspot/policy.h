/* Decides when to raise the hotspot, when to try the saved networks, and which card to show. It is
 * told how things stand, and not what has happened, so nothing that it misses can leave it stuck.
 * Times are on the monotonic clock. docs/code/wifi.md has the rules. */
#pragma once

#include "base/util.h"

enum wifi_phase {
    PHASE_NO_RADIO, /* or no NetworkManager; and no cable */
    PHASE_ONLINE,
    PHASE_SCANNING,
    PHASE_TRYING,  /* each saved network that is in range */
    PHASE_RESTING, /* before the next scan, while it is too soon for the hotspot */
    PHASE_HOTSPOT,
    PHASE_REPLYING, /* to `join`, while the phone can still hear */
    PHASE_JOINING,
    PHASE_SAVING,
};

/* What the radio is doing. */
enum wifi_link { LINK_IDLE, LINK_CHANGING, LINK_CONNECTED, LINK_HOTSPOT, LINK_UNSAVED };

enum wifi_failure {
    FAILURE_NONE,
    FAILURE_PASSWORD,
    FAILURE_NOT_FOUND,
    FAILURE_NO_ADDRESS,
    FAILURE_OTHER,
    FAILURE_NOT_SAVED,
};

enum wifi_card {
    WIFI_CARD_NONE,
    WIFI_CARD_SETUP,
    WIFI_CARD_LOST,
    WIFI_CARD_FAILED,
    WIFI_CARD_JOINING,
    WIFI_CARD_WELCOME,
};

enum wifi_action {
    DO_NOTHING,
    DO_SCAN,
    DO_TRY_SAVED, /* the one in range whose index is tries - 1 */
    DO_RAISE_HOTSPOT,
    DO_DISCONNECT,
    DO_JOIN,
    DO_SAVE,
};

struct wifi_facts {
    bool has_radio, is_wired, is_dismissed, has_been_online;
    enum wifi_link link;
    bool has_unsaved;          /* the profile from `join`, which vanishes if it fails */
    enum wifi_failure failure; /* the last since DO_JOIN */
    int saved, saved_in_range;
    double scanned_at;
};

struct wifi_waits {
    double boot, outage; /* before the hotspot: with no network since the start, and otherwise */
    double retry;        /* on the hotspot, before the saved networks are tried again */
};

#define WIFI_DEFAULT_WAITS                                                                         \
    {                                                                                              \
        .boot = 120, .outage = 300, .retry = 180                                                   \
    }

struct wifi_policy {
    struct wifi_waits waits;
    enum wifi_phase phase;
    double entered_at;
    double acted_at; /* in this phase, or -INFINITY */
    int tries;       /* actions in this phase */

    double hotspot_due_at; /* infinite while it is online */
    double used_at, scan_due_at;
    bool has_asked; /* for the owner's help since the start, or has had no need to */
    double card_ends_at, welcome_ends_at, failure_ends_at;
    enum wifi_failure failure; /* of the last join */
    enum wifi_card card;
};

struct wifi_policy wifi_policy_create(struct wifi_waits waits);
enum wifi_action wifi_policy_step(struct wifi_policy *policy, const struct wifi_facts *facts,
                                  double now);
/* How long the next step can wait, if no device changes its state. */
double wifi_policy_pause(const struct wifi_policy *policy);
bool wifi_policy_is_joining(const struct wifi_policy *policy);

/* The page's requests. Each of them counts as a use. */
void wifi_policy_note_use(struct wifi_policy *policy, double now);
void wifi_policy_join(struct wifi_policy *policy, double now);
void wifi_policy_scan(struct wifi_policy *policy, double now);

/* How long a reply is given to reach the phone, before the network that carries it goes. */
enum { WIFI_REPLY_SECONDS = 2 };
