/* What the configuration's values mean, and what is said of mistakes in them. */
#include "files.h"

static struct reading read_config(const char *text)
{
    write_text("moonpane.conf", text);
    return read_config_file("moonpane.conf");
}

static char *printed_for(const char *text)
{
    struct reading reading = read_config(text);
    if (reading.problems.count)
        fail_msg("'%s' is refused: %s", text, reading.problems.items[0]);
    char *printed = xstrdup(reading.printed);
    reading_finish(&reading);
    return printed;
}

/* Also that what is printed is a file that means the same. */
static void assert_prints(const char *text, const char *part)
{
    AUTO_FREE char *printed = printed_for(text);
    if (!strstr(printed, part))
        fail_msg("'%s' is printed without '%s':\n%s", text, part, printed);
    AUTO_FREE char *again = printed_for(printed);
    assert_string_equal(again, printed);
}

static void a_location_as_people_type_it(void **state)
{
    static const char *const cases[][2] = {
        {"51.5", "-0.13"},
        {"51.5N", "0.13W"},
        {"51,5", "-0,13"},
        {"51.5° n", "W 0,13°"},
        {"51°30'N", "0°7'48\"W ; London"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        AUTO_FREE char *text =
            xasprintf("[location]\nlatitude = %s\nlongitude = %s\n", cases[i][0], cases[i][1]);
        assert_prints(text, "[location]\nlatitude = 51.500000\nlongitude = -0.130000\n");
    }
}

static void a_location_as_a_map_copies_it(void **state)
{
    static const char *const cases[] = {
        "latitude = 48.2, 16.4",
        "longitude = (48,2, 16,4)",
        "latitude = 48.2, 16.4\nlongitude = 48.2, 16.4",
        "latitude = 48.2, 16.372\nlongitude = 16.4",
        "latitude = 48.2,\nlongitude = 16.4,",
        "latitude = (48.2,\nlongitude = 16.4)",
        "longitude = 16,4 O\nlatitude = 48,2 N",
        "latitude = 48°12'00.0\"N 16°24'00.0\"E ; home",
        "latitude = geo:48.2,16.4;u=20",
        "latitude = https://www.openstreetmap.org/#map=15/48.2/16.4",
    };
    for (int i = 0; i < COUNT(cases); i++) {
        AUTO_FREE char *text = xasprintf("[location]\n%s\n", cases[i]);
        assert_prints(text, "[location]\nlatitude = 48.200000\nlongitude = 16.400000\n");
    }
}

static void no_secret_in_a_url_is_printed_even_if_it_is_mistyped(void **state)
{
    static const char *const cases[][2] = {
        {"https://me:SECRET@[::1]:80/v1?a=b&apikey=SECRET&c",
         "https://HIDDEN@[::1]:80/v1?a=b&apikey=HIDDEN&c"},
        {"http://a.lan?token=SECRET?&from=me@b.lan", "http://a.lan?token=HIDDEN&from=me@b.lan"},
        {"http://me:SECRET@SECRET@a.lan", "http://HIDDEN@a.lan"},
        {"http://a.lan/v1&apikey=SECRET", "http://a.lan/v1&apikey=HIDDEN"},
        {"https://a.lan&apikey=SECRET", "https://HIDDEN"},
        {"http://a.lan:8080;token=SECRET", "http://HIDDEN"},
        {"http://me:SECRET:a.lan/", "http://HIDDEN"},
        {"http://me:SECRET?key=1@a.lan/", "http://HIDDEN"},
        {"http://me:SECRET/SECRET@a.lan/", "http://HIDDEN"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        AUTO_FREE char *text = xasprintf("[weather]\nsource = open-meteo\nurl = %s\n", cases[i][0]);
        AUTO_FREE char *line = xasprintf("\nurl = %s\n", cases[i][1]);
        assert_prints(text, line);
    }
}

static void values_as_people_type_them(void **state)
{
    static const struct {
        const char *section, *key;
        const char *spellings[7]; /* the first is what is printed */
    } cases[] = {
        {"display", "aspect", {"21:9", "21 : 9", "21/9", "21x9", "2560\u00d71080", "64:27"}},
        {"display", "aspect", {"2.35:1", "2.35", "2,35 : 1"}},
        {"display", "overscan", {"2.5%, 2.5%, 2.5%, 2.5%", "2.5%", "2,5 %", "0.025"}},
        {"display", "overscan", {"48px, 48px, 0px, 0px", "48,0", "48 px 0%", "48, 48, 0, 0"}},
        {"display", "overscan", {"0px, 0px, 0px, 0px", "0", "Off", "none"}},
        {"display", "range", {"limited", "Limited", "Limited 16:235", "16-235"}},
        {"playlist", "night-scenes", {"moon, moonlit", "Moon moonlit", "moon,moonlit"}},
        {"overlay", "text", {"%H:%M", "%H:%M ; the time", "\"%H:%M\"", "yes"}},
        {"overlay",
         "position",
         {"top-right", "Top Right", "right, top", "upper_right", "topright"}},
        {"overlay", "position", {"bottom", "bottom centre", "center-bottom"}},
        {"overlay", "size", {"12%", "12 %", "0,12", "12 percent"}},
        {"overlay", "size", {"48px", "48", "48 PX"}},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        AUTO_FREE char *line = xasprintf("\n%s = %s\n", cases[i].key, cases[i].spellings[0]);
        for (const char *const *spelling = cases[i].spellings; *spelling; spelling++) {
            AUTO_FREE char *text = xasprintf("[overlay]\ntext = x\n[%s]\n%s = %s\n",
                                             cases[i].section, cases[i].key, *spelling);
            assert_prints(text, line);
        }
    }
}

static void a_schedule_is_printed_as_it_is_understood(void **state)
{
    assert_prints("[schedule]\noff = 11:30 PM \u2013 6.30 am, noon to 13:00 ; lunch\n"
                  "dim = Sunset-30m-sunrise+1h\ndim_brightness = 25\ncec = on\n",
                  "[schedule]\noff = 23:30-06:30, 12:00-13:00\ndim = sunset-30m-sunrise+60m\n"
                  "dim-brightness = 25%\ncec = yes\n");
}

/* The lines under a heading of a printed configuration. */
static char *lines_under(const char *printed, const char *heading)
{
    assert_contains(printed, heading);
    const char *start = strstr(printed, heading) + strlen(heading);
    return xasprintf("%.*s", (int)strcspn(start, "["), start);
}

static void an_output_inherits_what_it_does_not_set_wherever_that_stands(void **state)
{
    assert_prints(
        "[output hdmi-a-2]\nrotate = 90\nenabled = off\n[display]\nfps = 20\nrotate = 180\n",
        "[output hdmi-a-2]\nenabled = no\nmode = auto\nrotate = 90\nfps = 20\nscale = auto\n");

    AUTO_FREE char *printed = printed_for("[output HDMI-A-2]\naspect = auto\nrange = full\n"
                                          "[display]\naspect = 4:3\noverscan = 20\n");
    AUTO_FREE char *own = lines_under(printed, "[output HDMI-A-2]");
    assert_contains(own, "aspect = auto\nrange = full\n");
    assert_null(strstr(own, "overscan"));
}

static void an_outputs_heading_counts_with_nothing_under_it(void **state)
{
    assert_prints("[display]\nenabled = no\n[output HDMI_A_2]\n[unheard of]\n",
                  "[output HDMI_A_2]\nenabled = yes\n");
}

static void planes_can_be_refused_for_all_screens_or_for_one(void **state)
{
    const char *text =
        "[display]\nplanes = Off\n[output DSI-1]\nplanes = auto\n[output HDMI-A-1]\nfps = 20\n";
    assert_prints(text, "planes");
    AUTO_FREE char *printed = printed_for(text);
    AUTO_FREE char *all = lines_under(printed, "[display]");
    AUTO_FREE char *panel = lines_under(printed, "[output DSI-1]");
    AUTO_FREE char *television = lines_under(printed, "[output HDMI-A-1]");
    assert_contains(all, "\nplanes = no\n");
    assert_contains(panel, "\nplanes = auto\n");
    assert_null(strstr(television, "planes"));
}

static void remove_quotes(char *text)
{
    for (char *at = text; (at = strchr(at, '"'));)
        memmove(at, at + 1, strlen(at));
}

static void assert_name_is_kept(const char *name, const char *written, const char *meant)
{
    AUTO_FREE char *text =
        xasprintf("[playlist]\nscenes = %s\n[scene \"%s\"]\ngain = 2\n", written, name);
    assert_prints(text, "gain");
    AUTO_FREE char *printed = printed_for(text);
    remove_quotes(printed);
    AUTO_FREE char *playlist = xasprintf("scenes = %s\n", meant);
    AUTO_FREE char *section = xasprintf("[scene %s]\ngain = 2\n", name);
    assert_contains(printed, playlist);
    assert_contains(printed, section);
}

static void any_scenes_name_can_be_configured(void **state)
{
    char long_name[201] = "";
    memset(long_name, 'n', sizeof long_name - 1);
    const char *const names[] = {"a, b", "sky #2", "sky [v2]", long_name};
    for (int i = 0; i < COUNT(names); i++) {
        AUTO_FREE char *path = xasprintf("scenes/%s.frag", names[i]);
        write_text(path, "uniform float gain;");
        AUTO_FREE char *alone = xasprintf("\"%s\"", names[i]);
        assert_name_is_kept(names[i], alone, names[i]);
        AUTO_FREE char *listed = xasprintf("%s, moon, %s ; a comment", alone, alone);
        AUTO_FREE char *meant = xasprintf("%s, moon, %s", names[i], names[i]);
        assert_name_is_kept(names[i], listed, meant);
        assert_int_equal(remove(path), 0);
    }
}

static void a_name_can_be_written_as_list_prints_it(void **state)
{
    static const char *const cases[][2] = {
        /* The name, and as `check --print` writes it in a list. */
        {"Sea, at night", "\"Sea, at night\""},
        {"moon, rising", "\"moon, rising\""},
        {"sky #2", "\"sky #2\""},
        {"sky ; old", "\"sky ; old\""},
        {"#1", "\"#1\""},
        {"Bob's \"best\", by far", "\u201cBob's \"best\", by far\u201d"},
        {"-dark", "-dark"},
        {"no\u00a0break", "no\u00a0break"},
        {"7\u202fP\ufeffM", "7\u202fP\ufeffM"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        const char *name = cases[i][0];
        AUTO_FREE char *path = xasprintf("scenes/%s.frag", name);
        write_text(path, "uniform float gain;");
        AUTO_FREE char *quoted = strings_quote(name);
        AUTO_FREE char *text = xasprintf("[playlist]\nscenes = moon, %s, clouds\nday-scenes = %s\n"
                                         "night-scenes = moon %s\n[scene %s]\ngain = 2\n",
                                         name, name, quoted, name);
        AUTO_FREE char *printed = printed_for(text);
        AUTO_FREE char *again = printed_for(printed);
        AUTO_FREE char *lists = lines_under(printed, "[playlist]");
        AUTO_FREE char *start = xasprintf("\nscenes = moon, %s", cases[i][1]);
        assert_contains(lists, start);
        AUTO_FREE char *same = xasprintf("[playlist]\nscenes = moon, %s, clouds\nday-scenes = %s\n"
                                         "night-scenes = moon, %s\n[scene %s]\ngain = 2\n",
                                         quoted, quoted, quoted, quoted);
        AUTO_FREE char *meant = printed_for(same);
        assert_string_equal(printed, meant);
        assert_string_equal(again, printed);
        assert_int_equal(remove(path), 0);
    }
}

static void a_mistake_gets_one_message_with_the_fix(void **state)
{
    static const char *const cases[][3] = {
        {"location", "latitude = 51.5", ":2: [location] has no longitude; set both"},
        {"location", "longitude = 0", ":2: [location] has no latitude; set both"},
        {"location", "latitude = 151.2\nlongitude = -33.9",
         ":2: latitude: '151.2' is not a latitude from -90"},
        {"location", "latitude = 48,2", ":2: [location] has no longitude"},
        {"location", "latitude = 48.2, 16.4\nlongitude = -0.13", ":3: latitude holds a whole pair"},
        {"location", "latitude = 51.5\nlongitude = 48.2, 16.4", ":3: longitude holds a whole pair"},
        {"location", "latitude = 48.2, 16.4\nlongitude = 16.4, 48.2", "remove one of the lines"},
        {"location", "latitude = 50,9\nlongitude = 7 O", "write 7E for east, or 7W for west"},
        {"output HDMI2", "fps = 1", "as in [output HDMI-A-2]"},
        {"schedule", "off = 11-7",
         ":2: off: '11' could be morning or evening; write 11am, 11pm or 11:00"},
        {"schedule", "dim-brightness = 0.4", "write 40% or 0.4%"},
        {"schedule", "dim-brightness = 140", "from 0 to 100"},
        {"display", "aspect = wide", "such as 4:3"},
        {"display", "aspect = 16:0", "such as 4:3"},
        {"display", "aspect = 169", "such as 4:3"},
        {"display", "overscan = 3", "write 3% or 3px"},
        {"display", "overscan = 40%", "up to 20%"},
        {"display", "overscan = 20, 30, 40", "one, two or four"},
        {"display", "overscan = yes", "write auto, 3%"},
        {"display", "range = rgb", "auto, full or limited"},
        {"overlay", "text = HH:MM", "%H:%M"},
        {"overlay", "text = %Q", "man strftime"},
        {"overlay", "text = {sunrize}", "did you mean 'sunrise'"},
        {"overlay", "text = {sun", "never closed"},
        {"overlay", "text = {phase:%H}", "takes no format"},
        {"overlay", "text = a\\nb\\nb\\nb\\nb\\nb\\nb", "up to 6 lines"},
        {"overlay", "position = left right", "top-left"},
        {"overlay", "size = 8", "write 8% or 8px"},
        {"overlay", "size = big", "such as 3% or 48px"},
        {"overlay", "phase-names = a, b", "give 8 names"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        AUTO_FREE char *text = xasprintf("[%s]\n%s\n", cases[i][0], cases[i][1]);
        struct reading reading = read_config(text);
        if (reading.problems.count != 1)
            fail_msg("'%s' gets %d messages", cases[i][1], reading.problems.count);
        assert_contains(reading.problems.items[0], cases[i][2]);
        reading_finish(&reading);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_location_as_people_type_it),
        cmocka_unit_test(a_location_as_a_map_copies_it),
        cmocka_unit_test(no_secret_in_a_url_is_printed_even_if_it_is_mistyped),
        cmocka_unit_test(values_as_people_type_them),
        cmocka_unit_test(a_schedule_is_printed_as_it_is_understood),
        cmocka_unit_test(an_output_inherits_what_it_does_not_set_wherever_that_stands),
        cmocka_unit_test(an_outputs_heading_counts_with_nothing_under_it),
        cmocka_unit_test(planes_can_be_refused_for_all_screens_or_for_one),
        cmocka_unit_test(any_scenes_name_can_be_configured),
        cmocka_unit_test(a_name_can_be_written_as_list_prints_it),
        cmocka_unit_test(a_mistake_gets_one_message_with_the_fix),
    };
    return cmocka_run_group_tests(tests, enter_work_folder, remove_work_folder);
}
