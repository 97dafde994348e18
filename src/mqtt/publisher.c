#include "mqtt/publisher.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"

/* Home Assistant applies a description in the background. Until then it judges a state by the old
 * range and options, and it takes in only a part of a second description. */
static const double SETTLE_SECONDS = 0.5;

/* Removals are repeated on starting over, for a Home Assistant that was away at the time. */
enum { REMOVED_LIMIT = 128 };

static void replace(cJSON **slot, cJSON *value)
{
    cJSON_Delete(*slot);
    *slot = value;
}

static void put(cJSON *object, const char *key, cJSON *value)
{
    cJSON_DeleteItemFromObjectCaseSensitive(object, key);
    cJSON_AddItemToObject(object, key, value);
}

void publisher_init(struct publisher *publisher, const struct identity *identity,
                    void (*publish)(void *context, const char *topic, const char *payload),
                    void *context)
{
    *publisher = (struct publisher){identity,
                                    publish,
                                    context,
                                    .components = cJSON_CreateObject(),
                                    .removed = cJSON_CreateObject(),
                                    .removing = cJSON_CreateObject(),
                                    .due = cJSON_CreateObject(),
                                    .held = cJSON_CreateObject(),
                                    .sent = cJSON_CreateObject()};
}

void publisher_start_over(struct publisher *publisher)
{
    cJSON *unknown = cJSON_CreateObject();
    for (const cJSON *item = publisher->sent->child; item; item = item->next)
        cJSON_AddNullToObject(unknown, item->string);
    replace(&publisher->sent, unknown);
    publisher->must_describe = true;
    replace(&publisher->removing, cJSON_Duplicate(publisher->removed, true));
    replace(&publisher->due, cJSON_CreateObject());
    publisher->availability = NULL;
}

static void note_removal(struct publisher *publisher, const cJSON *component)
{
    const char *platform = json_text(component, "platform");
    put(publisher->removed, component->string, cJSON_CreateString(platform));
    put(publisher->removing, component->string, cJSON_CreateString(platform));
    if (cJSON_GetArraySize(publisher->removed) > REMOVED_LIMIT)
        cJSON_DeleteItemFromArray(publisher->removed, 0);
    if (cJSON_GetArraySize(publisher->removing) > REMOVED_LIMIT)
        cJSON_DeleteItemFromArray(publisher->removing, 0);
}

/* Anyone may have written the topic, and one unknown platform would void the whole description. */
static bool is_parameter_component(const cJSON *component)
{
    static const char *const prefixes[] = {"number_parameter_", "select_parameter_",
                                           "switch_parameter_", "switch_weather_",
                                           "text_parameter_"};
    AUTO_FREE char *platform = xasprintf("%s_", json_text(component, "platform"));
    for (int i = 0; i < COUNT(prefixes); i++)
        if (text_starts_with(component->string, prefixes[i]))
            return strlen(platform) == strcspn(prefixes[i], "_") + 1 &&
                   text_starts_with(prefixes[i], platform) &&
                   mqtt_is_identifier(component->string + strlen(prefixes[i]));
    return false;
}

static void recall_component(struct publisher *publisher, const cJSON *component)
{
    if (!is_parameter_component(component) ||
        json_member(publisher->components, component->string) ||
        json_member(publisher->removed, component->string))
        return;
    note_removal(publisher, component);
    publisher->must_describe = true;
}

/* After a power cut, neither this program nor the broker may know which scene Home Assistant has
 * the controls of. It ignores the removal of one that it does not have. */
static void remove_every_scene(struct publisher *publisher, const cJSON *list)
{
    for (const cJSON *scene = json_first_item(list, "scenes"); scene; scene = scene->next) {
        struct device device;
        device_init_scene(&device, publisher->identity, scene);
        for (const cJSON *item = device.components->child; item; item = item->next)
            if (cJSON_GetArraySize(publisher->removed) < REMOVED_LIMIT)
                note_removal(publisher, item);
        device_finish(&device);
    }
}

void publisher_recall(struct publisher *publisher, const char *description, size_t length)
{
    cJSON *earlier = cJSON_ParseWithLength(description, length);
    const cJSON *components = json_member(earlier, "components");
    for (const cJSON *item = cJSON_IsObject(components) ? components->child : NULL; item;
         item = item->next)
        recall_component(publisher, item);
    cJSON_Delete(earlier);
}

