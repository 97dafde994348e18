#include "wifi/service.h"

#include <string.h>
#include <sys/utsname.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"
#include "wifi/machine.h"
#include "wifi/record_file.h"

/* Changes nothing unless the new record is on the disk. */
static bool keep(struct service *service, struct wifi_record record, struct error *error)
{
    if (memcmp(&record, &service->record, sizeof record) != 0 &&
        !record_file_save(service->record_path, &record, error)) {
        log_warning("%s", error->text);
        return fail(error, "That could not be saved. The memory card may be full or worn out.");
    }
    service->record = record;
    return true;
}

static struct wifi_report report_on(const struct service *service)
{
    return (struct wifi_report){&service->policy, &service->manager.survey, &service->networks,
                                &service->record, .joined = &service->join.ssid};
}

static int list_saved_in_range(const struct service *service,
                               const struct saved_network *found[NETWORK_LIMIT])
{
    const struct survey *survey = &service->manager.survey;
    int count = 0;
    for (int i = 0; i < survey->saved_count; i++)
        if (networks_find(&service->networks, &survey->saved[i].ssid))
            found[count++] = &survey->saved[i];
    return count;
}

static struct wifi_facts gather_facts(const struct service *service)
{
    const struct survey *survey = &service->manager.survey;
    unsigned reason = service->manager.reason;
    const struct saved_network *in_range[NETWORK_LIMIT];
    struct wifi_facts facts = {
        .has_radio = *survey->radio != '\0',
        .is_wired = survey->is_wired,
        .is_dismissed = service->record.is_dismissed,
        .has_been_online = service->record.has_been_online,
        .link = survey->link,
        .has_unsaved = *survey->unsaved != '\0',
        .failure = reason ? survey_explain(survey, &service->join.ssid, reason) : FAILURE_NONE,
        .saved = survey->saved_count,
        .saved_in_range = list_saved_in_range(service, in_range),
        /* NetworkManager's clock also counts the time spent in suspend. */
        .scanned_at = survey->scanned_at - (clock_seconds(CLOCK_BOOTTIME) - clock_monotonic()),
    };
    if (service->is_unsavable)
        facts.failure = FAILURE_NOT_SAVED;
    return facts;
}

static void join(struct service *service)
{
    const struct network *network = networks_find(&service->networks, &service->join.ssid);
    log_info("joining '%s'", ssid_name(&service->join.ssid).text);
    service->is_unsavable = false;
    manager_join(&service->manager, &service->join, network && network->security == SECURITY_WPA3);
    explicit_bzero(service->join.password, sizeof service->join.password);
}

/* Whoever joins a network has not chosen to do without one, and will want the card if it goes. */
static void save(struct service *service)
{
    struct error error;
    struct wifi_record record = service->record;
    record.is_dismissed = false;
    service->manager.reason = 0;
    service->is_unsavable = !manager_save(&service->manager);
    if (!service->is_unsavable)
        keep(service, record, &error);
}

static void carry_out(struct service *service, enum wifi_action action)
{
    struct manager *manager = &service->manager;
    const struct saved_network *in_range[NETWORK_LIMIT];
    switch (action) {
    case DO_NOTHING:
        break;
    case DO_SCAN:
        manager_scan(manager);
        break;
    case DO_TRY_SAVED:
        if (service->policy.tries <= list_saved_in_range(service, in_range))
            manager_activate(manager, in_range[service->policy.tries - 1]->path);
        break;
    case DO_RAISE_HOTSPOT:
        manager_raise_hotspot(manager, &service->record, service->channel);
        break;
    case DO_DISCONNECT:
        manager_disconnect(manager);
        break;
    case DO_JOIN:
        join(service);
        break;
    case DO_SAVE:
        save(service);
        break;
    }
}

static void look(struct service *service)
{
    const struct survey *survey = &service->manager.survey;
    manager_survey(&service->manager);
    if (*survey->radio && !service->had_radio && *service->record.country)
        machine_set_country(service->record.country);
    service->had_radio = *survey->radio != '\0';

    enum wifi_phase phase = service->policy.phase;
    if (phase == PHASE_ONLINE || (phase == PHASE_SCANNING && survey->link != LINK_HOTSPOT)) {
        service->networks = survey->networks;
        service->channel = survey->quietest_channel;
    }
}

static void log_change(const struct service *service, const struct wifi_policy *before)
{
    const struct wifi_policy *policy = &service->policy;
    const struct survey *survey = &service->manager.survey;
    if (policy->failure && wifi_policy_is_joining(before)) {
        struct wifi_report report = report_on(service);
        AUTO_FREE char *message = wifi_report_failure(&report);
        log_info("%s (NetworkManager's reason was %u)", message, service->manager.reason);
    }
    if (policy->phase == PHASE_ONLINE && before->phase != PHASE_ONLINE)
        log_info("online as %s, by %s", survey->address,
                 survey->is_wired ? "cable" : ssid_name(&survey->ssid).text);
    else if (policy->phase == PHASE_SCANNING && before->phase == PHASE_ONLINE)
        log_info("the network has gone");
    else if (policy->phase == PHASE_HOTSPOT && before->phase != PHASE_HOTSPOT)
        log_info("raising the hotspot %s", service->record.name);
}

