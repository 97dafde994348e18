/* For the functions that mk/fakepi.mk and mk/test.mk have the linker wrap. */
#pragma once

#define WRAPPED(function) __typeof__(function) __real_##function, __wrap_##function
