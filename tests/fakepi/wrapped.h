/* For the functions that mk/fakepi.mk has the linker wrap. */
#pragma once

#define WRAPPED(function) __typeof__(function) __real_##function, __wrap_##function
