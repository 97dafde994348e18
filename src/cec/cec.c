#include "cec/cec.h"

#include <unistd.h>

#include "base/clock.h"
#include "base/memory.h"
#include "system/paths.h"

static const double COMPLAIN_SECONDS = 10;
static const double EAGER_SECONDS = 60; /* after a task, while udev may be at work on an adapter */
static const double EAGER_LOOK_SECONDS = 2;
static const double LOOK_SECONDS = 60;
static const double STALL_SECONDS = 1;

static bool is_open(const struct cec *cec, int number)
{
    return cec->adapters[number].source;
}

/* Compiling a shader can hold the loop up for seconds, which is no fault of the TV's. */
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

/* One that comes late is given no task that could switch a TV on or off unasked. */
static void open_adapters(struct cec *cec, double now)
{
    bool is_eager = now < cec->asked_at + EAGER_SECONDS;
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
            cec_device_init(&adapter->device,
                            cec->on_other_inputs >> i & 1 ? INPUT_DOUBTFUL : INPUT_UNHEARD);
            cec_device_begin(&adapter->device, is_eager ? cec->task : TASK_LOOK, now);
            adapter->device.is_lit = cec->task != TASK_STANDBY;
        }
        has_any |= is_open(cec, i);
    }
    if (has_any)
        error_set(&cec->fault, "no TV answers over HDMI-CEC; switch that on in the TV's menu (as "
                               "Anynet+, Bravia Sync, SimpLink or the like), try another cable, or "
                               "set 'cec = no'");
    cec->looks_at = now + (is_eager && !has_any ? EAGER_LOOK_SECONDS : LOOK_SECONDS);
}

static void tell_of_changes(struct cec *cec, const struct cec_adapter *adapter)
{
    const struct cec_device *device = &adapter->device;
    unsigned news = cec_device_is_hidden(device) << 8 | device->tv_power << 4 | device->input;
    if (news == cec->told[adapter->number])
        return;
    cec->told[adapter->number] = news;
    cec->on_other_inputs &= ~(1U << adapter->number);
    cec->on_other_inputs |= (unsigned)!cec_device_may_be_shown(device) << adapter->number;
    cec->listener.changed(cec->listener.context, adapter);
}

/* All that has come is heard before any wait is taken to have run out. */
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
    tell_of_changes(cec, adapter);
}

/* With no hotplug the kernel sends nothing but the call to wake, and the TV is as good as off. */
static bool is_ignored(const struct cec_device *device)
{
    return cec_device_is_waking(device) ||
           (device->task == TASK_STANDBY && device->physical != CEC_PHYS_ADDR_INVALID);
}

static void judge_outcome(struct cec *cec, double now)
{
    bool has_any = false;
    bool is_answered = false;
    bool is_any_ignored = false;
    for (int i = 0; i < CEC_ADAPTER_LIMIT; i++) {
        has_any |= is_open(cec, i);
        is_answered |= is_open(cec, i) && cec->adapters[i].device.is_answered;
        is_any_ignored |= is_open(cec, i) && is_ignored(&cec->adapters[i].device);
    }
    cec->awaits_answer &= !is_answered;
    if (is_answered)
        cec->listener.outcome(cec->listener.context, NULL);
    else if (now >= cec->asked_at + COMPLAIN_SECONDS && (is_any_ignored || !has_any))
        cec->listener.outcome(cec->listener.context, cec->fault.text);
}

static void serve(void *context)
{
    struct cec *cec = context;
    double now = clock_of(cec);
    if (now >= cec->looks_at)
        open_adapters(cec, now);
    for (int i = 0; i < CEC_ADAPTER_LIMIT; i++)
        if (is_open(cec, i))
            serve_adapter(cec, &cec->adapters[i], now);
    if (cec->awaits_answer)
        judge_outcome(cec, now);
    double due = cec->looks_at;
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
        cec->told[i] = 0;
    }
}

void cec_finish(struct cec *cec)
{
    close_adapters(cec);
    timer_finish(&cec->timer);
}

void cec_start(struct cec *cec, enum cec_task task)
{
    double now = cec->asked_at = cec->looks_at = clock_of(cec);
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
        if (is_open(cec, i) && device->task == TASK_STANDBY && is_ignored(device))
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
