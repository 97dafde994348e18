#include "base/packer.h"

#include <string.h>

#include "base/memory.h"

void pack_bytes(struct packer *packer, void *bytes, size_t length)
{
    if (packer->out) {
        buffer_add(packer->out, bytes, length);
        return;
    }
    if (length > packer->left)
        abort();
    memcpy(bytes, packer->in, length);
    packer->in += length;
    packer->left -= length;
}

void *pack_array(struct packer *packer, void *items, int count, size_t item_size)
{
    if (!count)
        return packer->out ? items : NULL;
    if (!packer->out)
        items = xcalloc(count, item_size);
    pack_bytes(packer, items, count * item_size);
    return items;
}

void pack_text(struct packer *packer, char **text)
{
    int size = packer->out && *text ? (int)strlen(*text) + 1 : 0;
    pack_bytes(packer, &size, sizeof size);
    *text = pack_array(packer, *text, size, 1);
}

void pack_strings(struct packer *packer, struct strings *strings)
{
    strings->items = pack_array(packer, strings->items, strings->count, sizeof *strings->items);
    for (int i = 0; i < strings->count; i++)
        pack_text(packer, &strings->items[i]);
}
