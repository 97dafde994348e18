/* One of the kernel's HDMI-CEC adapters, which carries a cec_device's messages. Nothing blocks. */
#pragma once

#include <systemd/sd-event.h>

#include "base/error.h"
#include "cec/device.h"
#include "display/head.h"

struct cec_adapter {
    int number, fd; /* as in /dev/cec0 */
    sd_event_source *source;
    struct cec_connector_info connector; /* of the type NO_CONNECTOR if the driver does not say */
    struct cec_device device;
};

/* Fails without an error message if it is a TV's own end of the cable, or cannot send. `on_input`
 * is called when there is something to take. */
bool cec_adapter_open(struct cec_adapter *adapter, const char *path, sd_event *loop,
                      sd_event_io_handler_t on_input, void *context, struct error *error);
void cec_adapter_close(struct cec_adapter *adapter);

/* Passes one pending event or message to the device. PROGRESS_DONE: there was nothing.
 * PROGRESS_FAILED: the adapter is gone. */
enum progress cec_adapter_take(struct cec_adapter *adapter, double now);
/* Empties the device's outbox. */
void cec_adapter_send(struct cec_adapter *adapter);
/* Whether the head may be at the other end of its cable. */
bool cec_adapter_serves(const struct cec_adapter *adapter, const struct head *head);
