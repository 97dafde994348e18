#include "config/mqtt_section.h"

#include <arpa/inet.h>
#include <string.h>

#include "base/inivalue.h"
#include "base/memory.h"
#include "base/parse.h"
#include "base/text.h"

#define IDENTIFIER_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-"

enum { PLAIN_PORT = 1883, TLS_PORT = 8883, IDENTIFIER_LIMIT = 64, TEXT_LIMIT = 255 };

static const char DEFAULT_NAME[] = "moonpane";
static const char DEFAULT_PREFIX[] = "homeassistant";

bool mqtt_is_identifier(const char *text)
{
    size_t length = strspn(text, IDENTIFIER_CHARACTERS);
    return length && length <= IDENTIFIER_LIMIT && !text[length];
}

static bool is_auto(const char *value)
{
    return !*value || name_equal(value, "auto");
}

/* A broker hangs up on a client that sends it anything else. */
static bool check_text(const char *value, struct error *error)
{
    AUTO_FREE char *plain = xstrdup(value);
    text_make_plain(plain);
    if (strcmp(plain, value) != 0 || strchr(value, '\t'))
        return fail(error, "this has a control character, or is not UTF-8; type it again, and "
                           "save the file as UTF-8");
    return strlen(value) <= TEXT_LIMIT ||
           fail(error, "this is longer than %d bytes; shorten it", TEXT_LIMIT);
}

static bool set_text(char **slot, const char *value, const char *otherwise, struct error *error)
{
    if (!check_text(value, error))
        return false;
    replace_string(slot, *value ? value : otherwise);
    return true;
}

static bool is_host(const char *value)
{
    AUTO_FREE char *address = xasprintf("%.*s", (int)strcspn(value, "%"), value); /* fe80::1%eth0 */
    return !value[strspn(value, IDENTIFIER_CHARACTERS ".")] ||
           inet_pton(AF_INET6, address, &(struct in6_addr){0}) == 1;
}

static bool set_host(void *target, const struct config_line *line, struct error *error)
{
    const char *value = line->value;
    if (name_equal(value, "none") || name_equal(value, "off") || name_equal(value, "no"))
        value = "";
    /* The value is not quoted, because a URL may have a password in it. */
    if (!is_host(value))
        return fail(error, "give only the broker's name or address, such as homeassistant.local; "
                           "'port', 'username' and 'tls' each have a line of their own");
    return set_text(&((struct mqtt_config *)target)->host, value, NULL, error);
}

static bool set_port(void *target, const struct config_line *line, struct error *error)
{
    int port = 0;
    if (!is_auto(line->value) && !parse_integer(line->value, 1, UINT16_MAX, &port, error))
        return false;
    ((struct mqtt_config *)target)->port = port;
    return true;
}

/* A no-break space within it is kept, since the broker compares bytes. */
static bool set_username(void *target, const struct config_line *line, struct error *error)
{
    const char *start = line->entry->source + strcspn(line->entry->source, "=:") + 1;
    AUTO_FREE char *written = xasprintf("%.*s", (int)strcspn(start, "\n"), start);
    AUTO_FREE char *exact = inivalue_read(written);
    AUTO_FREE char *normal = xstrdup(exact);
    text_normalise(normal);
    return set_text(&((struct mqtt_config *)target)->username,
                    strcmp(normal, line->value) ? line->value : exact, NULL, error);
}

static bool set_path(char **slot, const char *value, const char *example, struct error *error)
{
    if (*value && *value != '/')
        return fail(error, "give the whole path of a file, such as %s", example);
    replace_string(slot, *value ? value : NULL);
    return true;
}

static bool set_password_file(void *target, const struct config_line *line, struct error *error)
{
    return set_path(&((struct mqtt_config *)target)->password_file, line->value, MQTT_PASSWORD_PATH,
                    error);
}

static bool set_tls(void *target, const struct config_line *line, struct error *error)
{
    enum mqtt_tls *tls = &((struct mqtt_config *)target)->tls;
    bool is_on;
    if (is_auto(line->value))
        *tls = MQTT_TLS_AUTO;
    else if (parse_switch(line->value, &is_on, error))
        *tls = is_on ? MQTT_TLS_ON : MQTT_TLS_OFF;
    else
        return false;
    return true;
}

