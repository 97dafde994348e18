/* An output on a real display, through atomic KMS. */
#pragma once

#include <systemd/sd-event.h>

#include "display/output.h"
#include "kms/card.h"

/* Leaves the context current. Returns NULL on failure. */
struct output *kms_output_open(sd_event *loop, struct card *card, const struct connector *connector,
                               const struct output_request *request, struct error *error);
