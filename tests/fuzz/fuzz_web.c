/* All that moonpane-web reads from a browser, and its file of phones. Each parser is given the same
 * input. */
#include "fuzz.h"

#include <string.h>

#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "control/inbox.h"
#include "system/paths.h"
#include "web/bodies.h"
#include "web/files.h"
#include "web/listener.h"
#include "web/messages.h"
#include "web/site.h"

static const char TOKEN[] = "0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef";

static void check_host(const char *host)
{
    if (!site_host_is_private(host))
        return;
    require(strlen(host) <= HOST_LIMIT && text_is_utf8(host) && !strpbrk(host, " \t\r\n\"'/@#?;"));
    AUTO_FREE char *public = xasprintf("%s.example.org", host);
    require(!site_host_is_private(public));
    require(!site_host_is_named(host, "pi") || !strncasecmp(host, "pi", 2));

    AUTO_FREE char *origin = xasprintf("http://%s", host);
    require(site_is_same_origin(host, origin, "same-origin"));
    AUTO_FREE char *cookie = cookie_format(host, TOKEN);
    const char *rest = cookie;
    char token[TOKEN_SIZE];
    require(cookie_next_token(&rest, token) && !strcmp(token, TOKEN));
}

static void check_origin(const char *text)
{
    require(!site_is_same_origin("pi.local", text, NULL) || !strcasecmp(text, "http://pi.local"));
    require(site_is_same_origin("pi.local", NULL, text) ==
            (!strcmp(text, "same-origin") || !strcmp(text, "none")));
}

/* No other program's cookie can hide ours. */
static void check_cookies(const char *text)
{
    AUTO_FREE char *header = xasprintf("%s; moonpane=%s", text, TOKEN);
    char token[TOKEN_SIZE] = "";
    for (const char *rest = header; cookie_next_token(&rest, token);)
        require(strlen(token) == TOKEN_SIZE - 1 && strstr(header, token));
    require(!strcmp(token, TOKEN));
}

static void check_path(const char *path)
{
    if (!files_media_type(path))
        return;
    AUTO_FREE char *joined = xasprintf("/page%s", path);
    AUTO_FREE char *resolved = path_resolve("/", joined);
    require(text_starts_with(resolved, "/page/") && !strstr(resolved, "/."));
}

static void check_listen(const char *text)
{
    union listen_address address;
    struct error error;
    if (listener_parse(text, &address, &error))
        require(address.any.sa_family == (*text == '[' ? AF_INET6 : AF_INET));
    else
        require(*error.text);
}

static void require_name(const char *name)
{
    char again[PHONE_NAME_SIZE];
    struct error error;
    require(*name && is_utf8(name) && !strpbrk(name, "\n\r\t\x1b"));
    require(phone_clean_name(name, again, &error) && !strcmp(name, again));
}

static void check_pairing(const struct buffer *body)
{
    struct pairing_form form;
    struct error error;
    if (!body_read_pairing(body, &form, &error)) {
        require_message(error.text);
        return;
    }
    require(*form.code && !form.code[strspn(form.code, "0123456789")]);
    require_name(form.name);
}

/* What is let through is one whole request to the daemon, with nothing after it. */
static void check_request(struct buffer *body)
{
    static const char *const refused[] = {"pair",   "card",       "watch",
                                          "bundle", "screenshot", "preview"};
    struct strings words = {0};
    struct error error;
    if (!body_read_request(body, &words, &error)) {
        require(*error.text);
        return;
    }
    struct inbox inbox = {0};
    inbox_add(&inbox, body->data, body->length);
    require(inbox_peek(&inbox, &error) == INBOX_REQUEST && !inbox.input.length);
    require(!strcmp(commands[inbox.command].name, words.items[0]));
    require(strings_equal(&inbox.words, &words) && names_index(TABLE(refused), words.items[0]) < 0);
    inbox_finish(&inbox);
    strings_finish(&words);
}

static void check_phones(const char *text)
{
    struct phone_list list;
    struct phone_list again;
    if (phones_decode(&list, text) != PHONES_GOOD) {
        require(!list.count);
        return;
    }
    for (int i = 0; i < list.count; i++)
        require_name(list.items[i].name);
    AUTO_FREE char *stored = phones_encode(&list);
    require(phones_decode(&again, stored) == PHONES_GOOD && !memcmp(&list, &again, sizeof list));
}

/* Messages can only get shorter, and a user's text does not change. */
static void check_messages(const char *text)
{
    AUTO_FREE char *raw = xstrdup(text);
    messages_hide_folders(raw);
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "error", text);
    cJSON_AddStringToObject(json, "value", text);
    AUTO_FREE char *line = cJSON_PrintUnformatted(json);
    cJSON_Delete(json);
    messages_hide_folders(line);
    json = cJSON_Parse(line);
    require(json && !strcmp(json_text(json, "value"), text));
    require(strlen(json_text(json, "error")) <= strlen(text));
    require(strchr(text, '/') || !strcmp(json_text(json, "error"), text));
    cJSON_Delete(json);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    AUTO_FREE char *text = fuzz_string(data, size);
    check_host(text);
    check_origin(text);
    check_cookies(text);
    check_path(text);
    check_listen(text);
    check_phones(text);
    check_messages(text);
    struct buffer body = {0};
    if (size)
        buffer_add(&body, data, size);
    check_pairing(&body);
    check_request(&body);
    buffer_finish(&body);
    return 0;
}
