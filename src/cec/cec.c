#include "cec/cec.h"

#include <unistd.h>

#include "base/clock.h"
#include "base/memory.h"
#include "system/paths.h"

static const double NO_ANSWER_SECONDS = 10;
static const double RECENT_TASK_SECONDS = 60; /* udev may still be setting up an adapter */
static const double QUICK_SCAN_SECONDS = 2;
static const double SCAN_SECONDS = 60;
static const double STALL_SECONDS = 1;

static bool is_open(const struct cec *cec, int number)
{
    return cec->adapters[number].source;
}

/* A GPU that hangs can stall the loop for seconds. This clock leaves stalls out, so that they do
 * not count toward a TV's timeouts. */
static double clock_of(struct cec *cec)
{
    double now = clock_monotonic() - cec->stalled;
    double stall = fmax(0, now - cec->due - STALL_SECONDS);
    cec->stalled += stall;
    return now - stall;
}

static void wake_at(struct cec *cec, double due)
{
    cec->due = due;
    timer_set(&cec->timer, due + cec->stalled);
}

static int on_input(sd_event_source *source, int fd, uint32_t events, void *context);

/* An adapter that appears long after the last task only queries its TV, so that no TV is switched
 * on or off unexpectedly. */
static void open_adapters(struct cec *cec, double now)
{
    bool is_task_recent = now < cec->asked_at + RECENT_TASK_SECONDS;
    bool has_any = false;
    error_set(&cec->fault, "there is no HDMI-CEC adapter (/dev/cec*); put 'dtoverlay=vc4-kms-v3d' "
                           "in config.txt, or set 'cec = no'");
    for (int i = 0; i < CEC_ADAPTER_LIMIT; i++) {
        struct cec_adapter *adapter = &cec->adapters[i];
        AUTO_FREE char *name = xasprintf("/dev/cec%d", i);
        AUTO_FREE char *path = path_system(name);
        if (!is_open(cec, i) && access(path, F_OK) == 0 &&
            cec_adapter_open(adapter, path, cec->loop, on_input, cec, &cec->fault)) {
            adapter->number = i;
            cec_device_init(&adapter->device, cec->on_other_inputs >> i & 1 ? INPUT_ASSUMED_OTHER
                                                                            : INPUT_ASSUMED_OURS);
            cec_device_begin(&adapter->device, is_task_recent ? cec->task : TASK_QUERY, now);
            adapter->device.is_lit = cec->task != TASK_STANDBY;
        }
        has_any |= is_open(cec, i);
    }
    if (has_any)
        error_set(&cec->fault, "no TV answers over HDMI-CEC; switch that on in the TV's menu (as "
                               "Anynet+, Bravia Sync, SimpLink or the like), try another cable, or "
                               "set 'cec = no'");
    cec->scans_at = now + (is_task_recent && !has_any ? QUICK_SCAN_SECONDS : SCAN_SECONDS);
}

static void report_changes(struct cec *cec, const struct cec_adapter *adapter)
{
    const struct cec_device *device = &adapter->device;
    unsigned state = cec_device_is_hidden(device) << 8 | device->tv_power << 4 | device->input;
    if (state == cec->reported[adapter->number])
        return;
    cec->reported[adapter->number] = state;
    cec->on_other_inputs &= ~(1U << adapter->number);
    cec->on_other_inputs |= (unsigned)!cec_device_may_be_shown(device) << adapter->number;
    cec->listener.changed(cec->listener.context, adapter);
}

/* All pending messages are received before any timeout is checked. */
static void serve_adapter(struct cec *cec, struct cec_adapter *adapter, double now)
{
    struct cec_device *device = &adapter->device;
    enum progress progress;
    while ((progress = cec_adapter_take(adapter, now)) == PROGRESS_MORE) {
        cec_adapter_send(adapter);
        enum remote_key key = device->key;
        device->key = REMOTE_NONE;
        if (key != REMOTE_NONE)
            cec->listener.pressed(cec->listener.context, key);
    }
    if (progress == PROGRESS_FAILED) {
        cec_device_set_address(device, CEC_PHYS_ADDR_INVALID, CEC_NO_ADDRESS, now);
        cec_adapter_close(adapter);
    } else {
        cec_device_advance(device, now);
        cec_adapter_send(adapter);
    }
    report_changes(cec, adapter);
}

