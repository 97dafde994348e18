#include "config/weather_section.h"

#include <ctype.h>
#include <regex.h>
#include <string.h>

#include "base/buffer.h"
#include "base/hash.h"
#include "base/inivalue.h"
#include "base/memory.h"
#include "base/parse.h"

static const char *const sources[] = {"open-meteo", "none"};

/* `yes` is refused: the owner should name whoever is to be told the place. */
static bool set_source(void *part, const struct config_line *line, struct error *error)
{
    bool is_on = false;
    if (*line->value && (!parse_switch(line->value, &is_on, error) || is_on)) {
        int index = names_find(TABLE(sources), line->value, "source", error);
        if (index < 0)
            return false;
        is_on = index == 0;
    }
    struct weather_config *config = part;
    config->is_on = is_on;
    config->has_source = line->entry; /* the default has none */
    return true;
}

static void print_source(const void *part, FILE *out)
{
    fputs(sources[!weather_config_is_on(part)], out);
}

/* moonpane-weather checks the rest, with libcurl. No error quotes the URL, which may hold a secret.
 */
static bool check_url(const char *url, struct error *error)
{
    if (strncasecmp(url, "http://", strlen("http://")) != 0 &&
        strncasecmp(url, "https://", strlen("https://")) != 0)
        return fail(error, "it must begin with https:// or http://, as in " WEATHER_URL_EXAMPLE);
    for (const char *c = url; *c; c++)
        if (!isgraph((unsigned char)*c) || strchr("\"<>", *c))
            return fail(error,
                        "its character %d is a space, a quote or another that no URL can have; "
                        "take it out, or encode it as in %%20",
                        (int)(c - url) + 1);
    return !strchr(url, '#') ||
           fail(error, "a server never sees what follows a #; take that out, write the # as "
                       "%%23, or put a space before a comment");
}

static bool set_url(void *target, const struct config_line *line, struct error *error)
{
    if (*line->value && !check_url(line->value, error))
        return false;
    replace_string(&((struct weather_config *)target)->url, *line->value ? line->value : NULL);
    return true;
}

static const struct config_key keys[] = {
    {"source", CONFIG_CHOICE, .default_value = "none",
     .help = "Who is told your place and asked for its weather", .choices = "none, open-meteo",
     .set = set_source, .print = print_source},
    {"url", .set = set_url},
};

bool weather_parameter_is_secret(const char *name)
{
    static const char *const signs[] = {"key", "token", "secret", "pass", "auth"};
    for (int i = 0; i < COUNT(signs); i++)
        if (strcasestr(name, signs[i]))
            return true;
    return false;
}

/* If the host and the port are mistyped, a secret may be anywhere, so all is hidden. */
static char *mask_url(const char *url)
{
    enum { SCHEME = 1, LOGIN, SERVER, GROUPS };
    regex_t pattern;
    regmatch_t groups[GROUPS];
    regcomp(&pattern, "^([^/]*//)([^/?]*@)?((\\[[^]/?]*]|[-._[:alnum:]]+)(:[0-9]*)?)([/?]|$)",
            REG_EXTENDED);
    bool is_plain = regexec(&pattern, url, GROUPS, groups, 0) == 0;
    regfree(&pattern);
    if (!is_plain)
        return xasprintf("%.*s://HIDDEN", (int)strcspn(url, ":"), url);

    struct buffer text = {0};
    buffer_printf(&text, "%.*s%s", (int)groups[SCHEME].rm_eo, url,
                  groups[LOGIN].rm_so < 0 ? "" : "HIDDEN@");
    const char *rest = url + groups[SERVER].rm_so;
    buffer_add(&text, rest, strcspn(rest, "?&"));
    for (rest = strpbrk(rest, "?&"); rest; rest = strchr(rest + 1, '&')) {
        AUTO_FREE char *parameter = xasprintf("%.*s", 1 + (int)strcspn(rest + 1, "&"), rest);
        char *value = parameter;
        const char *name = strsep(&value, "=");
        buffer_printf(&text, "%s", name);
        if (value)
            buffer_printf(&text, "=%s",
                          *value && weather_parameter_is_secret(name) ? "HIDDEN" : value);
    }
    return text.data;
}

/* People paste what is printed into questions and bug reports. */
static void print(const void *part, FILE *out)
{
    const struct weather_config *config = part;
    if (!config->is_on)
        return;
    fprintf(out, "[weather]\nsource = %s\n", sources[0]);
    if (!config->url)
        return;
    AUTO_FREE char *masked = mask_url(config->url);
    AUTO_FREE char *written = inivalue_write(masked, false);
    fprintf(out, "url = %s\n", written);
}

static void finish(void *part)
{
    free(((struct weather_config *)part)->url);
}

const struct config_section weather_section = {
    .name = "weather", .keys = keys, .key_count = COUNT(keys), .print = print, .finish = finish};

bool weather_config_is_on(const struct weather_config *config)
{
    return config->is_on;
}

bool weather_config_lacks_place(const struct weather_config *config, const struct place *place)
{
    return config->is_on && place->source != PLACE_CONFIGURED;
}

uint32_t weather_config_origin(const struct weather_config *config, const struct place *place)
{
    if (!config->is_on || weather_config_lacks_place(config, place))
        return 0;
    /* Rounded as in `status`, from which moonpane-weather may have the place. */
    AUTO_FREE char *text = xasprintf(
        "%.6f %.6f %s", round(place->location.latitude * 1e6) / 1e6 + 0.0,
        round(place->location.longitude * 1e6) / 1e6 + 0.0, config->url ? config->url : "");
    return 1 + hash_bytes(HASH_START, text, strlen(text)) % UINT32_MAX;
}
