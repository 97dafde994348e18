/* Decides who may ask for what, and hands each request to the part that answers it. */
#pragma once

#include "web/pairing.h"
#include "web/previews.h"
#include "web/sky_report.h"
#include "web/thumbnails.h"

struct wifi_options {
    const char *socket_path; /* of moonpane-wifi, or NULL */
    struct in_addr hotspot;  /* this machine's address on it, or 0, to which nothing can come */
};

struct routes {
    struct daemon_link daemon;
    struct wifi_options wifi;
    char *page_folder;
    struct phones phones;
    struct streams streams;
    struct pairing pairing;
    struct previews previews;
    struct thumbnails thumbnails;
    struct almanac almanac;
};

/* It needs finishing even if this fails. */
bool routes_init(struct routes *routes, struct daemon_link daemon, struct wifi_options wifi,
                 const char *state_folder, struct error *error);
void routes_finish(struct routes *routes);

/* Judges a request by its headers. If that is a refusal, it gives the response and returns false.
 */
bool routes_admit(struct routes *routes, struct exchange *exchange);
/* Once the body has come. */
void routes_handle(struct routes *routes, struct exchange *exchange);
/* After an exchange has been destroyed. */
void routes_review(struct routes *routes);
