/* The properties of a card's objects. */
#pragma once

#include "device.h"

/* Whether a commit may give it this value. */
bool property_accepts(enum prop prop, uint64_t value);
