# The budget on the Pi's own compilers, and the benchmarks.

.PHONY: arm64 budget test-budget bench bench-programs

ARM64 := $(BUILD)/arm64
METERED_CALLS := glLinkProgram glDrawElements glTexImage2D glGenerateMipmap glDeleteTextures

$(BUILD)/meter: $(call objects,tests/bench/meter.c tests/bench/tally.c) $(LIBRARY)
	@echo "LINK  $@"
	@$(LINK) $^ $(METERED_CALLS:%=-Wl,--wrap=%) $(call libraries,$(PACKAGES)) -o $@

arm64:
	@tools/deps build arm64
	+@$(call cross_make,arm64) $(ARM64_TARGETS) data

ARM64_TARGETS ?= all $(ARM64)/meter

budget: arm64
	@$(PYTHON) tools/budget.py --meter $(ARM64)/meter --output $(BUILD)/budget.json $(SCENES)

$(BUILD)/count-allocations.so: tests/bench/count_allocations.c
	@mkdir -p $(@D)
	@$(CC) $(LANGUAGE) $(WARNINGS) -O2 -shared -fPIC $< -o $@

bench-programs:
	@tools/deps build test
	@$(MAKE) $(SUBMAKE) all $(BUILD)/count-allocations.so

test-budget: bench-programs arm64
	MOONPANE_BUILD=$(BUILD) $(PYTHON) -m pytest -q tests/bench

bench: bench-programs
	@tools/deps bench
	$(BUILD)/moonpane bench $(notdir $(wildcard shaders/scenes/*)) tests/bench/scenes/*
	LP_NUM_THREADS=0 $(BUILD)/moonpane bench clouds tests/bench/scenes/textbook-clouds.frag
	@MOONPANE_BUILD=$(BUILD) PYTHONPATH=tests $(PYTHON) -m bench.steady
	@MOONPANE_BUILD=$(BUILD) PYTHONPATH=tests $(PYTHON) -m bench.crowded
