#include "daemon/pairing_handler.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/random.h>

#include "base/clock.h"
#include "base/memory.h"
#include "calendar/date.h"
#include "pairing/address.h"

/* With 64 bits, the remainder favours no code by more than a part in 10^13. */
static bool draw_number(uint32_t *number, struct error *error)
{
    uint64_t bits;
    if (getrandom(&bits, sizeof bits, GRND_NONBLOCK) != sizeof bits)
        return fail(error, "cannot make a code yet (%s); try again in a minute", strerror(errno));
    *number = (uint32_t)(bits % CODE_COUNT);
    return true;
}

static cJSON *reply_with_seconds(const struct pairing_code *code, double now)
{
    cJSON *reply = reply_create();
    cJSON_AddNumberToObject(reply, "seconds", fmax(1, round(code->ends_at - now)));
    return reply;
}

static cJSON *print_code(struct pairing_handler *handler, double now, struct error *error)
{
    uint32_t number;
    if (!draw_number(&number, error))
        return NULL;
    pairing_print(&handler->pairing, number, now);
    cJSON *reply = reply_with_seconds(&handler->pairing.printed, now);
    AUTO_FREE char *code = xasprintf("%0*u", CODE_DIGITS, number);
    cJSON_AddStringToObject(reply, "code", code);
    return reply;
}

static bool is_bright(struct light light)
{
    return light.on && light.brightness > 0;
}

static bool refuse_as_off(const struct outlook *outlook, struct error *error)
{
    if (!isfinite(outlook->date) || !is_bright(outlook->light))
        return fail(error, "the screen is off, so it cannot show a code; switch it on from a "
                           "paired phone, or get a code with 'moonpanectl pair'");
    char when[DATE_TEXT_SIZE];
    struct tm local = date_local(outlook->date);
    strftime(when, sizeof when,
             outlook->date - clock_wall() < DAY_SECONDS ? "%H:%M" : "%H:%M on %A", &local);
    return fail(error,
                "the screen is off until %s, so it cannot show a code; ask again then, or get a "
                "code with 'moonpanectl pair'",
                when);
}

/* Someone may be falling asleep in front of a screen that is fading out. */
static bool is_awake(const struct power *power)
{
    return is_bright(power->light) && !isfinite(power->sleep_until);
}

static bool can_be_seen(const struct pairing_handler *handler, struct error *error)
{
    if (!is_bright(handler->power->light))
        return refuse_as_off(&handler->scheduler->outlook, error);
    if (!is_awake(handler->power))
        return fail(error, "the screen is going to sleep, so it will not show a code; ask again "
                           "when it is next on, or get a code with 'moonpanectl pair'");
    return handler->power->screens->count ||
           fail(error, "the screen is showing nothing from moonpane; switch the TV on, choose "
                       "moonpane's input, and ask again");
}

static void put_up_card(struct pairing_handler *handler, const struct page_address *address)
{
    const struct pairing_code *code = &handler->pairing.shown;
    struct card *card = &handler->card;
    *card = (struct card){
        .lines = {[CARD_TITLE] = "Pair a phone", [CARD_HINT] = "Scan, or type this code at"}};
    snprintf(card->link, sizeof card->link, "%s://%s/#pair=%06u", address->scheme, address->host,
             code->number);
    snprintf(card->lines[CARD_MAIN], sizeof *card->lines, "%03u %03u", code->number / 1000,
             code->number % 1000);
    snprintf(card->lines[CARD_FOOT], sizeof *card->lines, "%s", address->host);
    screens_set_card(handler->power->screens, CENTRE_CARD, card);
    timer_set(&handler->card_ends, code->ends_at);
}

static void take_down_ended_card(void *context)
{
    struct pairing_handler *handler = context;
    const struct pairing_code *code = &handler->pairing.shown;
    if (pairing_code_is_live(code, clock_monotonic())) {
        timer_set(&handler->card_ends, code->ends_at);
        return;
    }
    timer_stop(&handler->card_ends);
    screens_set_card(handler->power->screens, CENTRE_CARD, NULL);
}

static cJSON *show_code(struct pairing_handler *handler, const char *text, double now,
                        struct error *error)
{
    struct page_address address;
    uint32_t number;
    const struct pairing_code *code = &handler->pairing.shown;
    bool is_up = pairing_code_is_live(code, now);
    if (!page_address_parse(text, &address, error) || !can_be_seen(handler, error) ||
        !draw_number(&number, error) || !pairing_show(&handler->pairing, number, now, error))
        return NULL;
    if (!is_up)
        put_up_card(handler, &address);
    return reply_with_seconds(code, now);
}

/* The two halves of a code may come as two words. */
static cJSON *check_code(struct pairing_handler *handler, const struct request *request, double now,
                         struct error *error)
{
    AUTO_FREE char *typed =
        xasprintf("%s%s", request->arguments[1], request->count > 2 ? request->arguments[2] : "");
    bool is_right = pairing_check(&handler->pairing, typed, now, error);
    take_down_ended_card(handler);
    return is_right ? reply_create() : NULL;
}

cJSON *pairing_handler_request(struct pairing_handler *handler, const struct request *request,
                               struct error *error)
{
    double now = clock_monotonic();
    if (!request->count)
        return print_code(handler, now, error);
    if (request->count == 2 && name_equal(request->arguments[0], "show"))
        return show_code(handler, request->arguments[1], now, error);
    if (request->count >= 2 && name_equal(request->arguments[0], "check"))
        return check_code(handler, request, now, error);
    error_set(error, "usage: pair %s", commands[COMMAND_PAIR].arguments);
    return NULL;
}

void pairing_handler_follow_light(struct pairing_handler *handler)
{
    if (is_awake(handler->power))
        return;
    pairing_hide(&handler->pairing, clock_monotonic());
    take_down_ended_card(handler);
}

void pairing_handler_init(struct pairing_handler *handler, sd_event *loop,
                          const struct power *power, const struct scheduler *scheduler)
{
    *handler = (struct pairing_handler){.power = power, .scheduler = scheduler};
    timer_init(&handler->card_ends, loop, PRIORITY_CLIENT, take_down_ended_card, handler);
}

void pairing_handler_finish(struct pairing_handler *handler)
{
    timer_finish(&handler->card_ends);
}
