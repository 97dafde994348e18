/* Reads what a phone sends in the body of a request. Pure. */
#pragma once

#include "base/buffer.h"
#include "base/names.h"
#include "web/phones.h"

enum { CODE_SIZE = 17 };

struct pairing_form {
    char code[CODE_SIZE]; /* digits */
    char name[PHONE_NAME_SIZE];
};

bool body_read_pairing(const struct buffer *body, struct pairing_form *form, struct error *error);
/* Succeeds if the daemon would read the body as exactly one request, which a phone may make. The
 * body is then ready to send, and `words` begins with the command's own name. */
bool body_read_request(struct buffer *body, struct strings *words, struct error *error);
