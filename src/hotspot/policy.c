#include "hotspot/policy.h"

/* In seconds. NetworkManager gives association 25, and DHCP 45. */
enum {
    SCAN_LIMIT = 20,
    TRY_LIMIT = 80,
    JOIN_LIMIT = 120,
    RAISE_LIMIT = 30,
    REST = 20,
    IN_USE_LIMIT = 15 * 60,
    CARD_TIME = 10 * 60,
    WELCOME_TIME = 2 * 60,
};

/* One scan often misses a network, and the first after the hotspot may be cut short. */
enum { SCANS = 2 };

struct wifi_policy wifi_policy_create(struct wifi_waits waits)
{
    return (struct wifi_policy){.waits = waits, .scan_due_at = INFINITY};
}

static enum wifi_action enter(struct wifi_policy *policy, enum wifi_phase phase, double now)
{
    policy->phase = phase;
    policy->entered_at = now;
    policy->acted_at = -INFINITY;
    policy->tries = 0;
    return DO_NOTHING;
}

static enum wifi_action act(struct wifi_policy *policy, enum wifi_action action, double now)
{
    policy->acted_at = now;
    policy->tries++;
    return action;
}

bool wifi_policy_is_joining(const struct wifi_policy *policy)
{
    return policy->phase >= PHASE_REPLYING;
}

static enum wifi_action fail_join(struct wifi_policy *policy, const struct wifi_facts *facts,
                                  double now)
{
    policy->failure = facts->failure ? facts->failure : FAILURE_OTHER;
    policy->card_ends_at = policy->failure_ends_at = now + CARD_TIME;
    policy->hotspot_due_at = fmin(policy->hotspot_due_at, now + policy->waits.outage);
    enter(policy, now >= policy->hotspot_due_at ? PHASE_HOTSPOT : PHASE_SCANNING, now);
    return facts->has_unsaved ? DO_DISCONNECT : DO_NOTHING;
}

static enum wifi_action step_join(struct wifi_policy *policy, const struct wifi_facts *facts,
                                  double now)
{
    if (policy->phase == PHASE_REPLYING) {
        if (now < policy->entered_at + WIFI_REPLY_SECONDS)
            return DO_NOTHING;
        enter(policy, PHASE_JOINING, now);
        return DO_JOIN;
    }
    if (policy->phase == PHASE_JOINING)
        return facts->has_unsaved && now < policy->entered_at + JOIN_LIMIT
                   ? DO_NOTHING
                   : fail_join(policy, facts, now);
    if (facts->failure || facts->has_unsaved)
        return fail_join(policy, facts, now);
    policy->welcome_ends_at = now + WELCOME_TIME;
    policy->hotspot_due_at = INFINITY;
    return enter(policy, PHASE_ONLINE, now);
}

static enum wifi_action stay_online(struct wifi_policy *policy, const struct wifi_facts *facts,
                                    double now)
{
    if (!facts->has_been_online)
        policy->welcome_ends_at = now + WELCOME_TIME;
    if (now >= policy->failure_ends_at)
        policy->failure = FAILURE_NONE;
    policy->has_asked = true;
    policy->card_ends_at = 0;
    policy->hotspot_due_at = INFINITY;
    enter(policy, PHASE_ONLINE, now);
    if (facts->link == LINK_HOTSPOT)
        return DO_DISCONNECT;
    if (now < policy->scan_due_at)
        return DO_NOTHING;
    policy->scan_due_at = INFINITY;
    return DO_SCAN;
}

static enum wifi_action scan(struct wifi_policy *policy, const struct wifi_facts *facts, double now)
{
    policy->scan_due_at = INFINITY;
    bool is_ready = facts->scanned_at >= policy->acted_at;
    if ((is_ready && policy->tries == SCANS) || now >= policy->entered_at + SCAN_LIMIT)
        return enter(policy, PHASE_TRYING, now);
    if (facts->link == LINK_HOTSPOT)
        return DO_DISCONNECT;
    return is_ready && facts->link == LINK_IDLE ? act(policy, DO_SCAN, now) : DO_NOTHING;
}

/* NetworkManager stops trying a network by itself once a handshake with it has failed. */
static enum wifi_action try_saved(struct wifi_policy *policy, const struct wifi_facts *facts,
                                  double now)
{
    if (facts->link == LINK_CHANGING &&
        now < fmax(policy->entered_at, policy->acted_at) + TRY_LIMIT)
        return DO_NOTHING;
    if (policy->tries < facts->saved_in_range)
        return act(policy, DO_TRY_SAVED, now);
    return enter(policy, now >= policy->hotspot_due_at ? PHASE_HOTSPOT : PHASE_RESTING, now);
}

