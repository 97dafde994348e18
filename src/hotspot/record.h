/* What outlasts a restart: the text of wifi.json. */
#pragma once

#include "base/util.h"

#define HOTSPOT_PREFIX "moonpane-"

enum { HOTSPOT_NAME_LETTERS = 4, HOTSPOT_PASSWORD_LETTERS = 12 };
enum { WIFI_RECORD_RANDOMS = HOTSPOT_NAME_LETTERS + HOTSPOT_PASSWORD_LETTERS };

struct wifi_record {
    char name[sizeof HOTSPOT_PREFIX + HOTSPOT_NAME_LETTERS];
    char password[HOTSPOT_PASSWORD_LETTERS + 1];
    char country[3]; /* empty if none was chosen */
    bool is_dismissed, has_been_online;
};

enum wifi_record_verdict { WIFI_RECORD_GOOD, WIFI_RECORD_DAMAGED, WIFI_RECORD_NEWER };

struct wifi_record wifi_record_create(const uint32_t randoms[WIFI_RECORD_RANDOMS]);
char *wifi_record_encode(const struct wifi_record *record);
enum wifi_record_verdict wifi_record_decode(const char *text, struct wifi_record *record);
