/* Calls NetworkManager. Each call waits for its reply, and logs a failure. */
#pragma once

#include <systemd/sd-bus.h>

#include "hotspot/record.h"
#include "hotspot/request.h"
#include "hotspot/survey.h"
#include "system/timer.h"

struct manager {
    sd_bus *bus;
    struct timer *alarm;
    cJSON *objects;
    struct survey survey; /* of those objects */
    unsigned reason;      /* why the radio last failed, or 0 */
};

/* It rings the alarm when a device changes its state, and when NetworkManager starts or stops. */
bool manager_open(struct manager *manager, sd_event *loop, struct timer *alarm,
                  struct error *error);
void manager_close(struct manager *manager);
/* Renews the survey, and the reason. */
void manager_survey(struct manager *manager);

void manager_scan(struct manager *manager);
void manager_activate(struct manager *manager, const char *profile);
void manager_disconnect(struct manager *manager);
/* These two make a profile in memory, which NetworkManager deletes when it stops being active. */
void manager_raise_hotspot(struct manager *manager, const struct wifi_record *record, int channel);
void manager_join(struct manager *manager, const struct wifi_request *join, bool is_wpa3);
/* Puts the unsaved profile on the disk, in place of any other for its network. */
bool manager_save(struct manager *manager);
/* Deletes the profiles for that network that were saved at the last survey. */
bool manager_forget(struct manager *manager, const struct ssid *ssid);
