/* The record of crashes: it bars a scene only by its fingerprint, and the lines that are kept lead
 * to the same verdict at the next start. */
#include "fuzz.h"

#include <string.h>

#include "base/memory.h"
#include "loader/scene_file.h"
#include "state/quarantine.h"

static const char *const names[] = {"one", "two words"};
static const char *const fingerprints[] = {"a1", "b2"};

/* Returns the lines to keep. */
static char *judge(const char *text, bool is_barred[])
{
    struct catalogue catalogue = {0};
    for (int i = 0; i < COUNT(names); i++) {
        struct error error;
        *APPEND(catalogue.entries, catalogue.count) =
            (struct catalogue_entry){.name = xstrdup(names[i]),
                                     .scene = scene_from_text(names[i], "", fuzz_folders(), &error),
                                     .fingerprint = strtoull(fingerprints[i], NULL, 16)};
    }
    struct strings verdicts = {0};
    char *kept = quarantine_judge(text, &catalogue, &verdicts);
    int barred = 0;
    for (int i = 0; i < COUNT(names); i++) {
        is_barred[i] = !catalogue.entries[i].scene;
        barred += is_barred[i];
        require(is_barred[i] == (catalogue.entries[i].error != NULL));
        require(!is_barred[i] || strcasestr(text, names[i]));
        require(!is_barred[i] || strcasestr(text, fingerprints[i]) || strchr(text, '-'));
    }
    require(verdicts.count == barred);
    strings_finish(&verdicts);
    catalogue_finish(&catalogue);
    return kept;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    AUTO_FREE char *text = fuzz_string(data, size);
    bool now[COUNT(names)];
    bool next_time[COUNT(names)];
    AUTO_FREE char *kept = judge(text, now);
    AUTO_FREE char *kept_again = judge(kept, next_time);
    require(strlen(kept) <= strlen(text) + 1);
    require(!strcmp(kept, kept_again) && !memcmp(now, next_time, sizeof now));
    return 0;
}
