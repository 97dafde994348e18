# Builds for the Pi's two architectures, and their tests under qemu-user.

.PHONY: cross-programs test-cross

# usage: $(call cross_make,arm64|armhf) TARGET...
cross_make = tests/rigs/cross $(1) make $(SUBMAKE) BUILD=$(BUILD)/$(1) BAKED=$(BAKED) WERROR=1

# The rig chooses the compiler's flags and the libraries.
ifdef CROSS_SYSROOT
$(call objects,$(PROGRAM_SOURCES)): tests/rigs/cross
# The packages are stripped, and a backtrace needs only line numbers.
CFLAGS += -g1
endif

# For a baker that runs on the other machine, so that its textures can be compared with ours.
FOREIGN_BAKER = CC_FOR_BUILD='$$(CC) $$(CPPFLAGS) $$(LDFLAGS)' PKG_CONFIG_FOR_BUILD='$$(PKG_CONFIG)'

cross-programs: all $(UNIT_TESTS)
ifneq ($(filter cross-programs,$(MAKECMDGOALS)),)
$(UNIT_TESTS): $(call objects,tests/cross/filter.c)
# The tests' own code needs no speed, and nothing here is debugged.
$(BUILD)/obj/tests/unit/%.o: CFLAGS += -Og -g0
$(UNIT_TESTS): private CFLAGS += -s
endif

test-cross:
	@tools/deps build test arm64 armhf
	@$(MAKE) $(SUBMAKE) all
	+@$(call cross_make,arm64) cross-programs
	+@$(call cross_make,arm64) $(FOREIGN_BAKER) BAKED=$(BUILD)/arm64 $(BUILD)/arm64/bake
	+@$(call cross_make,armhf) cross-programs
	MOONPANE_BUILD=$(BUILD) $(PYTHON) -m pytest -q -n $(shell nproc) tests/cross
