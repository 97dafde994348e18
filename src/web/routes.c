#include "web/routes.h"

#include <string.h>

#include "base/memory.h"
#include "control/protocol.h"
#include "system/paths.h"
#include "web/files.h"
#include "web/listener.h"
#include "web/machine_report.h"
#include "web/relay.h"
#include "web/site.h"

enum { FORM_LIMIT = 1024, UPLOAD_LIMIT = REQUEST_LIMIT + 1 + BODY_LIMIT, PICTURE_LIMIT = 16 << 20 };

enum route_id {
    PAGE,
    PAIR_ASK,
    PAIR,
    REQUEST,
    PICTURE,
    EVENTS,
    PREVIEW,
    THUMBNAIL,
    SKY,
    MACHINE,
    PHONES,
    PHONES_REMOVE,
    WIFI,
    NO_ROUTE
};

static const struct route {
    const char *path, *method;
    size_t body_limit;
    bool is_public;
} table[] = {
    [PAGE] = {"/", "GET", .is_public = true},
    [PAIR_ASK] = {"/api/pair/ask", "POST", FORM_LIMIT, .is_public = true},
    [PAIR] = {"/api/pair", "POST", FORM_LIMIT, .is_public = true},
    [REQUEST] = {"/api/request", "POST", .body_limit = UPLOAD_LIMIT},
    [PICTURE] = {"/api/picture", "POST", .body_limit = PICTURE_LIMIT},
    [EVENTS] = {"/api/events", .method = "GET"},
    [PREVIEW] = {"/api/preview", .method = "GET"},
    [THUMBNAIL] = {"/api/thumbnail", .method = "GET"},
    [SKY] = {"/api/sky", .method = "GET"},
    [MACHINE] = {"/api/machine", .method = "GET"},
    [PHONES] = {"/api/phones", .method = "GET"},
    [PHONES_REMOVE] = {"/api/phones/remove", "POST", .body_limit = FORM_LIMIT},
    [WIFI] = {"/api/wifi", "POST", .body_limit = FORM_LIMIT},
    [NO_ROUTE] = {"", .method = ""},
};

static enum route_id find_route(const struct exchange *exchange)
{
    enum route_id id = PAGE;
    while (exchange_is_for_api(exchange) && id < NO_ROUTE &&
           strcmp(exchange->path, table[id].path) != 0)
        id++;
    return id;
}

static void identify(const struct phones *phones, struct exchange *exchange)
{
    const char *cookies = exchange_header(exchange, "Cookie");
    while (cookies && cookie_next_token(&cookies, exchange->token))
        if (phones_find(phones, exchange->token))
            return;
    *exchange->token = '\0';
}

/* On the hotspot every name leads here. A phone that finds its own check redirected opens the page.
 * No cookie is needed there, so no other name of a home network may count as this site. */
static bool redirect_to_page(struct exchange *exchange, const char *host)
{
    AUTO_FREE char *url = listener_url(exchange->connection->fd);
    AUTO_FREE char *asked = xasprintf("http://%s/", host ? host : "");
    if (!strcmp(asked, url) ||
        (site_host_is_private(host) && listener_is_named_by(exchange->connection->fd, host)))
        return false;
    exchange_refuse(exchange, MHD_HTTP_FOUND, "moonpane's page is at %s", url);
    MHD_add_response_header(exchange->response, "Location", url);
    return true;
}

/* The refusal names the address that the request came to, which its sender knows already. */
static bool check_site(struct exchange *exchange)
{
    const char *host = exchange_header(exchange, "Host");
    if (exchange->is_on_hotspot && redirect_to_page(exchange, host))
        return false;
    if (!site_host_is_private(host)) {
        AUTO_FREE char *url = listener_url(exchange->connection->fd);
        exchange_refuse(exchange, MHD_HTTP_MISDIRECTED_REQUEST,
                        "moonpane answers only to names on a home network. Open %s instead, or "
                        "the name that ends in .local.",
                        url);
    } else if (exchange_is_for_api(exchange) &&
               !site_is_same_origin(host, exchange_header(exchange, "Origin"),
                                    exchange_header(exchange, "Sec-Fetch-Site"))) {
        exchange_refuse(exchange, MHD_HTTP_FORBIDDEN,
                        "Only moonpane's own page may ask for this. Open http://%s/.", host);
    } else {
        return true;
    }
    return false;
}

