/* The cookie that holds a paired phone's token. Pure. */
#pragma once

#include "base/util.h"

enum { TOKEN_BYTES = 32, TOKEN_SIZE = 2 * TOKEN_BYTES + 1 }; /* in hexadecimal */

/* The value of Set-Cookie, for a Host that has been checked. The caller frees it. */
char *cookie_format(const char *host, const char *token);
/* Finds the next token in a Cookie header, and moves past it. There may be several, from servers on
 * other ports. */
bool cookie_next_token(const char **header, char token[TOKEN_SIZE]);
