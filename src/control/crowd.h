/* Who has to give way when the clients together reach a limit. */
#pragma once

#include "control/server.h"

/* Closes one client. */
void crowd_make_room(struct server *server);
void crowd_limit_backlog(struct server *server);
void crowd_limit_uploads(struct server *server);
