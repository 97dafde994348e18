#include "listing.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

/* On both GPUs the three instructions after a branch run whether it is taken or not, and its
 * offset is in bytes from the one after those. */
enum { DELAY_SLOTS = 3 };

static bool is_branch(const char *mnemonic)
{
    return !strcmp(mnemonic, "branch") || !strcmp(mnemonic, "bu") || !strcmp(mnemonic, "b");
}

/* The requests that the texture unit has not yet answered, oldest first. */
struct requests {
    int *addresses;
    int count, answered;
};

/* VC4 takes one result at a time. V3D takes all that it has asked for, and spills the same way. */
static void follow_reads(struct listing *listing, struct requests *requests, const char *line)
{
    bool takes_all = strstr(line, "ldtmu") || strstr(line, "tmuwt");
    if ((takes_all || strstr(line, "load_tmu")) && requests->answered < requests->count) {
        requests->answered = takes_all ? requests->count : requests->answered + 1;
        int request = requests->addresses[requests->answered - 1];
        if (!listing->wait_count || request >= listing->waits[listing->wait_count - 1].address)
            *APPEND(listing->waits, listing->wait_count) = (struct wait){request, listing->length};
    }
    if (strstr(line, "tmu0_s") || strstr(line, " tmus") || strstr(line, " tmua"))
        *APPEND(requests->addresses, requests->count) = listing->length;
}

static int number_before(const char *line, const char *words)
{
    const char *digits = strstr(line, words);
    while (digits && digits > line && strchr("0123456789", digits[-1]))
        digits--;
    return digits ? atoi(digits) : 0;
}

static void read_summary(struct listing *listing, const char *line)
{
    listing->threads = number_before(line, " threads");
    listing->fills = number_before(line, " spills:fills");
    AUTO_FREE char *after_spills = xasprintf(":%d spills:fills", listing->fills);
    listing->spills = number_before(line, after_spills);
}

void listing_read(struct listing *listing, const char *text)
{
    *listing = (struct listing){.threads = strstr(text, "thread_switch") ? 2 : 1};
    AUTO_FREE char *copy = xstrdup(text);
    struct requests requests = {0};
    for (char *rest = copy; rest;) {
        char mnemonic[64];
        int used = 0;
        const char *line = strsep(&rest, "\n");
        if (text_starts_with(line, LISTING_SUMMARY))
            read_summary(listing, line);
        if (sscanf(line, "0x%*[0-9a-f] %63s%n", mnemonic, &used) != 1)
            continue;
        follow_reads(listing, &requests, line);
        listing->length++;
        mnemonic[strcspn(mnemonic, ".")] = '\0';
        if (is_branch(mnemonic)) {
            int end = listing->length + DELAY_SLOTS;
            *APPEND(listing->branches, listing->branch_count) =
                (struct branch){end, end + atoi(line + used) / INSTRUCTION_BYTES};
        }
    }
    free(requests.addresses);
}

void listing_finish(struct listing *listing)
{
    free(listing->branches);
    free(listing->waits);
    *listing = (struct listing){0};
}

int listing_length(const char *text)
{
    struct listing listing;
    listing_read(&listing, text);
    int length = listing.length;
    listing_finish(&listing);
    return length;
}