static void clear_state(struct publisher *publisher, const char *topic)
{
    if (json_member(publisher->sent, topic))
        publisher->publish(publisher->context, topic, "");
    cJSON_DeleteItemFromObjectCaseSensitive(publisher->sent, topic);
    cJSON_DeleteItemFromObjectCaseSensitive(publisher->due, topic);
}

/* Holds back the state of each component that has changed or gone, whose topic may live on. */
static void hold_changed_states(struct publisher *publisher, const struct device *device)
{
    for (const cJSON *old = publisher->components->child; old; old = old->next) {
        const char *topic = json_text(old, "state_topic");
        const cJSON *payload = json_member(device->states, topic);
        if (cJSON_Compare(old, json_member(device->components, old->string), true) ||
            (payload && cJSON_Compare(payload, json_member(publisher->sent, topic), true)))
            continue;
        clear_state(publisher, topic);
        put(publisher->held, topic, cJSON_CreateTrue());
    }
}

static void describe(struct publisher *publisher, const struct device *device, double now)
{
    for (const cJSON *item = device->components->child; item; item = item->next) {
        cJSON_DeleteItemFromObjectCaseSensitive(publisher->removed, item->string);
        cJSON_DeleteItemFromObjectCaseSensitive(publisher->removing, item->string);
    }
    for (const cJSON *old = publisher->components->child; old; old = old->next)
        if (!json_member(device->components, old->string))
            note_removal(publisher, old);
    hold_changed_states(publisher, device);

    AUTO_FREE char *description = device_describe(device, publisher->removing);
    publisher->publish(publisher->context, publisher->identity->discovery, description);
    replace(&publisher->components, cJSON_Duplicate(device->components, true));
    publisher->must_describe = false;
    publisher->must_omit = publisher->removing->child;
    replace(&publisher->removing, cJSON_CreateObject());
    publisher->settled_at = now + SETTLE_SECONDS;
}

/* Returns when the first of those that have to wait is due, or INFINITY. */
static double publish_states(struct publisher *publisher, const struct device *device, double now)
{
    double next = INFINITY;
    for (const cJSON *state = device->states->child; state; state = state->next) {
        const char *topic = state->string;
        const cJSON *interval = json_member(device->intervals, topic);
        if (!interval)
            cJSON_DeleteItemFromObjectCaseSensitive(publisher->due, topic);
        if (json_member(publisher->held, topic) ||
            cJSON_Compare(state, json_member(publisher->sent, topic), true))
            continue;
        double due = json_number(publisher->due, topic);
        if (now < due) {
            next = fmin(next, due);
            continue;
        }
        if (interval)
            put(publisher->due, topic, cJSON_CreateNumber(now + interval->valuedouble));
        publisher->publish(publisher->context, topic, state->valuestring);
        put(publisher->sent, topic, cJSON_Duplicate(state, false));
    }
    return next;
}

static double shortest_interval(const struct device *device)
{
    double shortest = INFINITY;
    for (const cJSON *item = device->intervals->child; item; item = item->next)
        shortest = fmin(shortest, item->valuedouble);
    return shortest;
}

static void publish_availability(struct publisher *publisher, const char *availability)
{
    if (!publisher->availability || strcmp(publisher->availability, availability) != 0)
        publisher->publish(publisher->context, publisher->identity->availability, availability);
    publisher->availability = availability;
}

double publisher_update(struct publisher *publisher, const struct reports *reports,
                        const char *refusal, double now)
{
    if (!reports) {
        publish_availability(publisher, "offline");
        return INFINITY;
    }
    struct device device;
    device_init(&device, publisher->identity, reports, refusal);
    if (!publisher->components->child)
        remove_every_scene(publisher, reports->list);
    bool is_settled = now >= publisher->settled_at;
    bool is_described =
        !publisher->must_describe && cJSON_Compare(device.components, publisher->components, true);
    if (is_settled)
        replace(&publisher->held, cJSON_CreateObject());
    if (is_settled && (!is_described || publisher->must_omit))
        describe(publisher, &device, now);
    double next = INFINITY;
    if (is_settled || is_described) {
        next = publish_states(publisher, &device, now);
        publish_availability(publisher, "online");
    }
    publisher->shortest_interval = shortest_interval(&device);
    device_finish(&device);
    return now < publisher->settled_at ? fmin(next, publisher->settled_at) : next;
}

void publisher_finish(struct publisher *publisher)
{
    cJSON_Delete(publisher->components);
    cJSON_Delete(publisher->removed);
    cJSON_Delete(publisher->removing);
    cJSON_Delete(publisher->due);
    cJSON_Delete(publisher->held);
    cJSON_Delete(publisher->sent);
}
