/* Turns a message on a command topic into the words of one request. Pure. */
#pragma once

#include "base/json.h"

enum { PAYLOAD_LIMIT = 1024, REPORT_LIMIT = 16384 };

/* The subject is the middle of the topic: `scene` or `parameter/cover`. The topic alone chooses the
 * kind of request, and no word has a line break. On failure `words` stays empty. On success the
 * error says what was left out of a report of the weather, or is empty. `get` is the daemon's last
 * reply to that request. */
bool payload_to_request(const char *subject, const char *payload, size_t length, const cJSON *get,
                        struct strings *words, struct error *error);
