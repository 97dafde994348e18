/* What the owner is told: the reply to `status`, and the words of the card. */
#pragma once

#include "hotspot/record.h"
#include "hotspot/survey.h"

struct wifi_report {
    const struct wifi_policy *policy;
    const struct survey *survey;
    const struct networks *networks;
    const struct wifi_record *record;
    const struct ssid *joined; /* by the last `join`, whether or not it worked */
    const char *country, *host_name;
};

void wifi_report_status(const struct wifi_report *report, cJSON *reply);
/* A whole sentence or two about the policy's failure. The caller frees it. */
char *wifi_report_failure(const struct wifi_report *report);
/* Adds the words of a `card` request. Only the welcome has a use for the pairing code. */
void wifi_report_card(const struct wifi_report *report, const char *code, struct strings *words);
