#include "display/cec.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/cec-funcs.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/memory.h"
#include "base/paths.h"

enum { TV_PHYSICAL_ADDRESS = 0 };

static const double POLL_SECONDS = 0.1; /* a message takes about as long on the wire */
static const double RETRY_SECONDS = 2;
static const double COMPLAIN_SECONDS = 10;
static const double GIVE_UP_SECONDS = 60; /* after a power cut, a TV may start later than the Pi */

static uint16_t physical_address(int fd)
{
    uint16_t address = CEC_PHYS_ADDR_INVALID;
    ioctl(fd, CEC_ADAP_G_PHYS_ADDR, &address);
    return address;
}

static void open_adapter(struct cec *cec, const char *path)
{
    int fd = open(path, O_RDWR | O_NONBLOCK | O_CLOEXEC);
    if (fd < 0) {
        error_set(&cec->fault, "cannot open %s: %s; join the group video, or set 'cec = no'", path,
                  strerror(errno));
        return;
    }
    struct cec_caps caps = {0};
    if (ioctl(fd, CEC_ADAP_G_CAPS, &caps) < 0 || !(caps.capabilities & CEC_CAP_TRANSMIT) ||
        physical_address(fd) == TV_PHYSICAL_ADDRESS) {
        close(fd);
        return;
    }
    cec->adapters[cec->adapter_count++] = (struct cec_adapter){
        .fd = fd, .step = cec->command == CEC_COMMAND_WAKE ? STEP_VIEW_ON : STEP_STANDBY};
}

static void open_adapters(struct cec *cec)
{
    error_set(&cec->fault, "there is no HDMI-CEC adapter (/dev/cec*); put 'dtoverlay=vc4-kms-v3d' "
                           "in config.txt, or set 'cec = no'");
    AUTO_FREE char *pattern = path_system("/dev/cec*");
    glob_t found = {0};
    glob(pattern, 0, NULL, &found);
    for (size_t i = 0; i < found.gl_pathc && cec->adapter_count < CEC_ADAPTER_LIMIT; i++)
        open_adapter(cec, found.gl_pathv[i]);
    globfree(&found);
    if (cec->adapter_count)
        error_set(&cec->fault, "no TV answers over HDMI-CEC; switch that on in the TV's menu (as "
                               "Anynet+, Bravia Sync, SimpLink or the like), try another cable, or "
                               "set 'cec = no'");
}

/* The kernel claims it in the background, and again after every hotplug, even once we have left. */
static void claim_playback_address(int fd)
{
    struct cec_log_addrs addresses = {
        .cec_version = CEC_OP_CEC_VERSION_1_4,
        .num_log_addrs = 1,
        .vendor_id = CEC_VENDOR_ID_NONE,
        .flags = CEC_LOG_ADDRS_FL_ALLOW_UNREG_FALLBACK,
        .osd_name = "moonpane",
        .primary_device_type = {CEC_OP_PRIM_DEVTYPE_PLAYBACK},
        .log_addr_type = {CEC_LOG_ADDR_TYPE_PLAYBACK},
        .all_device_types = {CEC_OP_ALL_DEVTYPE_PLAYBACK},
    };
    ioctl(fd, CEC_ADAP_S_LOG_ADDRS, &addresses);
}

/* Or -1 while there is none yet. A TV that has dropped hotplug leaves us no address of either kind,
 * but still listens to "unregistered". */
static int logical_address(int fd)
{
    struct cec_log_addrs addresses = {0};
    if (ioctl(fd, CEC_ADAP_G_LOG_ADDRS, &addresses) < 0)
        return -1;
    if (!addresses.num_log_addrs)
        claim_playback_address(fd);
    if (physical_address(fd) == CEC_PHYS_ADDR_INVALID)
        return CEC_LOG_ADDR_UNREGISTERED;
    return addresses.log_addr_mask ? __builtin_ctz(addresses.log_addr_mask) : -1;
}

static void retry(const struct cec *cec, struct cec_adapter *adapter, double now)
{
    adapter->step = cec->command == CEC_COMMAND_WAKE ? STEP_VIEW_ON : STEP_STANDBY;
    adapter->resume_at = now + RETRY_SECONDS;
}

static void send_step(const struct cec *cec, struct cec_adapter *adapter, double now)
{
    int sender = logical_address(adapter->fd);
    if (sender < 0)
        return;
    struct cec_msg message;
    cec_msg_init(&message, sender, CEC_LOG_ADDR_TV);
    if (adapter->step == STEP_STANDBY)
        cec_msg_standby(&message);
    else if (adapter->step == STEP_VIEW_ON)
        cec_msg_image_view_on(&message);
    else if (adapter->step == STEP_ASK_POWER)
        cec_msg_give_device_power_status(&message, true);
    else
        cec_msg_active_source(&message, physical_address(adapter->fd));

    bool needs_hotplug = adapter->step == STEP_ASK_POWER || adapter->step == STEP_ACTIVE_SOURCE;
    adapter->is_sending =
        (!needs_hotplug || physical_address(adapter->fd) != CEC_PHYS_ADDR_INVALID) &&
        ioctl(adapter->fd, CEC_TRANSMIT, &message) == 0;
    if (!adapter->is_sending)
        retry(cec, adapter, now);
}

