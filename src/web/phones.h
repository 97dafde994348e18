/* The paired phones, and the file phones.json that keeps them. Only a token's hash is stored. */
#pragma once

#include <cJSON.h>

#include "base/error.h"
#include "calendar/date.h"
#include "web/cookie.h"

enum {
    PHONE_LIMIT = 32,
    PHONE_NAME_LIMIT = 60, /* characters */
    PHONE_NAME_SIZE = 4 * PHONE_NAME_LIMIT + 1,
    PHONE_ID_SIZE = 17,
    PHONE_HASH_SIZE = 65,
};

struct phone {
    char id[PHONE_ID_SIZE], hash[PHONE_HASH_SIZE];
    char name[PHONE_NAME_SIZE], paired[DATE_TEXT_SIZE];
};

struct phone_list {
    struct phone items[PHONE_LIMIT];
    int count;
};

struct phones {
    char *path;
    struct phone_list list;
};

/* A damaged or newer file is set aside. It fails if the file can be neither read nor set aside. */
bool phones_load(struct phones *phones, const char *state_folder, struct error *error);
void phones_finish(struct phones *phones);

const struct phone *phones_find(const struct phones *phones, const char *token); /* or NULL */
/* These change nothing unless the file has been written. The first takes a name that has been
 * cleaned. It renames the token's phone if there is one, and otherwise makes a new token. */
bool phones_pair(struct phones *phones, const char *name, char token[TOKEN_SIZE],
                 struct error *error);
bool phones_remove(struct phones *phones, const char *id, struct error *error);
bool phones_have_room(const struct phones *phones, const char *token, struct error *error);

/* The rest is pure. */
enum phones_verdict { PHONES_GOOD, PHONES_DAMAGED, PHONES_NEWER };

enum phones_verdict phones_decode(struct phone_list *list, const char *text);
char *phones_encode(const struct phone_list *list); /* the caller frees it */
cJSON *phone_describe(const struct phone *phone);   /* all but its hash */
/* One line that is safe to print, and not empty. It fails if the name is too long. */
bool phone_clean_name(const char *typed, char name[PHONE_NAME_SIZE], struct error *error);
