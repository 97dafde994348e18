#include "hotspot/record.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "base/json.h"
#include "hotspot/request.h"

enum { FORMAT = 1 };

/* No two of these look alike on a TV, and twelve of the 25 make 55.7 bits. */
static const char LETTERS[] = "abcdefhjkmnpqrstuwxyz3478";

struct wifi_record wifi_record_create(const uint32_t randoms[WIFI_RECORD_RANDOMS])
{
    struct wifi_record record = {.name = HOTSPOT_PREFIX};
    char *suffix = record.name + strlen(HOTSPOT_PREFIX);
    for (int i = 0; i < HOTSPOT_NAME_LETTERS; i++)
        suffix[i] = (char)toupper(LETTERS[*randoms++ % strlen(LETTERS)]);
    for (int i = 0; i < HOTSPOT_PASSWORD_LETTERS; i++)
        record.password[i] = LETTERS[*randoms++ % strlen(LETTERS)];
    return record;
}

char *wifi_record_encode(const struct wifi_record *record)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "format", FORMAT);
    cJSON_AddStringToObject(json, "name", record->name);
    cJSON_AddStringToObject(json, "password", record->password);
    json_add_text_or_null(json, "country", *record->country ? record->country : NULL);
    cJSON_AddBoolToObject(json, "is_dismissed", record->is_dismissed);
    cJSON_AddBoolToObject(json, "has_been_online", record->has_been_online);
    char *text = json_to_store(json);
    cJSON_Delete(json);
    return text;
}

/* Such a word needs no escaping in a QR code. */
static bool copy_word(char *to, size_t size, const char *text)
{
    size_t length = 0;
    while (isalnum((uint8_t)text[length]) || text[length] == '-')
        length++;
    snprintf(to, size, "%s", text);
    return length == size - 1 && !text[length];
}

enum wifi_record_verdict wifi_record_decode(const char *text, struct wifi_record *record)
{
    cJSON *json = cJSON_ParseWithOpts(text, NULL, true);
    double format = json_number(json, "format");
    *record = (struct wifi_record){
        .is_dismissed = cJSON_IsTrue(json_member(json, "is_dismissed")),
        .has_been_online = cJSON_IsTrue(json_member(json, "has_been_online")),
    };
    bool ok = format == FORMAT &&
              copy_word(record->name, sizeof record->name, json_text(json, "name")) &&
              copy_word(record->password, sizeof record->password, json_text(json, "password")) &&
              wifi_country_parse(json_text(json, "country"), record->country);
    cJSON_Delete(json);
    if (ok)
        return WIFI_RECORD_GOOD;
    return format > FORMAT ? WIFI_RECORD_NEWER : WIFI_RECORD_DAMAGED;
}