static void step(void *context)
{
    struct service *service = context;
    struct wifi_policy *policy = &service->policy;
    struct wifi_policy before = *policy;
    look(service);
    struct wifi_facts facts = gather_facts(service);
    enum wifi_action action = wifi_policy_step(policy, &facts, clock_monotonic());
    log_change(service, &before);
    carry_out(service, action);
    if (*service->to_forget.hex && clock_monotonic() >= service->forget_at) {
        manager_forget(&service->manager, &service->to_forget);
        *service->to_forget.hex = '\0';
    }
    if (policy->phase == PHASE_ONLINE && !service->record.has_been_online) {
        struct error error;
        service->record.has_been_online =
            true; /* even if it is not saved, or the card would stay */
        if (!record_file_save(service->record_path, &service->record, &error))
            log_warning("%s", error.text);
    }

    struct utsname machine;
    uname(&machine);
    struct wifi_report report = report_on(service);
    report.host_name = machine.nodename;
    card_client_update(&service->card, &report);
    bool is_settled = action == DO_NOTHING && !*service->to_forget.hex;
    timer_set(&service->timer, clock_monotonic() + (is_settled ? wifi_policy_pause(policy) : 1));
}

static bool answer_join(struct service *service, const struct wifi_request *request,
                        struct error *error)
{
    struct wifi_record record = service->record;
    if (*request->country)
        memcpy(record.country, request->country, sizeof record.country);
    if (!wifi_request_suits(request, &service->networks, error) || !keep(service, record, error))
        return false;
    if (*request->country)
        machine_set_country(request->country);
    service->join = *request;
    wifi_policy_join(&service->policy, clock_monotonic());
    return true;
}

static bool answer_forget(struct service *service, const struct ssid *ssid, struct error *error)
{
    log_info("forgetting '%s'", ssid_name(ssid).text);
    if (!ssid_equal(ssid, &service->manager.survey.ssid))
        return manager_forget(&service->manager, ssid) ||
               fail(error, "That network could not be forgotten. The memory card may be worn out.");
    service->to_forget = *ssid;
    service->forget_at = clock_monotonic() + WIFI_REPLY_SECONDS;
    return true;
}

static void answer_status(const struct service *service, cJSON *reply)
{
    char boot_country[3];
    machine_boot_country(boot_country);
    struct wifi_report report = report_on(service);
    report.country = *service->record.country ? service->record.country : boot_country;
    wifi_report_status(&report, reply);
}

static bool can_use_radio(const struct service *service, struct error *error)
{
    if (wifi_policy_is_joining(&service->policy))
        return fail(error, "moonpane is busy joining a network. Try again in a minute.");
    return *service->manager.survey.radio ||
           fail(error, "This Raspberry Pi has no Wi-Fi that works. Plug in a network cable.");
}

static bool answer(struct service *service, const struct wifi_request *request, cJSON *reply,
                   struct error *error)
{
    struct wifi_record record = service->record;
    bool was_set;
    switch (request->kind) {
    case WIFI_STATUS:
        answer_status(service, reply);
        return true;
    case WIFI_JOIN:
        return can_use_radio(service, error) && answer_join(service, request, error);
    case WIFI_SCAN:
        if (!can_use_radio(service, error))
            return false;
        wifi_policy_scan(&service->policy, clock_monotonic());
        return true;
    case WIFI_FORGET:
        return answer_forget(service, &request->ssid, error);
    case WIFI_DISMISS:
        record.is_dismissed = true;
        return keep(service, record, error);
    case WIFI_TIME:
        return machine_set_clock(request->seconds, &was_set, error) &&
               cJSON_AddBoolToObject(reply, "was_set", was_set);
    }
    return false;
}

char *service_answer(struct service *service, const char *line)
{
    struct wifi_request request;
    struct error error;
    wifi_policy_note_use(&service->policy, clock_monotonic());
    step(service);
    cJSON *reply = cJSON_CreateObject();
    cJSON_AddTrueToObject(reply, "ok");
    if (!wifi_request_parse(line, &request, &error) || !answer(service, &request, reply, &error)) {
        cJSON_ReplaceItemInObject(reply, "ok", cJSON_CreateFalse());
        cJSON_AddStringToObject(reply, "error", error.text);
    } else if (request.kind != WIFI_STATUS) {
        timer_set(&service->timer, clock_monotonic());
    }
    char *text = json_line(reply);
    cJSON_Delete(reply);
    return text;
}

bool service_start(struct service *service, sd_event *loop, const char *socket_path,
                   const char *record_path, struct wifi_waits waits, struct error *error)
{
    *service = (struct service){record_path, .policy = wifi_policy_create(waits), .channel = 1};
    timer_init(&service->timer, loop, PRIORITY_CLIENT, step, service);
    timer_set(&service->timer, clock_monotonic());
    card_client_init(&service->card, loop, socket_path, &service->timer);
    return record_file_load(record_path, &service->record, error) &&
           manager_open(&service->manager, loop, &service->timer, error);
}

void service_finish(struct service *service)
{
    card_client_close(&service->card);
    manager_close(&service->manager);
    timer_finish(&service->timer);
}
