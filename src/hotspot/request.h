/* The requests on moonpane-wifi's socket. Each refusal is worded for the page to show. */
#pragma once

#include "hotspot/network.h"

enum { WIFI_REQUEST_LIMIT = 1024, WIFI_KEY_DIGITS = 64 };

struct wifi_request {
    enum { WIFI_STATUS, WIFI_JOIN, WIFI_SCAN, WIFI_FORGET, WIFI_DISMISS, WIFI_TIME } kind;
    struct ssid ssid;
    char password[WIFI_KEY_DIGITS + 1]; /* empty for an open network */
    char country[3];                    /* or empty */
    double seconds;
};

/* No message repeats any of the line. */
bool wifi_request_parse(const char *line, struct wifi_request *request, struct error *error);
/* Refuses a join that what is known of the network shows to be hopeless. */
bool wifi_request_suits(const struct wifi_request *join, const struct networks *networks,
                        struct error *error);
/* Two letters of either case, or none. */
bool wifi_country_parse(const char *text, char country[3]);