static enum wifi_action keep_hotspot(struct wifi_policy *policy, const struct wifi_facts *facts,
                                     double now)
{
    double retry = policy->waits.retry;
    double retry_at = clamp(policy->used_at + retry, policy->entered_at + retry,
                            policy->entered_at + fmax(retry, IN_USE_LIMIT));
    if (now >= policy->scan_due_at || (facts->saved && now >= retry_at))
        return enter(policy, PHASE_SCANNING, now);
    if (facts->link != LINK_HOTSPOT)
        return now >= policy->acted_at + RAISE_LIMIT ? act(policy, DO_RAISE_HOTSPOT, now)
                                                     : DO_NOTHING;
    if (!policy->has_asked)
        policy->card_ends_at = now + CARD_TIME;
    policy->has_asked = true;
    return DO_NOTHING;
}

static enum wifi_action decide(struct wifi_policy *policy, const struct wifi_facts *facts,
                               double now)
{
    /* It may be left from before a restart of this program. */
    if (facts->link == LINK_UNSAVED && policy->phase != PHASE_REPLYING &&
        policy->phase != PHASE_SAVING) {
        policy->failure = FAILURE_NONE;
        enter(policy, PHASE_SAVING, now);
        return DO_SAVE;
    }
    if (wifi_policy_is_joining(policy))
        return step_join(policy, facts, now);
    if (facts->is_wired || facts->link == LINK_CONNECTED)
        return stay_online(policy, facts, now);
    policy->welcome_ends_at = 0;
    if (!facts->has_radio)
        return enter(policy, PHASE_NO_RADIO, now);
    if (!facts->saved)
        policy->hotspot_due_at = now;
    switch (policy->phase) {
    case PHASE_SCANNING:
        return scan(policy, facts, now);
    case PHASE_TRYING:
        return try_saved(policy, facts, now);
    case PHASE_RESTING:
        return now >= fmin(policy->entered_at + REST, policy->hotspot_due_at)
                   ? enter(policy, PHASE_SCANNING, now)
                   : DO_NOTHING;
    case PHASE_HOTSPOT:
        return keep_hotspot(policy, facts, now);
    default:
        policy->hotspot_due_at =
            now + (policy->has_asked ? policy->waits.outage : policy->waits.boot);
        return enter(policy, PHASE_SCANNING, now);
    }
}

static enum wifi_card choose_card(const struct wifi_policy *policy, const struct wifi_facts *facts,
                                  double now)
{
    if (policy->phase == PHASE_ONLINE)
        return now < policy->welcome_ends_at ? WIFI_CARD_WELCOME : WIFI_CARD_NONE;
    if (wifi_policy_is_joining(policy))
        return WIFI_CARD_JOINING;
    /* A card first appears once the hotspot is up, and then stays through its short breaks. */
    bool is_break = policy->phase == PHASE_SCANNING || policy->phase == PHASE_TRYING ||
                    (policy->phase == PHASE_HOTSPOT && policy->tries <= 1);
    bool is_offered = facts->link == LINK_HOTSPOT ||
                      (is_break && policy->card != WIFI_CARD_NONE && now >= policy->hotspot_due_at);
    if (!is_offered || facts->is_dismissed)
        return WIFI_CARD_NONE;
    if (policy->failure && now < policy->card_ends_at)
        return WIFI_CARD_FAILED;
    if (!facts->saved)
        return WIFI_CARD_SETUP;
    return now < policy->card_ends_at ? WIFI_CARD_LOST : WIFI_CARD_NONE;
}

enum wifi_action wifi_policy_step(struct wifi_policy *policy, const struct wifi_facts *facts,
                                  double now)
{
    enum wifi_action action = decide(policy, facts, now);
    policy->card = choose_card(policy, facts, now);
    return action;
}

double wifi_policy_pause(const struct wifi_policy *policy)
{
    if (policy->phase == PHASE_ONLINE)
        return policy->card ? 5 : 60;
    bool is_steady = policy->phase == PHASE_NO_RADIO || policy->phase == PHASE_RESTING ||
                     (policy->phase == PHASE_HOTSPOT && policy->tries);
    return is_steady && !isfinite(policy->scan_due_at) ? 5 : 1;
}

void wifi_policy_note_use(struct wifi_policy *policy, double now)
{
    policy->used_at = now;
}

void wifi_policy_join(struct wifi_policy *policy, double now)
{
    policy->failure = FAILURE_NONE;
    policy->scan_due_at = INFINITY;
    enter(policy, PHASE_REPLYING, now);
}

void wifi_policy_scan(struct wifi_policy *policy, double now)
{
    policy->scan_due_at =
        fmin(policy->scan_due_at, now + (policy->phase == PHASE_HOTSPOT ? WIFI_REPLY_SECONDS : 0));
}
