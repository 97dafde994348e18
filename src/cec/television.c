#include "cec/television.h"

#include <string.h>

#include "base/log.h"
#include "base/memory.h"

static void describe(const struct cec_adapter *adapter, cJSON *json)
{
    static const char *const powers[] = {
        [TV_POWER_UNKNOWN] = "unknown", [TV_POWER_ON] = "on", [TV_POWER_STANDBY] = "standby"};
    static const char *const inputs[] = {[INPUT_ASSUMED_OURS] = "unknown",
                                         [INPUT_OURS] = "moonpane",
                                         [INPUT_OTHER] = "other",
                                         [INPUT_ASSUMED_OTHER] = "unknown"};
    AUTO_FREE char *name = xasprintf("cec%d", adapter->number);
    cJSON_AddStringToObject(json, "adapter", name);
    cJSON_AddStringToObject(json, "power", powers[adapter->device.tv_power]);
    cJSON_AddStringToObject(json, "input", inputs[adapter->device.input]);
}

void television_describe(const struct television *television, cJSON *array)
{
    for (int i = 0; i < CEC_ADAPTER_LIMIT; i++) {
        const struct cec_adapter *adapter = &television->cec.adapters[i];
        if (!adapter->source || adapter->device.physical == CEC_PHYS_ADDR_INVALID)
            continue;
        cJSON *json = cJSON_CreateObject();
        cJSON_AddItemToArray(array, json);
        describe(adapter, json);
    }
}

static void on_outcome(void *context, const char *fault)
{
    struct television *television = context;
    if (fault && !strcmp(fault, television->fault.text))
        return;
    events_forget_error(television->events, television->fault.text);
    error_set(&television->fault, "%s", fault ? fault : "");
    if (fault)
        events_error(television->events, fault);
}

static void set_hidden(struct television *television, unsigned hidden)
{
    if (hidden == television->hidden)
        return;
    if (hidden & ~television->hidden)
        log_info("the TV is in standby or on another input, so nothing is drawn for it");
    television->hidden = hidden;
    television->listener.visibility_changed(television->listener.context);
}

static void on_changed(void *context, const struct cec_adapter *adapter)
{
    struct television *television = context;
    cJSON *event = event_create("tv");
    describe(adapter, event);
    events_send(television->events, event);
    unsigned bit = 1U << adapter->number;
    set_hidden(television,
               (television->hidden & ~bit) | (cec_device_is_hidden(&adapter->device) ? bit : 0));
    television->listener.changed(television->listener.context);
}

static void on_pressed(void *context, enum remote_key key)
{
    const struct television *television = context;
    television->listener.pressed(television->listener.context, key);
}

void television_init(struct television *television, sd_event *loop, struct events *events,
                     unsigned on_other_inputs, struct television_listener listener)
{
    *television = (struct television){.events = events, .listener = listener};
    cec_init(&television->cec, loop, on_other_inputs,
             (struct cec_listener){on_outcome, on_changed, on_pressed, television});
}

void television_disable(struct television *television)
{
    cec_disable(&television->cec);
    on_outcome(television, NULL);
    set_hidden(television, 0);
}

void television_finish(struct television *television)
{
    cec_finish(&television->cec);
}
