/* Gives the daemon's parts their configuration. The catalogue must be up to date. */
#pragma once

#include "daemon/daemon.h"

bool configure_first(struct daemon *daemon, struct error *error);
/* Replies to the client. If the file has mistakes, the old configuration stays. */
void configure_again(struct daemon *daemon, client_id client);
