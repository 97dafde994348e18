/* Carries structs to another process of the same program. One function describes a struct for
 * both directions: it calls these on each field, and they either write it out or fill it in. */
#pragma once

#include "base/buffer.h"
#include "base/names.h"

struct packer {
    struct buffer *out; /* NULL when unpacking */
    const char *in;
    size_t left; /* of `in`. Reading beyond it aborts, since both ends run the same code. */
};

void pack_bytes(struct packer *packer, void *bytes, size_t length);

/* These follow the pack_bytes of the struct that holds the pointer, and allocate when unpacking. */

void pack_text(struct packer *packer, char **text); /* may be NULL */
void pack_strings(struct packer *packer, struct strings *strings);
/* Returns the array to use from now on. */
void *pack_array(struct packer *packer, void *items, int count, size_t item_size);
