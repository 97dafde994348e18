#include "listing.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"

/* On both GPUs the three instructions after a branch run whether it is taken or not, and its
 * offset is in bytes from the one after those. */
enum { DELAY_SLOTS = 3, INSTRUCTION_BYTES = 8 };

static bool is_branch(const char *mnemonic)
{
    return !strcmp(mnemonic, "branch") || !strcmp(mnemonic, "bu") || !strcmp(mnemonic, "b");
}

void listing_read(struct listing *listing, const char *text)
{
    *listing = (struct listing){.threads = strstr(text, "thread_switch") ? 2 : 1};
    AUTO_FREE char *copy = xstrdup(text);
    for (char *rest = copy; rest;) {
        char mnemonic[64];
        int used = 0;
        const char *line = strsep(&rest, "\n");
        if (sscanf(line, "0x%*[0-9a-f] %63s%n", mnemonic, &used) != 1)
            continue;
        listing->length++;
        mnemonic[strcspn(mnemonic, ".")] = '\0';
        if (is_branch(mnemonic)) {
            int end = listing->length + DELAY_SLOTS;
            *APPEND(listing->branches, listing->branch_count) =
                (struct branch){end, end + atoi(line + used) / INSTRUCTION_BYTES};
        }
    }
}

void listing_finish(struct listing *listing)
{
    free(listing->branches);
    *listing = (struct listing){0};
}
