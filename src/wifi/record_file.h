/* wifi.json on the disk. */
#pragma once

#include "base/error.h"
#include "hotspot/record.h"

/* Makes and saves a new record if there is none, or if it has to set the file aside. */
bool record_file_load(const char *path, struct wifi_record *record, struct error *error);
/* Returns once it is on the disk. */
bool record_file_save(const char *path, const struct wifi_record *record, struct error *error);
