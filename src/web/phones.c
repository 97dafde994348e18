#include "web/phones.h"

#include <errno.h>
#include <gnutls/crypto.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/json.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "state/stored_file.h"
#include "state/write_job.h"

enum { FORMAT = 1 };

bool phone_clean_name(const char *typed, char name[PHONE_NAME_SIZE], struct error *error)
{
    AUTO_FREE char *copy = xstrdup(typed);
    text_make_plain(copy);
    for (char *at = copy; (at = strpbrk(at, "\t\n"));)
        *at = ' ';
    const char *trimmed = text_trim(copy);
    int characters = 0;
    for (const char *at = trimmed; *at; at += text_character_length(at))
        characters++;
    if (characters > PHONE_NAME_LIMIT)
        return fail(error, "A phone's name can have %d characters, so please shorten it.",
                    PHONE_NAME_LIMIT);
    snprintf(name, PHONE_NAME_SIZE, "%s", characters ? trimmed : "Phone");
    return true;
}

cJSON *phone_describe(const struct phone *phone)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "id", phone->id);
    cJSON_AddStringToObject(json, "name", phone->name);
    cJSON_AddStringToObject(json, "paired", phone->paired);
    return json;
}

char *phones_encode(const struct phone_list *list)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "format", FORMAT);
    cJSON *array = cJSON_AddArrayToObject(json, "phones");
    for (int i = 0; i < list->count; i++) {
        cJSON *item = phone_describe(&list->items[i]);
        cJSON_AddStringToObject(item, "sha256", list->items[i].hash);
        cJSON_AddItemToArray(array, item);
    }
    char *text = json_to_store(json);
    cJSON_Delete(json);
    return text;
}

static bool copy_hex(char *to, size_t size, const char *text)
{
    snprintf(to, size, "%s", text);
    return strlen(text) == size - 1 && strspn(text, "0123456789abcdef") == size - 1;
}

static bool decode_phone(struct phone *phone, const cJSON *json)
{
    struct error ignored;
    const char *paired = json_text(json, "paired");
    snprintf(phone->paired, sizeof phone->paired, "%.*s", (int)strspn(paired, "0123456789-:TZ"),
             paired);
    return copy_hex(phone->id, sizeof phone->id, json_text(json, "id")) &&
           copy_hex(phone->hash, sizeof phone->hash, json_text(json, "sha256")) &&
           phone_clean_name(json_text(json, "name"), phone->name, &ignored);
}

enum phones_verdict phones_decode(struct phone_list *list, const char *text)
{
    cJSON *json = cJSON_ParseWithOpts(text, NULL, true);
    double format = json_number(json, "format");
    bool ok = format == FORMAT && cJSON_IsArray(json_member(json, "phones"));
    *list = (struct phone_list){0};
    for (const cJSON *item = json_first_item(json, "phones"); ok && item; item = item->next)
        ok = list->count < PHONE_LIMIT && decode_phone(&list->items[list->count++], item);
    cJSON_Delete(json);
    if (ok)
        return PHONES_GOOD;
    list->count = 0;
    return format > FORMAT ? PHONES_NEWER : PHONES_DAMAGED;
}

static bool set_aside(const char *path, enum phones_verdict verdict, struct error *error)
{
    const char *fault = verdict == PHONES_NEWER ? "is from a newer moonpane" : "is damaged";
    AUTO_FREE char *aside = xasprintf("%s.%s", path, verdict == PHONES_NEWER ? "newer" : "damaged");
    if (rename(path, aside) < 0)
        return fail(error, "%s %s, and cannot be set aside: %s", path, fault, strerror(errno));
    log_warning("%s %s, so it is set aside as %s; pair each phone again", path, fault, aside);
    return true;
}

