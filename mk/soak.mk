# Long runs of the optimised daemon, which must end holding no more than it began with.

.PHONY: soak test-soak soak-programs

CENSUS_FLAGS := -Wl,--wrap=report_values,--wrap=report_scenes,--wrap=malloc_trim

$(BUILD)/moonpane-soak: $(call objects,src/cli/main.c \
  $(wildcard tests/fakeclock/*.c tests/soak/*.c)) $(LIBRARY)
	@echo "LINK  $@"
	@$(LINK) $^ $(FAKE_CLOCK_FLAGS) $(CENSUS_FLAGS) $(call libraries,$(PACKAGES)) -o $@

$(BUILD)/moonpane-soak-fakepi: $(call objects,src/cli/main.c \
  $(wildcard tests/fakepi/*.c tests/fakeclock/*.c tests/soak/*.c)) $(LIBRARY)
	@echo "LINK  $@"
	@$(LINK) $^ $(FAKEPI_WRAPPED:%=-Wl,--wrap=%) $(FAKE_CLOCK_FLAGS) $(CENSUS_FLAGS) \
	  $(call libraries,$(filter-out gbm,$(PACKAGES))) -o $@

soak-programs:
	@tools/deps build test soak arm64
	@$(MAKE) $(SUBMAKE) all $(BUILD)/moonpane-soak $(BUILD)/moonpane-soak-fakepi
	+@$(call cross_make,arm64) $(BUILD)/arm64/moonpane-soak data

soak: SOAK_SHARE := 1
test-soak: SOAK_SHARE := 0.1
soak test-soak: soak-programs
	MOONPANE_BUILD=$(BUILD) SOAK_SHARE=$(SOAK_SHARE) \
	  $(PYTHON) -m pytest -q -n 2 -rfP --show-capture=stdout $(or $(TESTS),tests/soak)
