# Unit tests (cmocka) and end-to-end tests (pytest). They run on a build with ASan and UBSan, except
# for those that are marked `optimised`.

.PHONY: test test-programs unit-programs

SANITISED := $(BUILD)/sanitised
SANITISERS := -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
# -g1 gives a report its line numbers, and builds sooner than -g.
SANITISED_BUILD = BUILD=$(SANITISED) BAKED=$(BAKED) \
  CFLAGS="-O1 -g1 -fno-omit-frame-pointer $(SANITISERS)"
UNIT_TESTS := $(patsubst tests/unit/%.c,$(BUILD)/unit/%,$(wildcard tests/unit/test_*.c))

$(BUILD)/unit/%: $(BUILD)/obj/tests/unit/%.o $(LIBRARY)
	@mkdir -p $(@D)
	@echo "LINK  $@"
	@$(LINK) $^ $(UNIT_WRAPPED:%=-Wl,--wrap=%) $(call libraries,$(PACKAGES) cmocka) -o $@

# A program looks for the table of towns beside itself.
$(UNIT_TESTS): | $(BUILD)/unit/data
$(BUILD)/unit/data: | data
	@mkdir -p $(@D) && ln -sfn ../data $@

$(BUILD)/unit/test_schedule: UNIT_WRAPPED := daylight_sunrise daylight_sunset

# moonpane with clocks that a test can set.
FAKE_CLOCK_WRAPPED := clock_gettime timerfd_settime pthread_create pthread_join \
  pthread_tryjoin_np sd_event_loop zone_name \
  sd_event_source_set_time sd_event_source_disable_unref
FAKE_CLOCK_FLAGS := $(FAKE_CLOCK_WRAPPED:%=-Wl,--wrap=%)
$(BUILD)/moonpane-fakeclock: $(call objects,src/cli/main.c $(wildcard tests/fakeclock/*.c)) \
  $(LIBRARY)
	@echo "LINK  $@"
	@$(LINK) $^ $(FAKE_CLOCK_FLAGS) $(call libraries,$(PACKAGES)) -o $@

# moonpane render, for many pictures in one process.
BATCH_WRAPPED := egl_open_headless gpu_build gpu_finish texture_release png_writer_create \
  offscreen_film_frame
$(BUILD)/moonpane-batch: $(call objects,tests/batch/render.c) $(LIBRARY)
	@echo "LINK  $@"
	@$(LINK) $^ $(BATCH_WRAPPED:%=-Wl,--wrap=%) $(call libraries,$(PACKAGES)) -o $@

# Some tests wait on other processes, so two share a core, as far as there is 400 MB for each.
TEST_WORKERS ?= $(shell awk -v most=$$((2 * $$(nproc))) \
  '/MemTotal/ { fit = int($$2 / 400000); print (fit < most ? fit : most) }' /proc/meminfo)

test-programs: all $(BUILD)/moonpane-fakeclock $(BUILD)/moonpane-batch
unit-programs: $(UNIT_TESTS)

test:
	@tools/deps build test
	@$(MAKE) $(SUBMAKE) test-programs
	@$(MAKE) $(SUBMAKE) $(SANITISED_BUILD) test-programs unit-programs
	MOONPANE_BUILD=$(SANITISED) MOONPANE_OPTIMISED=$(BUILD) $(PYTHON) -m pytest -q \
	  -n $(TEST_WORKERS) --dist loadgroup $(or $(TESTS),tests/unit tests/e2e)
