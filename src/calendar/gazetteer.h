/* The table of towns, which bake/towns.c makes from GeoNames. It is mapped only while it is in use.
 *
 * The file is a header, the arrays in the order of its counts, and then all the text. A field that
 * holds text is an offset into that. */
#pragma once

#include "base/error.h"

#define GAZETTEER_FILE "towns.bin"

enum { GAZETTEER_MAGIC = 0x316e7774 }; /* "twn1"; the digit is the version */
enum { UNITS_PER_DEGREE = 100000, KEY_SIZE = 512, WORD_LIMIT = 32 };

struct gazetteer_header {
    uint32_t magic, town_count, area_count, letter_count, town_key_count, area_key_count, text_size;
};

/* The largest town comes first. */
struct town_record {
    uint32_t name, zone;
    int32_t latitude, longitude;
    uint32_t population : 31;
    uint32_t has_twin : 1; /* another in its region has the same name */
    uint16_t region, country;
};

/* What a character becomes in a key, for each that does not stay as it is. */
struct letter_record {
    uint32_t character, plain;
};

/* A name of a town or of an area, as a key. They are sorted by their bytes. */
struct key_record {
    uint32_t text;
    uint32_t index : 31;
    uint32_t is_alias : 1; /* it is respelt, or may be in a foreign language */
};

struct key_range {
    const struct key_record *first, *end;
};

struct gazetteer {
    const struct gazetteer_header *header;
    size_t size;
    const struct town_record *towns;
    const uint32_t *areas; /* the names of regions and countries */
    const struct letter_record *letters;
    struct key_range town_keys, area_keys;
    const char *text;
};

/* A name in lower case, with no accents, spaces or punctuation. */
struct key {
    char text[KEY_SIZE];
    int word_count;
    int starts[WORD_LIMIT + 1]; /* of each word in the text, and then its end */
};

bool gazetteer_open(struct gazetteer *gazetteer, struct error *error);
void gazetteer_close(struct gazetteer *gazetteer);

/* It needs only the letters and the text. Fails if the name is too long, or is not UTF-8. */
bool gazetteer_make_key(const struct gazetteer *gazetteer, const char *name, struct key *key);
/* Those of the keys that are these bytes, or with `is_prefix`, that begin with them. */
struct key_range gazetteer_find(const struct gazetteer *gazetteer, struct key_range keys,
                                const char *text, int length, bool is_prefix);
