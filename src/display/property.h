/* The properties of KMS objects, by name. For setting up: each call asks the kernel many things. */
#pragma once

#include <xf86drmMode.h>

#include "base/util.h"

/* Returns the property's id, or 0 if the object has none such. */
uint32_t property_find(int fd, uint32_t object, const char *name, uint64_t *value);
uint64_t property_value(int fd, uint32_t object, const char *name); /* 0 if there is none */
/* Does nothing if the object has no such property. */
void property_add(drmModeAtomicReq *request, int fd, uint32_t object, const char *name,
                  uint64_t value);
