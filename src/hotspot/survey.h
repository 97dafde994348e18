/* How things stand, read from NetworkManager's objects. They come as JSON: the reply to
 * GetManagedObjects, in which each profile also has the reply to its GetSettings as "settings", and
 * each array of bytes is hexadecimal. */
#pragma once

#include "base/json.h"
#include "hotspot/network.h"
#include "hotspot/policy.h"

#define NM "org.freedesktop.NetworkManager"
#define NM_PATH "/org/freedesktop/NetworkManager"
#define NM_PROFILE NM ".Settings.Connection"
/* The start of the name of each profile that moonpane-wifi makes. */
#define PROFILE_PREFIX "moonpane "

/* Its strings point into the JSON, and are empty for what is not there. */
struct survey {
    bool is_wired;
    const char *radio;   /* the path of the first that can be used */
    const char *active;  /* the path of its active connection */
    const char *unsaved; /* the file, under /run, of the profile from `join` */
    const char *address;
    enum wifi_link link;
    struct ssid ssid; /* of the network that it is on */
    double scanned_at;
    struct networks networks;
    int quietest_channel; /* 1, 6 or 11 */
    struct saved_network {
        const char *path;
        struct ssid ssid;
    } saved[NETWORK_LIMIT];
    int saved_count;
};

/* NULL is a NetworkManager that is not running. */
void survey_read(struct survey *survey, const cJSON *objects);
/* What a reason in a device's StateChanged means for a join, given the networks in range. */
enum wifi_failure survey_explain(const struct survey *survey, const struct ssid *ssid,
                                 unsigned reason);