static bool says_not_yet_on(const struct cec_msg *reply)
{
    return reply->rx_status & CEC_RX_STATUS_OK && reply->len > 2 &&
           cec_msg_opcode(reply) == CEC_MSG_REPORT_POWER_STATUS &&
           reply->msg[2] != CEC_OP_POWER_STATUS_ON;
}

static void note_answer(struct cec *cec)
{
    cec->is_answered = true;
    cec->on_outcome(cec->context, NULL);
}

/* We follow nobody, so all that arrives is the results of our own messages. A question may have
 * two: that it was sent, and then its reply. */
static void take_result(struct cec *cec, struct cec_adapter *adapter, const struct cec_msg *result,
                        double now)
{
    bool failed = result->tx_status && !(result->tx_status & CEC_TX_STATUS_OK);
    if (adapter->step == STEP_ASK_POWER && !failed && !result->rx_status)
        return;
    adapter->is_sending = false;
    if (failed || (adapter->step == STEP_ACTIVE_SOURCE && adapter->tv_is_starting)) {
        retry(cec, adapter, now);
    } else if (adapter->step == STEP_ASK_POWER) {
        adapter->tv_is_starting = says_not_yet_on(result);
        adapter->step = STEP_ACTIVE_SOURCE;
    } else {
        note_answer(cec);
        adapter->step = adapter->step == STEP_VIEW_ON ? STEP_ASK_POWER : STEP_DONE;
    }
}

/* Returns when it next needs attention. */
static double advance(struct cec *cec, struct cec_adapter *adapter, double now)
{
    struct cec_msg result = {0};
    while (adapter->is_sending && ioctl(adapter->fd, CEC_RECEIVE, &result) == 0)
        take_result(cec, adapter, &result, now);
    if (adapter->step == STEP_DONE)
        return INFINITY;
    if (!adapter->is_sending && now >= adapter->resume_at)
        send_step(cec, adapter, now);
    return fmax(adapter->resume_at, now + POLL_SECONDS);
}

/* With no hotplug the kernel sends nothing but the call to wake, and the TV is as good as off. */
static bool has_nobody_to_tell(const struct cec *cec)
{
    for (int i = 0; i < cec->adapter_count; i++)
        if (physical_address(cec->adapters[i].fd) != CEC_PHYS_ADDR_INVALID)
            return false;
    return cec->adapter_count && cec->command == CEC_COMMAND_STANDBY;
}

static void on_timer(void *context)
{
    struct cec *cec = context;
    double now = clock_monotonic();
    /* Compiling a shader can hold the loop up for many seconds, which is no fault of the TV's. */
    cec->age += fmin(now - cec->aged_at, RETRY_SECONDS);
    cec->aged_at = now;
    if (!cec->adapter_count)
        open_adapters(cec);
    double next = cec->adapter_count ? INFINITY : now + RETRY_SECONDS;
    for (int i = 0; i < cec->adapter_count; i++)
        next = fmin(next, advance(cec, &cec->adapters[i], now));

    if (!cec->is_answered && cec->age >= COMPLAIN_SECONDS && !has_nobody_to_tell(cec))
        cec->on_outcome(cec->context, cec->fault.text);
    if (isfinite(next) && cec->age < GIVE_UP_SECONDS)
        timer_set(&cec->timer, next);
    else
        cec_stop(cec);
}

void cec_init(struct cec *cec, sd_event *loop, cec_outcome_handler *on_outcome, void *context)
{
    *cec = (struct cec){.on_outcome = on_outcome, .context = context};
    timer_init(&cec->timer, loop, PRIORITY_CLIENT, on_timer, cec);
}

void cec_finish(struct cec *cec)
{
    cec_stop(cec);
    timer_finish(&cec->timer);
}

void cec_start(struct cec *cec, enum cec_command command)
{
    cec_stop(cec);
    cec->command = command;
    cec->is_busy = true;
    cec->is_answered = false;
    cec->age = 0;
    cec->aged_at = clock_monotonic();
    timer_set(&cec->timer, 0);
}

void cec_stop(struct cec *cec)
{
    while (cec->adapter_count)
        close(cec->adapters[--cec->adapter_count].fd);
    cec->is_busy = false;
    timer_stop(&cec->timer);
}

bool cec_is_busy(const struct cec *cec)
{
    return cec->is_busy;
}
