#include "hotspot/network.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

bool ssid_parse(const char *hex, struct ssid *ssid)
{
    size_t length = strspn(hex, "0123456789abcdefABCDEF");
    if (hex[length] || !length || length % 2 || length >= sizeof ssid->hex)
        return false;
    for (size_t i = 0; i <= length; i++)
        ssid->hex[i] = (char)tolower(hex[i]);
    return true;
}

bool ssid_equal(const struct ssid *a, const struct ssid *b)
{
    return !strcmp(a->hex, b->hex);
}

int ssid_bytes(const struct ssid *ssid, char bytes[SSID_LIMIT])
{
    int count = 0;
    for (const char *at = ssid->hex; *at; at += 2)
        bytes[count++] = (char)strtol((char[]){at[0], at[1], '\0'}, NULL, 16);
    return count;
}

struct ssid_name ssid_name(const struct ssid *ssid)
{
    struct ssid_name name = {""};
    int count = ssid_bytes(ssid, name.text);
    for (int i = 0; i < count; i++)
        if ((unsigned char)name.text[i] < ' ')
            name.text[i] = '?';
    text_make_plain(name.text);
    return name;
}

const struct network *networks_find(const struct networks *list, const struct ssid *ssid)
{
    for (int i = 0; i < list->count; i++)
        if (ssid_equal(&list->items[i].ssid, ssid))
            return &list->items[i];
    return NULL;
}

void networks_add(struct networks *list, struct network network)
{
    const struct network *known = networks_find(list, &network.ssid);
    int at = known ? (int)(known - list->items) : MIN(list->count, NETWORK_LIMIT - 1);
    if (known) {
        network.signal = MAX(network.signal, known->signal);
        network.security = MIN(network.security, known->security);
    } else if (list->count < NETWORK_LIMIT) {
        list->count++;
    } else if (network.signal <= list->items[at].signal) {
        return;
    }
    for (; at > 0 && list->items[at - 1].signal < network.signal; at--)
        list->items[at] = list->items[at - 1];
    list->items[at] = network;
}