bool routes_admit(struct routes *routes, struct exchange *exchange)
{
    exchange->is_on_hotspot =
        listener_is_reached_on(exchange->connection->fd, routes->wifi.hotspot);
    if (!check_site(exchange))
        return false;
    enum route_id id = find_route(exchange);
    const struct route *route = &table[id];
    if (id != PAGE)
        identify(&routes->phones, exchange);
    bool is_head = id == PAGE && !strcmp(exchange->method, "HEAD");
    if (!route->is_public && !exchange_is_trusted(exchange))
        exchange_refuse(exchange, MHD_HTTP_UNAUTHORIZED,
                        "This phone is not paired. Pair it with the code on the screen.");
    else if (id == NO_ROUTE)
        exchange_refuse(exchange, MHD_HTTP_NOT_FOUND, "There is nothing at this address.");
    else if (!is_head && strcmp(exchange->method, route->method) != 0)
        exchange_refuse(exchange, MHD_HTTP_METHOD_NOT_ALLOWED, "Use %s for this.", route->method);
    else if (exchange_header(exchange, "Transfer-Encoding"))
        exchange_refuse(exchange, MHD_HTTP_LENGTH_REQUIRED, "Send a Content-Length.");
    else if (exchange->length > route->body_limit)
        exchange_refuse(exchange, MHD_HTTP_CONTENT_TOO_LARGE,
                        "That is too large to send. The limit is %zu KB.",
                        (id == REQUEST ? BODY_LIMIT : route->body_limit) >> 10);
    else
        return true;
    if (exchange->status == MHD_HTTP_METHOD_NOT_ALLOWED)
        MHD_add_response_header(exchange->response, "Allow", route->method);
    return false;
}

void routes_handle(struct routes *routes, struct exchange *exchange)
{
    if (!routes_admit(routes, exchange)) /* the phone may have been removed during its upload */
        return;
    switch (find_route(exchange)) {
    case PAGE:
    case NO_ROUTE:
        files_serve(routes->page_folder, exchange);
        break;
    case PAIR_ASK:
        pairing_ask(&routes->pairing, exchange);
        break;
    case PAIR:
        pairing_check(&routes->pairing, exchange);
        break;
    case REQUEST:
    case PICTURE:
        relay_request(exchange);
        break;
    case EVENTS:
        streams_serve(&routes->streams, exchange);
        break;
    case PREVIEW:
        previews_serve(&routes->previews, exchange);
        break;
    case THUMBNAIL:
        thumbnails_serve(&routes->thumbnails, exchange);
        break;
    case SKY:
        sky_report_serve(&routes->almanac, exchange);
        break;
    case MACHINE:
        machine_report_serve(exchange);
        break;
    case PHONES:
        pairing_list(&routes->pairing, exchange);
        break;
    case PHONES_REMOVE:
        pairing_remove(&routes->pairing, exchange);
        break;
    case WIFI:
        relay_wifi_request(routes->wifi.socket_path, exchange);
        break;
    }
}

void routes_review(struct routes *routes)
{
    streams_review(&routes->streams);
}

static void on_event(void *context, const char *event)
{
    struct routes *routes = context;
    if (!event || !strcmp(event, "power") || !strcmp(event, "scene"))
        previews_forget(&routes->previews);
    thumbnails_note_event(&routes->thumbnails, event);
}

static void on_picture(void *thumbnails, const cJSON *reply, const struct buffer *picture)
{
    thumbnails_offer(thumbnails, reply, picture);
}

bool routes_init(struct routes *routes, struct daemon_link daemon, struct wifi_options wifi,
                 const char *state_folder, struct error *error)
{
    AUTO_FREE char *data = path_data_folder();
    *routes = (struct routes){
        .daemon = daemon,
        .wifi = wifi,
        .page_folder = xasprintf("%s/web", data),
        .pairing = {&routes->phones, &routes->streams},
        .previews = {.daemon = &routes->daemon,
                     .observer = on_picture,
                     .context = &routes->thumbnails},
        .thumbnails = {.daemon = &routes->daemon,
                       .is_watching = &routes->streams.is_watching,
                       .folder = xasprintf("%s/thumbnails", state_folder)},
    };
    streams_init(&routes->streams, &routes->daemon, on_event, routes);
    return phones_load(&routes->phones, state_folder, error);
}

void routes_finish(struct routes *routes)
{
    thumbnails_finish(&routes->thumbnails);
    previews_finish(&routes->previews);
    streams_finish(&routes->streams);
    phones_finish(&routes->phones);
    free(routes->page_folder);
}
