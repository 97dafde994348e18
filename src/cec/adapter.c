#include "cec/adapter.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "system/timer.h"

enum { TV_PHYSICAL_ADDRESS = 0 };
/* HDMI Licensing's own, which cec-ctl also uses. The kernel announces it and answers Give Device
 * Vendor ID with it. A TV that saw its own maker's would expect that maker's private commands. */
enum { VENDOR_ID = 0x000c03 };

/* The kernel claims it in the background, and again after every hotplug, even once we have left. */
static void claim_playback_address(int fd)
{
    struct cec_log_addrs addresses = {0};
    if (ioctl(fd, CEC_ADAP_G_LOG_ADDRS, &addresses) < 0 || addresses.num_log_addrs)
        return;
    addresses = (struct cec_log_addrs){
        .cec_version = CEC_OP_CEC_VERSION_1_4,
        .num_log_addrs = 1,
        .vendor_id = VENDOR_ID,
        .flags = CEC_LOG_ADDRS_FL_ALLOW_UNREG_FALLBACK,
        .osd_name = "moonpane",
        .primary_device_type = {CEC_OP_PRIM_DEVTYPE_PLAYBACK},
        .log_addr_type = {CEC_LOG_ADDR_TYPE_PLAYBACK},
        .all_device_types = {CEC_OP_ALL_DEVTYPE_PLAYBACK},
    };
    ioctl(fd, CEC_ADAP_S_LOG_ADDRS, &addresses);
}

static bool follow_as_source(int fd)
{
    uint16_t physical = CEC_PHYS_ADDR_INVALID;
    uint32_t mode = CEC_MODE_INITIATOR | CEC_MODE_FOLLOWER;
    return ioctl(fd, CEC_ADAP_G_PHYS_ADDR, &physical) == 0 && physical != TV_PHYSICAL_ADDRESS &&
           ioctl(fd, CEC_S_MODE, &mode) == 0;
}

bool cec_adapter_open(struct cec_adapter *adapter, const char *path, sd_event *loop,
                      sd_event_io_handler_t on_input, void *context, struct error *error)
{
    int fd = adapter->fd = open(path, O_RDWR | O_NONBLOCK | O_CLOEXEC);
    if (fd < 0)
        return fail(error, "cannot open %s: %s; join the group video, or set 'cec = no'", path,
                    strerror(errno));
    if (!follow_as_source(fd) ||
        sd_event_add_io(loop, &adapter->source, fd, EPOLLIN | EPOLLPRI, on_input, context) < 0) {
        close(fd);
        return false;
    }
    sd_event_source_set_priority(adapter->source, PRIORITY_QUEUE);
    adapter->connector = (struct cec_connector_info){0};
    ioctl(fd, CEC_ADAP_G_CONNECTOR_INFO, &adapter->connector);
    return true;
}

void cec_adapter_close(struct cec_adapter *adapter)
{
    sd_event_source_disable_unref(adapter->source);
    close(adapter->fd);
    adapter->source = NULL;
}

/* The first event after an open gives the current addresses. */
static void take_event(struct cec_adapter *adapter, const struct cec_event *event, double now)
{
    if (event->event != CEC_EVENT_STATE_CHANGE)
        return;
    unsigned claimed = event->state_change.log_addr_mask;
    if (!claimed)
        claim_playback_address(adapter->fd);
    cec_device_set_address(&adapter->device, event->state_change.phys_addr,
                           claimed ? __builtin_ctz(claimed) : CEC_NO_ADDRESS, now);
}

/* CEC_RECEIVE also returns the result of each message that we sent, with any reply to it. */
enum progress cec_adapter_take(struct cec_adapter *adapter, double now)
{
    struct cec_event event = {0};
    struct cec_msg message = {0};
    if (ioctl(adapter->fd, CEC_DQEVENT, &event) == 0)
        take_event(adapter, &event, now);
    else if (ioctl(adapter->fd, CEC_RECEIVE, &message) < 0)
        return errno == ENODEV ? PROGRESS_FAILED : PROGRESS_DONE;
    else if (message.rx_status & CEC_RX_STATUS_OK)
        cec_device_receive(&adapter->device, &message, now);
    else if (message.tx_status & CEC_TX_STATUS_OK)
        cec_device_sent(&adapter->device, &message, now);
    return PROGRESS_MORE;
}

/* A message that cannot be sent is treated as lost, so its task retries. */
void cec_adapter_send(struct cec_adapter *adapter)
{
    for (int i = 0; i < adapter->device.outbox_count; i++)
        ioctl(adapter->fd, CEC_TRANSMIT, &adapter->device.outbox[i]);
    adapter->device.outbox_count = 0;
}

bool cec_adapter_serves(const struct cec_adapter *adapter, const struct head *head)
{
    if (adapter->connector.type != CEC_CONNECTOR_TYPE_DRM)
        return !head->is_built_in;
    return adapter->connector.drm.card_no == head->card_number &&
           adapter->connector.drm.connector_id == head->connector_id;
}
