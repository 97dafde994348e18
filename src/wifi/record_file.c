#include "wifi/record_file.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/log.h"
#include "base/memory.h"
#include "state/stored_file.h"
#include "state/write_job.h"

bool record_file_save(const char *path, const struct wifi_record *record, struct error *error)
{
    AUTO_FREE char *text = wifi_record_encode(record);
    return write_job_finish(write_job_start(path, text), error);
}

bool record_file_load(const char *path, struct wifi_record *record, struct error *error)
{
    AUTO_FREE char *text = NULL;
    if (!stored_file_read(path, &text, error))
        return false;
    if (text) {
        enum wifi_record_verdict verdict = wifi_record_decode(text, record);
        if (verdict == WIFI_RECORD_GOOD)
            return true;
        const char *fault = verdict == WIFI_RECORD_NEWER ? "newer" : "damaged";
        AUTO_FREE char *aside = xasprintf("%s.%s", path, fault);
        if (rename(path, aside) < 0)
            return fail(error, "cannot set aside the %s %s: %s", fault, path, strerror(errno));
        log_warning("%s is set aside as %s, so the hotspot has a new name and password", path,
                    aside);
    }
    /* This may wait for the kernel's random pool. Nothing in the boot waits for this program. */
    uint32_t randoms[WIFI_RECORD_RANDOMS];
    if (getentropy(randoms, sizeof randoms) < 0)
        return fail(error, "cannot make a password for the hotspot: %s", strerror(errno));
    *record = wifi_record_create(randoms);
    return record_file_save(path, record, error);
}
