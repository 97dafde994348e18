/* What a stranger may send: an address that is taken is a plain host, and reads back, and only a
 * code's own digits pair. */
#include "fuzz.h"

#include <string.h>

#include "base/memory.h"
#include "pairing/address.h"
#include "pairing/pairing.h"

static void try_as_address(const char *text)
{
    struct page_address address;
    struct page_address again;
    struct error error;
    if (!page_address_parse(text, &address, &error)) {
        require_message(error.text);
        return;
    }
    require(*address.host && strcasestr(text, address.host));
    require(!address.host[strspn(address.host, "abcdefghijklmnopqrstuvwxyz0123456789-_.:[]")]);
    AUTO_FREE char *written = xasprintf("%s://%s/", address.scheme, address.host);
    require(page_address_parse(written, &again, &error));
    require(!strcmp(again.scheme, address.scheme) && !strcmp(again.host, address.host));
}

static void try_as_code(const char *text)
{
    struct pairing pairing = {0};
    struct error error;
    pairing_print(&pairing, 123456, 1);
    if (!pairing_check(&pairing, text, 2, &error)) {
        require_message(error.text);
        require(pairing_check(&pairing, "123456", 3, &error));
        return;
    }
    const char *due = "123456";
    for (; *text; text++)
        require(*text < '0' || *text > '9' || *text == *due++);
    require(!*due);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    AUTO_FREE char *text = fuzz_string(data, size);
    try_as_address(text);
    try_as_code(text);
    return 0;
}