bool phones_load(struct phones *phones, const char *state_folder, struct error *error)
{
    *phones = (struct phones){.path = xasprintf("%s/phones.json", state_folder)};
    AUTO_FREE char *text = NULL;
    bool ok = stored_file_read(phones->path, &text, error);
    enum phones_verdict verdict = text ? phones_decode(&phones->list, text) : PHONES_GOOD;
    if (ok && (verdict == PHONES_GOOD || set_aside(phones->path, verdict, error)))
        return true;
    error_append(error, "; mend that, or remove the file and pair each phone again");
    return false;
}

void phones_finish(struct phones *phones)
{
    free(phones->path);
}

static void write_hex(char *text, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        snprintf(text + 2 * i, 3, "%02x", bytes[i]);
}

static bool hash_token(const char *token, char hash[PHONE_HASH_SIZE])
{
    uint8_t digest[PHONE_HASH_SIZE / 2];
    if (gnutls_hash_fast(GNUTLS_DIG_SHA256, token, strlen(token), digest) < 0)
        return false;
    write_hex(hash, digest, sizeof digest);
    return true;
}

/* The time that a comparison takes could give away part of a hash, which is of no use. */
const struct phone *phones_find(const struct phones *phones, const char *token)
{
    char hash[PHONE_HASH_SIZE];
    if (!*token || !hash_token(token, hash))
        return NULL;
    for (int i = 0; i < phones->list.count; i++)
        if (!strcmp(phones->list.items[i].hash, hash))
            return &phones->list.items[i];
    return NULL;
}

static bool save(struct phones *phones, const struct phone_list *list, struct error *error)
{
    AUTO_FREE char *text = phones_encode(list);
    if (!write_job_finish(write_job_start(phones->path, text), error)) {
        log_warning("%s; make room, make it writable, or name another --state-dir", error->text);
        return fail(error, "The list of phones could not be saved, so nothing has changed. The "
                           "memory card may be full or read-only.");
    }
    phones->list = *list;
    return true;
}

bool phones_have_room(const struct phones *phones, const char *token, struct error *error)
{
    return phones->list.count < PHONE_LIMIT || phones_find(phones, token) ||
           fail(error,
                "%d phones are paired, which is the most that can be. Remove one in the settings "
                "on a paired phone, and try again.",
                PHONE_LIMIT);
}

static bool make_phone(struct phone *phone, char token[TOKEN_SIZE], struct error *error)
{
    uint8_t random[TOKEN_BYTES + PHONE_ID_SIZE / 2];
    if (getentropy(random, sizeof random) < 0)
        return fail(error, "No secret could be made for this phone: %s.", strerror(errno));
    write_hex(token, random, TOKEN_BYTES);
    write_hex(phone->id, random + TOKEN_BYTES, sizeof random - TOKEN_BYTES);
    date_format(clock_wall(), phone->paired);
    return hash_token(token, phone->hash) || fail(error, "GnuTLS has no SHA-256.");
}

bool phones_pair(struct phones *phones, const char *name, char token[TOKEN_SIZE],
                 struct error *error)
{
    if (!phones_have_room(phones, token, error))
        return false;
    struct phone_list list = phones->list;
    const struct phone *known = phones_find(phones, token);
    struct phone *phone = &list.items[known ? known - phones->list.items : list.count++];
    char granted[TOKEN_SIZE];
    memcpy(granted, token, TOKEN_SIZE);
    snprintf(phone->name, sizeof phone->name, "%s", name);
    if ((!known && !make_phone(phone, granted, error)) || !save(phones, &list, error))
        return false;
    memcpy(token, granted, TOKEN_SIZE);
    log_info("paired the phone %s, named '%s'", phone->id, name);
    return true;
}

bool phones_remove(struct phones *phones, const char *id, struct error *error)
{
    struct phone_list list = {0};
    for (int i = 0; i < phones->list.count; i++)
        if (strcmp(phones->list.items[i].id, id) != 0)
            list.items[list.count++] = phones->list.items[i];
    if (list.count == phones->list.count)
        return fail(error, "That phone is not paired. Somebody may have removed it already.");
    if (!save(phones, &list, error))
        return false;
    log_info("removed the phone %s", id);
    return true;
}
