# Unit tests (cmocka) and end-to-end tests (pytest), on a build with ASan and UBSan.

.PHONY: test test-programs

SANITISED := $(BUILD)/sanitised
SANITISERS := -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
UNIT_TESTS := $(patsubst tests/unit/%.c,$(BUILD)/unit/%,$(wildcard tests/unit/test_*.c))

$(BUILD)/unit/%: $(BUILD)/obj/tests/unit/%.o $(LIBRARY)
	@mkdir -p $(@D)
	@echo "LINK  $@"
	@$(LINK) $^ $(call libraries,$(PACKAGES) cmocka) -o $@

# moonpane with a wall clock that a test can set.
$(BUILD)/moonpane-fakeclock: $(call objects,src/cli/main.c tests/fakeclock/clock.c) $(LIBRARY)
	@echo "LINK  $@"
	@$(LINK) $^ -Wl,--wrap=clock_gettime $(call libraries,$(PACKAGES)) -o $@

test-programs: all $(UNIT_TESTS) $(BUILD)/moonpane-fakeclock

test:
	@tools/deps build test
	@$(MAKE) $(SUBMAKE) BUILD=$(SANITISED) BAKED=$(BAKED) \
	  CFLAGS="-O1 -g -fno-omit-frame-pointer $(SANITISERS)" test-programs
	MOONPANE_BUILD=$(SANITISED) $(PYTHON) -m pytest -q -n $(shell nproc) $(or $(TESTS),tests/unit tests/e2e)
