#include "wifi/bus_json.h"

#include <string.h>

#include "base/buffer.h"

static cJSON *read_basic(sd_bus_message *message, char type)
{
    union {
        const char *text;
        uint8_t byte;
        int32_t i32;
        uint32_t u32;
        int64_t i64;
    } value = {.i64 = 0};
    if (sd_bus_message_read_basic(message, type, &value) <= 0)
        return NULL;
    switch (type) {
    case SD_BUS_TYPE_STRING:
    case SD_BUS_TYPE_OBJECT_PATH:
        return cJSON_CreateString(value.text);
    case SD_BUS_TYPE_BOOLEAN:
        return cJSON_CreateBool(value.i32);
    case SD_BUS_TYPE_BYTE:
        return cJSON_CreateNumber(value.byte);
    case SD_BUS_TYPE_UINT32:
        return cJSON_CreateNumber(value.u32);
    case SD_BUS_TYPE_INT64:
        return cJSON_CreateNumber((double)value.i64);
    default:
        return cJSON_CreateNull(); /* no property that is used has another type */
    }
}

static cJSON *read_bytes(sd_bus_message *message)
{
    struct buffer hex = {0};
    for (uint8_t byte; sd_bus_message_read_basic(message, SD_BUS_TYPE_BYTE, &byte) > 0;)
        buffer_printf(&hex, "%02x", byte);
    cJSON *json = cJSON_CreateString(hex.length ? hex.data : "");
    buffer_finish(&hex);
    return json;
}

static cJSON *read_dictionary(sd_bus_message *message)
{
    cJSON *object = cJSON_CreateObject();
    while (sd_bus_message_enter_container(message, 0, NULL) > 0) {
        cJSON *key = bus_read_json(message);
        cJSON_AddItemToObject(object, cJSON_IsString(key) ? key->valuestring : "",
                              bus_read_json(message));
        cJSON_Delete(key);
        sd_bus_message_exit_container(message);
    }
    return object;
}

cJSON *bus_read_json(sd_bus_message *message)
{
    char type;
    const char *contents = NULL;
    if (sd_bus_message_peek_type(message, &type, &contents) <= 0)
        return NULL;
    if (!contents)
        return read_basic(message, type);
    bool is_bytes = !strcmp(contents, "y");
    bool is_dictionary = *contents == SD_BUS_TYPE_DICT_ENTRY_BEGIN;
    if (sd_bus_message_enter_container(message, 0, NULL) <= 0)
        return NULL;
    cJSON *json;
    if (type == SD_BUS_TYPE_VARIANT) {
        json = bus_read_json(message);
    } else if (is_bytes) {
        json = read_bytes(message);
    } else if (is_dictionary) {
        json = read_dictionary(message);
    } else {
        json = cJSON_CreateArray();
        for (cJSON *item; (item = bus_read_json(message));)
            cJSON_AddItemToArray(json, item);
    }
    sd_bus_message_exit_container(message);
    return json;
}
