/* The properties of KMS objects, by name. For setting up: each call asks the kernel many things. */
#pragma once

#include <xf86drmMode.h>

#include "base/util.h"

/* Returns the property's id, or 0 if the object has none such. */
uint32_t property_find(int fd, uint32_t object, const char *name, uint64_t *value);
uint64_t property_value(int fd, uint32_t object, const char *name); /* 0 if there is none */
/* The value of an enumeration's choice, if it has one of this name. */
bool property_choice(int fd, uint32_t property, const char *name, uint64_t *value);
/* The values that it can be set to. Returns false if it cannot be set, or is not a range. */
bool property_range(int fd, uint32_t property, uint64_t *low, uint64_t *high);
/* Does nothing if the object has no such property, or it cannot be set. */
void property_add(drmModeAtomicReq *request, int fd, uint32_t object, const char *name,
                  uint64_t value);
