/* Wi-Fi networks, and their names, which may be any bytes. */
#pragma once

#include "base/error.h"

enum { SSID_LIMIT = 32, NETWORK_LIMIT = 50 };

/* The name's bytes, in lower-case hexadecimal. An empty one is no name. */
struct ssid {
    char hex[2 * SSID_LIMIT + 1];
};

struct ssid_name {
    char text[SSID_LIMIT + 1];
};

/* Where access points share a name, the first of these that any of them has is the network's. */
enum security {
    SECURITY_WPA2_OR_3,
    SECURITY_WPA2,
    SECURITY_WPA3,
    SECURITY_UNSUPPORTED,
    SECURITY_OPEN,
};

/* One for each name, strongest first. */
struct networks {
    struct network {
        struct ssid ssid;
        int signal; /* 0 to 100 */
        enum security security;
    } items[NETWORK_LIMIT];
    int count;
};

/* Takes 1 to 32 bytes, in hexadecimal of either case. */
bool ssid_parse(const char *hex, struct ssid *ssid);
bool ssid_equal(const struct ssid *a, const struct ssid *b);
int ssid_bytes(const struct ssid *ssid, char bytes[SSID_LIMIT]); /* returns how many */
/* For showing: UTF-8, with '?' for each byte that is not text. */
struct ssid_name ssid_name(const struct ssid *ssid);

/* A full list drops its weakest. */
void networks_add(struct networks *list, struct network network);
const struct network *networks_find(const struct networks *list, const struct ssid *ssid);
