#pragma once

#include <stddef.h>

/* The bytes that everything in the process has asked for and not given back. */
size_t heap_in_use(void);
