/* One key of the configuration. Its row in its section's table drives the reading of the file, the
 * printing of it, and the `config` requests. */
#pragma once

#include <stdio.h>

#include "base/inifile.h"
#include "scene/catalogue.h"

/* A heading or an entry, with what is needed to judge it. */
struct config_line {
    const struct ini_entry *entry;
    const char *value;
    const struct catalogue *catalogue;
    bool *names_missing_scene; /* for a setter to say that this is why it fails */
    bool is_override;          /* it comes from `config set`, after all the file's lines */
};

/* Each is given the key's field. A printer writes text that the setter takes back. */
typedef bool config_setter(void *field, const struct config_line *line, struct error *error);
typedef void config_printer(const void *field, FILE *out);

enum config_type {
    /* A key of these types needs no setter or printer. */
    CONFIG_SWITCH = 1, /* a bool */
    CONFIG_NUMBER,     /* a double */
    CONFIG_DURATION,   /* a double, in seconds */
    CONFIG_PERCENTAGE, /* a double, from 0 to 1 */

    CONFIG_CHOICE,
    CONFIG_HOURS,
    CONFIG_SCENES, /* a struct scene_list */
    CONFIG_PLACE,
    CONFIG_TEXT,
};

struct config_key {
    const char *name;
    enum config_type type;     /* 0 if the socket may neither read nor set it */
    size_t field;              /* its offset in the section's part */
    const char *default_value; /* as it is printed; NULL is "", and leaves the field zeroed */
    const char *help;

    double min, max;
    const char *choices; /* with commas between; for a number or a duration, its one other word */
    double word_value;   /* what that word stands for */

    config_setter *set;
    config_printer *print;
    bool (*is_private)(const char *value); /* whether the socket may not see or give this one */

    bool is_rare;            /* a printed file leaves it out while it has its default */
    bool needs_confirmation; /* a wrong value may leave the picture unreadable */
    const char *part_of;     /* the key of its section whose value includes this one's, or NULL */
};

const char *config_type_name(enum config_type type);
/* SECTION.KEY of the key that it is part of, or else its own. The caller frees it. */
char *config_key_whole_name(const struct config_key *key, const char *section);

/* These take the section's part. */
bool config_key_set(const struct config_key *key, void *part, const struct config_line *line,
                    struct error *error);
/* The caller frees it. */
char *config_key_value(const struct config_key *key, const void *part);
/* Prints its line of a file, unless it is rare and `usual` has the same value. With NULL, the usual
 * value is the default. */
void config_key_print(const struct config_key *key, const void *part, const void *usual, FILE *out);
/* For the printer of a list. */
void config_print_list(const struct strings *items, FILE *out);

static inline const char *config_key_default(const struct config_key *key)
{
    return key->default_value ? key->default_value : "";
}
