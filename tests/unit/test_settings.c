/* The table of settings, and the saved values that are laid over the file. */
#include "files.h"

#include "config/layers.h"

static struct folders folders;
static struct catalogue catalogue;

static int start(void **state)
{
    enter_work_folder(state);
    write_text("scenes/a, b #2.frag", "");
    folders = work_folders();
    catalogue_scan(&catalogue, &folders);
    return 0;
}

static int stop(void **state)
{
    catalogue_finish(&catalogue);
    folders_finish(&folders);
    return remove_work_folder(state);
}

static const struct config_setting *setting_named(const char *name)
{
    struct error error;
    const struct config_setting *setting = config_setting_find(name, &error);
    if (!setting)
        fail_msg("%s", error.text);
    return setting;
}

/* What it is printed as, once this is set over the file. NULL sets nothing. */
static char *value_after(const struct config_setting *setting, const char *file, const char *value)
{
    struct config config;
    struct error error;
    config_build_section(&config, setting->section, file, &catalogue, &(struct overrides){0});
    if (value && !config_setting_set(setting, &config, value, &catalogue, &error))
        fail_msg("%s refuses '%s': %s", setting->name, value, error.text);
    char *printed = config_setting_value(setting, &config);
    config_finish(&config);
    return printed;
}

static void assert_value_after(const struct config_setting *setting, const char *file,
                               const char *value, const char *expected)
{
    AUTO_FREE char *printed = value_after(setting, file, value);
    if (strcmp(printed, expected) != 0)
        fail_msg("%s is '%s', and not '%s'", setting->name, printed, expected);
}

/* As it is typed, and as it is printed. None is its key's default. */
static const char *const samples[][3] = {
    {"display.mode", "1280x720@59.94Hz", "1280x720@59.94"},
    {"display.rotate", "-90", "270"},
    {"display.fps", "12,5", "12.5"},
    {"display.scale", "50%", "0.5"},
    {"display.planes", "off", "no"},
    {"display.aspect", "4/3", "4:3"},
    {"display.overscan", "3% 20px", "3%, 3%, 20px, 20px"},
    {"display.range", "16-235", "limited"},
    {"display.enabled", "false", "no"},
    {"playlist.scenes", "moon clouds", "moon, clouds"},
    {"playlist.day-scenes", "a, b #2", "\"a, b #2\""},
    {"playlist.night-scenes", "moon,'a, b #2'", "moon, \"a, b #2\""},
    {"playlist.shuffle", "on", "yes"},
    {"playlist.duration", "366 days", "31622400s"},
    {"playlist.fade", "0.5", "0.5s"},
    {"playlist.restart-after", "Never", "never"},
    {"location.place", "kathmandu", "Kathmandu, Bagmati Province, Nepal"},
    {"location.time-zone", "asia/tokyo", "Asia/Tokyo"},
    {"location.latitude", "33.9 S", "-33.9"},
    {"location.longitude", "0,125 W", "-0.125"},
    {"schedule.off", "11pm to 7am", "23:00-07:00"},
    {"schedule.dim", "sunset-23:00", "sunset-23:00"},
    {"schedule.dim-brightness", "7", "7%"},
    {"schedule.brightness", "80", "80%"},
    {"schedule.ramp", "20m", "1200s"},
    {"schedule.cec", "1", "yes"},
    {"overlay.text", " %H ; #1", " %H ; #1"},
    {"overlay.position", "Upper left", "top-left"},
    {"overlay.size", "48", "48px"},
    {"overlay.font", "DejaVu Serif", "DejaVu Serif"},
    {"overlay.phase-names", "'a,b',b,c,d,e,f,g,h", "\"a,b\", b, c, d, e, f, g, h"},
    {"weather.source", "Open_Meteo", "open-meteo"},
};

static void every_setting_reads_back_what_it_prints(void **state)
{
    int count;
    const struct config_setting *settings = config_settings(&count);
    assert_int_equal(count, COUNT(samples));
    for (int i = 0; i < count; i++) {
        const struct config_setting *setting = setting_named(samples[i][0]);
        const struct config_key *key = setting->key;
        assert_int_equal(setting - settings, i);
        assert_true(key->help && strlen(key->help) > 10);
        assert_value_after(setting, "", NULL, config_key_default(key));
        assert_value_after(setting, "", samples[i][1], samples[i][2]);
        assert_value_after(setting, "", samples[i][2], samples[i][2]);

        const char *quote = *samples[i][2] == ' ' ? "'" : "";
        AUTO_FREE char *file = xasprintf("[%s]\n%s%s = %s%s%s", setting->section->name,
                                         key->part_of ? "latitude = 1\nlongitude = 1\n" : "",
                                         key->name, quote, samples[i][2], quote);
        assert_value_after(setting, file, NULL, samples[i][2]);
        assert_string_not_equal(samples[i][2], config_key_default(key));
        assert_value_after(setting, file, config_key_default(key), config_key_default(key));
    }
}

