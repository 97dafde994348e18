/* Virtual time. This file stands in for system/timer.c, and for the monotonic clock (--wrap). */
#pragma once

#include "base/util.h"
#include "system/timer.h"

/* The CPU has been busy for this long. */
void virtual_time_spend(double seconds);
/* Moves on to the next timer, and rings it. Returns false if none is set. */
bool virtual_time_step(void);
