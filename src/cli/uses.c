/* moonpane uses: whether the configuration switches one of the other programs on. Their units ask
 * this first, because those programs cannot even start without libraries that are optional. */
#include <stdlib.h>

#include "base/options.h"
#include "cli/cli.h"
#include "client/saved_setting.h"
#include "config/mqtt_section.h"
#include "config/reader.h"
#include "config/weather_section.h"
#include "system/paths.h"

struct question {
    const char *config_path;
    const char *socket_path; /* NULL not to ask the daemon, which a connection might start */
};

static bool set_config(void *question, const char *value, struct error *error)
{
    ((struct question *)question)->config_path = value;
    return true;
}

static bool set_socket(void *question, const char *value, struct error *error)
{
    ((struct question *)question)->socket_path = value;
    return true;
}

static const struct option_spec options[] = {
    {"config", 0, "FILE", "instead of " CONFIG_PATH, set_config},
    {"socket", 0, "PATH", "also ask this daemon for a saved weather.source", set_socket},
};

static const struct usage usage = {
    "moonpane uses",
    "weather|mqtt",
    "Exit with 0 if that section of the configuration is switched on or has a mistake, and "
    "otherwise with 1.",
    options,
    COUNT(options),
    NULL};

static bool uses_weather(const struct question *question, struct strings *problems)
{
    struct weather_config config = {0};
    config_read_section(&weather_section, &config, question->config_path, problems);
    struct error error;
    FILE *daemon = question->socket_path ? connection_open(question->socket_path, &error) : NULL;
    if (daemon) {
        saved_setting_ask_weather(daemon, &config, &error);
        fclose(daemon);
    }
    bool is_on = weather_config_is_on(&config);
    weather_section.finish(&config);
    return is_on;
}

static bool uses_mqtt(const struct question *question, struct strings *problems)
{
    struct mqtt_config config = {0};
    config_read_section(&mqtt_section, &config, question->config_path, problems);
    bool is_on = mqtt_config_is_on(&config);
    mqtt_section.finish(&config);
    return is_on;
}

/* After a mistake the program should run, since it is the one to explain it. */
static int answer(const char *name, const struct question *question)
{
    static const struct {
        const char *name;
        bool (*is_on)(const struct question *question, struct strings *problems);
    } sections[] = {{"weather", uses_weather}, {"mqtt", uses_mqtt}};
    struct error error;
    int index = names_find(TABLE(sections), name, "section", &error);
    if (index < 0)
        return usage_error(&usage, "%s", error.text);
    struct strings problems = {0};
    bool is_used = sections[index].is_on(question, &problems) || problems.count;
    strings_finish(&problems);
    return is_used ? EXIT_SUCCESS : EXIT_FAILURE;
}

int cli_uses(int argc, char **argv)
{
    struct question question = {0};
    struct strings operands = {0};
    int status = options_parse(&usage, argc, argv, &question, &operands);
    if (status == OPTIONS_GO_ON)
        status = operands.count == 1 ? answer(operands.items[0], &question)
                                     : usage_error(&usage, "name one section: weather or mqtt");
    strings_finish(&operands);
    return status;
}