static bool set_ca_file(void *target, const struct config_line *line, struct error *error)
{
    return set_path(&((struct mqtt_config *)target)->ca_file, line->value,
                    "/etc/moonpane/mqtt-ca.crt", error);
}

static bool set_name(void *target, const struct config_line *line, struct error *error)
{
    return set_text(&((struct mqtt_config *)target)->name, line->value, DEFAULT_NAME, error);
}

static bool set_id(void *target, const struct config_line *line, struct error *error)
{
    const char *id = is_auto(line->value) ? NULL : line->value;
    if (id && !mqtt_is_identifier(id))
        return fail(error, "'%.80s' is not an id; use up to %d of a to z, 0 to 9, '-' and '_'", id,
                    IDENTIFIER_LIMIT);
    replace_string(&((struct mqtt_config *)target)->id, id);
    return true;
}

static bool set_any_topic(char **slot, const char *value, const char *otherwise,
                          struct error *error)
{
    AUTO_FREE char *topic = xstrdup(value);
    for (size_t length = strlen(topic); length && topic[length - 1] == '/';)
        topic[--length] = '\0';
    if (strpbrk(topic, "+#") || *topic == '$')
        return fail(error, "'%.80s' cannot be published to; leave out '+', '#' and a first '$'",
                    value);
    return set_text(slot, is_auto(topic) ? "" : topic, otherwise, error);
}

static bool set_topic(void *target, const struct config_line *line, struct error *error)
{
    return set_any_topic(&((struct mqtt_config *)target)->topic, line->value, NULL, error);
}

static bool set_discovery_prefix(void *target, const struct config_line *line, struct error *error)
{
    return set_any_topic(&((struct mqtt_config *)target)->discovery_prefix, line->value,
                         DEFAULT_PREFIX, error);
}

static const struct config_key keys[] = {
    {"host", .set = set_host},         {"port", .set = set_port},
    {"username", .set = set_username}, {"password-file", .set = set_password_file},
    {"tls", .set = set_tls},           {"ca-file", .set = set_ca_file},
    {"name", .set = set_name},         {"id", .set = set_id},
    {"topic", .set = set_topic},       {"discovery-prefix", .set = set_discovery_prefix},
};

static void set_defaults(void *part)
{
    *(struct mqtt_config *)part = (struct mqtt_config){.name = xstrdup(DEFAULT_NAME),
                                                       .discovery_prefix = xstrdup(DEFAULT_PREFIX)};
}

static void print_text(const char *key, const char *value, FILE *out)
{
    AUTO_FREE char *written = value ? inivalue_write(value, false) : NULL;
    if (written)
        fprintf(out, "%s = %s\n", key, written);
}

static void print(const void *part, FILE *out)
{
    const struct mqtt_config *config = part;
    if (!mqtt_config_is_on(config))
        return;
    fprintf(out, "[mqtt]\n");
    print_text("host", config->host, out);
    fprintf(out, "port = %d\n", mqtt_config_port(config));
    print_text("username", config->username, out);
    print_text("password-file", config->password_file, out);
    print_text("tls", mqtt_config_uses_tls(config) ? "yes" : "no", out);
    print_text("ca-file", config->ca_file, out);
    print_text("name", config->name, out);
    print_text("id", config->id, out);
    print_text("topic", config->topic, out);
    print_text("discovery-prefix", config->discovery_prefix, out);
}

static void finish(void *part)
{
    struct mqtt_config *config = part;
    free(config->host);
    free(config->username);
    free(config->password_file);
    free(config->ca_file);
    free(config->name);
    free(config->id);
    free(config->topic);
    free(config->discovery_prefix);
}

const struct config_section mqtt_section = {
    .name = "mqtt",
    .keys = keys,
    .key_count = COUNT(keys),
    .set_defaults = set_defaults,
    .print = print,
    .finish = finish,
};

bool mqtt_config_is_on(const struct mqtt_config *config)
{
    return config->host;
}

bool mqtt_config_uses_tls(const struct mqtt_config *config)
{
    if (config->tls == MQTT_TLS_AUTO)
        return config->ca_file || config->port == TLS_PORT;
    return config->tls == MQTT_TLS_ON;
}

int mqtt_config_port(const struct mqtt_config *config)
{
    if (config->port)
        return config->port;
    return mqtt_config_uses_tls(config) ? TLS_PORT : PLAIN_PORT;
}