static void every_choice_and_limit_is_a_value(void **state)
{
    int count;
    const struct config_setting *settings = config_settings(&count);
    for (const struct config_setting *setting = settings; setting < settings + count; setting++) {
        const struct config_key *key = setting->key;
        struct strings choices = {0};
        strings_split(&choices, key->choices ? key->choices : "", ",");
        assert_true(key->type != CONFIG_CHOICE || choices.count > 1);
        for (int i = 0; i < choices.count; i++)
            assert_value_after(setting, "", choices.items[i], choices.items[i]);
        strings_finish(&choices);
        const char *unit = key->type == CONFIG_DURATION     ? "s"
                           : key->type == CONFIG_PERCENTAGE ? "%"
                                                            : "";
        assert_true(!*unit || key->min < key->max);
        for (int i = 0; key->min < key->max && i < 2; i++) {
            AUTO_FREE char *limit = xasprintf("%.9g%s", i ? key->max : key->min, unit);
            assert_value_after(setting, "", limit, limit);
        }
    }
}

#define PAIR "[location]\nlatitude=1\nlongitude=2"

static void the_later_of_the_two_wins(void **state)
{
    /* The key, the file when the value is saved (NULL if unreadable), the value, the file at two
     * later starts, and what is then in force. */
    static const char *const cases[][6] = {
        {"display.fps", "[display]\nfps=20", "10", "[Display]\nFPS: 20.0 ; slow", NULL, "10"},
        {"display.fps", "[display]\nfps=20", "10", "[display]\nfps=25", "[display]\nfps=20", "20"},
        {"display.fps", "[display]\nfps=20", "10", "", "[display]\nfps=20", "20"},
        {"display.fps", "[display]\nfps=20", "10", "[display]\nfps=2O", "[display]\nfps=20", "10"},
        {"display.fps", "[display]\nfps=20", "10", NULL, "[display]\nfps=20", "10"},
        {"display.fps", "", "10", "", "[display]\nfps=30", "30"},
        {"display.fps", "", "10", "", "[output DSI-1]\nfps=20", "10"},
        {"display.fps", NULL, "10", "[display]\nfps=20", "[display]\nfps=20", "10"},
        {"display.fps", NULL, "10", "[display]\nfps=20", "[display]\nfps=25", "25"},
        {"location.place", PAIR, "5.0, 6.0", (PAIR "\ntime-zone=UTC"), "[location]\nplace=1N 2E",
         "5.0, 6.0"},
        {"location.place", PAIR, "5.0, 6.0", (PAIR "x"), PAIR, "5.0, 6.0"},
        {"location.place", PAIR, "5.0, 6.0", NULL, (PAIR "5"), "1.0, 25.0"},
        {"location.place", PAIR, "", NULL, PAIR, ""},
        {"location.place", "[location]\nplace=3,4", "5.0, 6.0", NULL, PAIR, "1.0, 2.0"},
        {"location.place", "", "5.0, 6.0", NULL, PAIR, "1.0, 2.0"},
        {"overlay.text", "[overlay]\ntext=%H", "a", NULL, "[overlay]\ntext=%h", "%h"},
        {"playlist.scenes", "[playlist]\nscenes=moon gone", "clouds",
         "[playlist]\nscenes = Moon, 'gone'", NULL, "clouds"},
        {"playlist.scenes", "", "clouds", "", "[playlist]\nscenes=moon gone", "moon, gone"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        const struct config_setting *setting = setting_named(cases[i][0]);
        struct overrides saved = {0};
        write_text("then.conf", cases[i][1] ? cases[i][1] : "");
        config_record_override(&saved, setting, cases[i][2], cases[i][1] ? "then.conf" : "none",
                               &catalogue);
        AUTO_FREE char *value = NULL;
        for (int later = 3; later <= 4; later++) {
            AUTO_FREE char *stored = overrides_encode(&saved);
            overrides_finish(&saved);
            assert_true(overrides_decode(&saved, stored, &(bool){false}));
            struct config config;
            struct strings problems = {0};
            config_build(&config, cases[i][later], "now.conf", &catalogue, NULL, &saved, &problems);
            free(value);
            value = config_setting_value(setting, &config);
            strings_finish(&problems);
            config_finish(&config);
        }
        overrides_finish(&saved);
        if (strcmp(value, cases[i][5]) != 0)
            fail_msg("case %d ends with '%s'", i, value);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_setting_reads_back_what_it_prints),
        cmocka_unit_test(every_choice_and_limit_is_a_value),
        cmocka_unit_test(the_later_of_the_two_wins),
    };
    return cmocka_run_group_tests(tests, start, stop);
}
