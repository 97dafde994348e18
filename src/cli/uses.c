/* moonpane uses: whether the configuration switches one of the other programs on. Their units ask
 * this first, because those programs cannot even start without libraries that are optional. */
#include <stdlib.h>

#include "base/options.h"
#include "cli/cli.h"
#include "config/mqtt_section.h"
#include "config/reader.h"
#include "config/weather_section.h"
#include "system/paths.h"

static bool set_config(void *path, const char *value, struct error *error)
{
    *(const char **)path = value;
    return true;
}

static const struct option_spec options[] = {
    {"config", 0, "FILE", "instead of " CONFIG_PATH, set_config},
};

static const struct usage usage = {
    "moonpane uses",
    "weather|mqtt",
    "Exit with 0 if that section of the configuration is switched on or has a mistake, and "
    "otherwise with 1.",
    options,
    COUNT(options),
    NULL};

static bool uses_weather(const char *path, struct strings *problems)
{
    struct weather_config config = {0};
    config_read_section(&weather_section, &config, path, problems);
    bool is_on = weather_config_is_on(&config);
    weather_section.finish(&config);
    return is_on;
}

static bool uses_mqtt(const char *path, struct strings *problems)
{
    struct mqtt_config config = {0};
    config_read_section(&mqtt_section, &config, path, problems);
    bool is_on = mqtt_config_is_on(&config);
    mqtt_section.finish(&config);
    return is_on;
}

/* After a mistake the program should run, since it is the one to explain it. */
static int answer(const char *name, const char *path)
{
    static const struct {
        const char *name;
        bool (*is_on)(const char *path, struct strings *problems);
    } sections[] = {{"weather", uses_weather}, {"mqtt", uses_mqtt}};
    struct error error;
    int index = names_find(TABLE(sections), name, "section", &error);
    if (index < 0)
        return usage_error(&usage, "%s", error.text);
    struct strings problems = {0};
    bool is_used = sections[index].is_on(path, &problems) || problems.count;
    strings_finish(&problems);
    return is_used ? EXIT_SUCCESS : EXIT_FAILURE;
}

int cli_uses(int argc, char **argv)
{
    const char *config_path = NULL;
    struct strings operands = {0};
    int status = options_parse(&usage, argc, argv, &config_path, &operands);
    if (status == OPTIONS_GO_ON)
        status = operands.count == 1 ? answer(operands.items[0], config_path)
                                     : usage_error(&usage, "name one section: weather or mqtt");
    strings_finish(&operands);
    return status;
}
