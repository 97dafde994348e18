/* moonpane-wifi's requests and its stored record. What is taken is within its limits, any name is
 * shown as text, and a record reads back. */
#include "fuzz.h"

#include <string.h>

#include "base/memory.h"
#include "hotspot/record.h"
#include "hotspot/request.h"

static void require_name(const struct ssid *ssid)
{
    struct ssid_name name = ssid_name(ssid);
    require(2 * strlen(name.text) == strlen(ssid->hex) && is_utf8(name.text));
    for (const char *at = name.text; *at; at++)
        require((uint8_t)*at >= ' ' && *at != 0x7f);
}

static void try_as_name(const uint8_t *data, size_t size)
{
    struct buffer hex = {0};
    for (size_t i = 0; i < MIN(size, SSID_LIMIT); i++)
        buffer_printf(&hex, "%02X", data[i]);
    struct ssid ssid;
    char bytes[SSID_LIMIT];
    if (size) {
        require(ssid_parse(hex.data, &ssid));
        require(!memcmp(bytes, data, ssid_bytes(&ssid, bytes)));
        require_name(&ssid);
    }
    buffer_finish(&hex);
}

static void try_as_request(const char *text)
{
    struct wifi_request request;
    struct error error;
    if (!wifi_request_parse(text, &request, &error)) {
        require_message(error.text);
        return;
    }
    size_t length = strlen(request.password);
    require(!length || (length >= 8 && is_utf8(request.password)));
    require(length < 64 || strspn(request.password, "0123456789abcdefABCDEF") == 64);
    require(!*request.country || strspn(request.country, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") == 2);
    require(request.kind != WIFI_TIME || (request.seconds > 1.7e9 && request.seconds < 4.2e9));
    require(*request.ssid.hex || (request.kind != WIFI_JOIN && request.kind != WIFI_FORGET));
    require_name(&request.ssid);
}

static void try_as_record(const char *text)
{
    struct wifi_record record;
    struct wifi_record again;
    if (wifi_record_decode(text, &record) != WIFI_RECORD_GOOD)
        return;
    require(!strpbrk(record.name, "\\;,:\"") && !strpbrk(record.password, "\\;,:\""));
    AUTO_FREE char *written = wifi_record_encode(&record);
    require(wifi_record_decode(written, &again) == WIFI_RECORD_GOOD);
    require(!memcmp(&record, &again, sizeof record));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    AUTO_FREE char *text = fuzz_string(data, size);
    try_as_name(data, size);
    try_as_request(text);
    try_as_record(text);
    return 0;
}
