/* The manager, on a backend of this test's own that has only the functions that every backend must.
 * Its heads cannot be lit, so no GL is needed to see which are asked for. */
#include "base/buffer.h"
#include "output/manager.h"

#include "unit.h"

struct rig {
    struct backend backend;
    struct head heads[3];
    enum probe_result result;
    struct buffer opened; /* the heads' names */

    sd_event *loop;
    struct server server;
    struct events events;
    struct display_configs configs;
    struct screens screens;
    struct output_manager manager;
};

static enum probe_result probe(struct backend *backend, struct error *error)
{
    error_set(error, "the probe's complaint");
    return ((struct rig *)backend)->result;
}

static struct output *open_output(struct backend *backend, const struct head *head,
                                  const struct output_request *request, struct error *error)
{
    buffer_printf(&((struct rig *)backend)->opened, "%s ", head->name);
    error_set(error, "%s is only a stand-in", head->name);
    return NULL;
}

static int start(void **state)
{
    static const struct backend_ops ops = {.probe = probe, .open = open_output};
    static struct rig rig;
    rig = (struct rig){.backend = {.ops = &ops,
                                   .heads = rig.heads,
                                   .head_count = COUNT(rig.heads),
                                   .name = "the rig",
                                   .is_real = true},
                       .heads = {{.name = "HDMI-A-1", .identity = 1},
                                 {.name = "HDMI-A-2", .identity = 2},
                                 {.name = "Composite-1", .identity = 3}},
                       .events.server = &rig.server,
                       .configs.all.enabled = true};
    *state = &rig;
    struct error error;
    assert_true(sd_event_new(&rig.loop) >= 0);
    screens_init(&rig.screens, rig.loop, NULL, NULL, (struct player_inbox){0}, &rig.events);
    return !output_manager_init(&rig.manager, rig.loop, &rig.backend, &rig.screens, &rig.configs,
                                &rig.events, true, &error);
}

static int finish(void **state)
{
    struct rig *rig = *state;
    output_manager_finish(&rig->manager);
    screens_finish(&rig->screens);
    events_forget_error(&rig->events, NULL);
    buffer_finish(&rig->opened);
    sd_event_unref(rig->loop);
    return 0;
}

static const char *opened_after_a_change(struct rig *rig)
{
    buffer_finish(&rig->opened);
    backend_notify(&rig->backend);
    return rig->opened.data ? rig->opened.data : "";
}

static void every_connected_head_is_lit_and_a_doubtful_one_only_alone_or_by_request(void **state)
{
    struct rig *rig = *state;
    rig->heads[2].presence = PRESENCE_UNKNOWN;
    assert_string_equal(opened_after_a_change(rig), "Composite-1 ");
    rig->heads[0].presence = rig->heads[1].presence = PRESENCE_CONNECTED;
    assert_string_equal(opened_after_a_change(rig), "HDMI-A-1 HDMI-A-2 ");

    struct output_config outputs[] = {{"Composite-1", {.enabled = true}},
                                      {"HDMI-A-1", {.enabled = false}}};
    rig->configs.outputs = outputs;
    rig->configs.output_count = COUNT(outputs);
    assert_string_equal(opened_after_a_change(rig), "HDMI-A-2 Composite-1 ");
    rig->configs.output_count = 0;
}

static void each_reason_for_darkness_is_named(void **state)
{
    struct rig *rig = *state;
    assert_contains(rig->events.last_error, "no screen is connected to the rig");
    rig->result = PROBE_FAILED;
    opened_after_a_change(rig);
    assert_contains(rig->events.last_error, "the probe's complaint");

    rig->result = PROBE_COMPLETE;
    rig->heads[1].presence = PRESENCE_CONNECTED;
    opened_after_a_change(rig);
    assert_contains(rig->events.last_error, "HDMI-A-2 is only a stand-in");
    rig->configs.all.enabled = false;
    opened_after_a_change(rig);
    assert_contains(rig->events.last_error, "HDMI-A-2 is disabled");
    assert_string_equal(output_manager_why_dark(&rig->manager), rig->events.last_error);
}

static void nothing_is_lit_while_the_power_is_off_or_the_screens_are_anothers(void **state)
{
    struct rig *rig = *state;
    rig->heads[0].presence = PRESENCE_CONNECTED;
    rig->result = PROBE_SUSPENDED;
    assert_string_equal(opened_after_a_change(rig), "");
    rig->result = PROBE_COMPLETE;
    output_manager_set_power(&rig->manager, false);
    assert_string_equal(opened_after_a_change(rig), "");
    assert_null(rig->events.last_error);
}

static void a_virtual_head_cannot_be_disabled(void **state)
{
    struct rig *rig = *state;
    rig->configs.all.enabled = false;
    rig->heads[0].presence = rig->heads[1].presence = PRESENCE_CONNECTED;
    rig->heads[1].is_virtual = true;
    assert_string_equal(opened_after_a_change(rig), "HDMI-A-2 ");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(
            every_connected_head_is_lit_and_a_doubtful_one_only_alone_or_by_request, start, finish),
        cmocka_unit_test_setup_teardown(each_reason_for_darkness_is_named, start, finish),
        cmocka_unit_test_setup_teardown(
            nothing_is_lit_while_the_power_is_off_or_the_screens_are_anothers, start, finish),
        cmocka_unit_test_setup_teardown(a_virtual_head_cannot_be_disabled, start, finish),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