/* Without hotplug the kernel sends only Image View On, and the TV counts as off. */
static bool is_unanswered(const struct cec_device *device)
{
    return cec_device_is_waking(device) ||
           (device->task == TASK_STANDBY && device->physical != CEC_PHYS_ADDR_INVALID);
}

static void report_outcome(struct cec *cec, double now)
{
    bool has_any = false;
    bool is_answered = false;
    bool is_any_unanswered = false;
    for (int i = 0; i < CEC_ADAPTER_LIMIT; i++) {
        has_any |= is_open(cec, i);
        is_answered |= is_open(cec, i) && cec->adapters[i].device.is_answered;
        is_any_unanswered |= is_open(cec, i) && is_unanswered(&cec->adapters[i].device);
    }
    cec->awaits_answer &= !is_answered;
    if (is_answered)
        cec->listener.outcome(cec->listener.context, NULL);
    else if (now >= cec->asked_at + NO_ANSWER_SECONDS && (is_any_unanswered || !has_any))
        cec->listener.outcome(cec->listener.context, cec->fault.text);
}

static void serve(void *context)
{
    struct cec *cec = context;
    double now = clock_of(cec);
    if (now >= cec->scans_at)
        open_adapters(cec, now);
    for (int i = 0; i < CEC_ADAPTER_LIMIT; i++)
        if (is_open(cec, i))
            serve_adapter(cec, &cec->adapters[i], now);
    if (cec->awaits_answer)
        report_outcome(cec, now);
    double due = cec->scans_at;
    for (int i = 0; i < CEC_ADAPTER_LIMIT; i++)
        due = is_open(cec, i) ? fmin(due, cec->adapters[i].device.due) : due;
    wake_at(cec, due);
}

static int on_input(sd_event_source *source, int fd, uint32_t events, void *context)
{
    serve(context);
    return 0;
}

void cec_init(struct cec *cec, sd_event *loop, unsigned on_other_inputs,
              struct cec_listener listener)
{
    *cec = (struct cec){
        .loop = loop, .listener = listener, .on_other_inputs = on_other_inputs, .due = INFINITY};
    timer_init(&cec->timer, loop, PRIORITY_CLIENT, serve, cec);
}

static void close_adapters(struct cec *cec)
{
    for (int i = 0; i < CEC_ADAPTER_LIMIT; i++) {
        if (is_open(cec, i))
            cec_adapter_close(&cec->adapters[i]);
        cec->reported[i] = 0;
    }
}

void cec_finish(struct cec *cec)
{
    close_adapters(cec);
    timer_finish(&cec->timer);
}

void cec_start(struct cec *cec, enum cec_task task)
{
    double now = cec->asked_at = cec->scans_at = clock_of(cec);
    cec->task = task;
    cec->awaits_answer = true;
    for (int i = 0; i < CEC_ADAPTER_LIMIT; i++)
        if (is_open(cec, i))
            cec_device_begin(&cec->adapters[i].device, task, now);
    wake_at(cec, now);
}

void cec_disable(struct cec *cec)
{
    close_adapters(cec);
    cec->task = TASK_NONE;
    cec->on_other_inputs = 0;
    cec->due = INFINITY;
    timer_stop(&cec->timer);
}

bool cec_is_standing_by(const struct cec *cec)
{
    for (int i = 0; i < CEC_ADAPTER_LIMIT; i++) {
        const struct cec_device *device = &cec->adapters[i].device;
        if (is_open(cec, i) && device->task == TASK_STANDBY && is_unanswered(device))
            return true;
    }
    return false;
}

bool cec_hides(const struct cec *cec, const struct head *head)
{
    for (int i = 0; cec && i < CEC_ADAPTER_LIMIT; i++)
        if (is_open(cec, i) && cec_device_is_hidden(&cec->adapters[i].device) &&
            cec_adapter_serves(&cec->adapters[i], head))
            return true;
    return false;
}
