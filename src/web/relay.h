/* Passes one request on, to the daemon or to moonpane-wifi. */
#pragma once

#include "web/exchange.h"

void relay_request(struct exchange *exchange);
/* With no socket, the status is 404. */
void relay_wifi_request(const char *socket_path, struct exchange *exchange);
