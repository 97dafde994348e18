# The budget on the Pi's own compilers, and the benchmarks.

.PHONY: arm64 compiled budget estimates test-budget bench bench-programs

ARM64 := $(BUILD)/arm64
bench_objects = $(call objects,$(1:%=tests/bench/%.c))
wrapping = $(1:%=-Wl,--wrap=%)
KEY_CALLS := glLinkProgram glGetIntegerv glGetString

# Runs on the Pi's drivers, and keeps what their compilers make of each shader.
$(BUILD)/compile: $(call bench_objects,compile listing recorder shader_key variants) $(LIBRARY)
	@echo "LINK  $@"
	@$(LINK) $^ $(call wrapping,$(KEY_CALLS) glDrawElements glDeleteProgram) \
	  $(call libraries,$(PACKAGES)) -o $@

# What a native program links to count its drawing. tests/bench/tally.h describes it.
TALLY := $(call bench_objects,tally arithmetic compiled draw_state jobs listing nir nir_values \
  objects raster replay routine sampler shader_key stalls texture_cache unread_passes)
TALLY_FLAGS := $(call wrapping,$(KEY_CALLS) glBufferData glClear glDeleteTextures glDrawElements \
  glFinish glFlush glGenerateMipmap glReadPixels glTexImage2D glTexSubImage2D layer_prepare \
  eglMakeCurrent)

# Most of a replay's time goes on these, and it runs only where it is built. Strict C keeps its
# results the same on every processor.
$(call bench_objects,arithmetic routine sampler texture_cache): \
  COMPILE += -O3 -march=native -fno-trapping-math -fno-math-errno

$(BUILD)/meter: $(call bench_objects,meter boards pass_times variants) $(TALLY) $(LIBRARY)
	@echo "LINK  $@"
	@$(LINK) $^ $(TALLY_FLAGS) $(call libraries,$(PACKAGES)) -o $@

$(BUILD)/test_tally: $(call bench_objects,test_tally) $(TALLY) $(LIBRARY)
	@echo "LINK  $@"
	@$(LINK) $^ $(TALLY_FLAGS) $(call libraries,$(PACKAGES) cmocka) -o $@

$(BUILD)/test_stalls: $(call bench_objects,test_stalls boards listing stalls) $(LIBRARY)
	@echo "LINK  $@"
	@$(LINK) $^ $(call libraries,$(PACKAGES) cmocka) -o $@

arm64:
	@tools/deps build arm64
	+@$(call cross_make,arm64) $(ARM64_TARGETS) data

ARM64_TARGETS ?= all $(ARM64)/compile $(ARM64)/turns $(ARM64)/trial_cost

# The results of both compilers for the built-in scenes and the baselines. The .json has the code of
# each shader, and the .jsonl says whether each of a scene's choices can run.
COMPILED := $(BUILD)/compiled
BASELINES := $(wildcard tests/bench/scenes/textbook-*)

compiled: arm64
	@$(MAKE) $(SUBMAKE) -s $(COMPILED)/vc4.json $(COMPILED)/v3d.json

$(COMPILED)/%.json: $(ARM64)/compile $(shell find shaders -type f) $(BASELINES)
	@mkdir -p $(@D)
	@tests/rigs/videocore $* $< $@ $(notdir $(wildcard shaders/scenes/*)) $(BASELINES) \
	  >$@l 2>$(@D)/$*.log || { tail $(@D)/$*.log $@l; exit 1; }

budget: $(if $(SCENES),arm64,compiled) counted
	@$(MAKE) $(SUBMAKE) $(BUILD)/meter $(BUILD)/first_picture data
	@$(PYTHON) tools/budget.py --build $(BUILD) --output $(BUILD)/budget.json $(BUDGET_FLAGS) \
	  --counted $(COUNTED) $(or $(SCENES),--compiled $(COMPILED) $(BASELINES:%=--baseline %))

# Rewrites the estimates that moonpane bench quotes. make budget fails if they are out of date.
estimates: BUDGET_FLAGS := --write-estimates
estimates: budget

$(BUILD)/count-allocations.so: tests/bench/count_allocations.c
	@mkdir -p $(@D)
	@$(CC) $(LANGUAGE) $(WARNINGS) -O2 -shared -fPIC $< -o $@

bench-programs:
	@tools/deps build test
	@$(MAKE) $(SUBMAKE) all $(BUILD)/meter $(BUILD)/test_tally $(BUILD)/test_stalls \
	  $(BUILD)/count-allocations.so

test-budget: bench-programs compiled counted
	@$(MAKE) $(SUBMAKE) $(BUILD)/timeline $(BUILD)/first_picture
	MOONPANE_BUILD=$(BUILD) $(PYTHON) -m pytest -q tests/bench

bench: bench-programs
	@tools/deps bench
	$(BUILD)/moonpane bench $(notdir $(wildcard shaders/scenes/*)) tests/bench/scenes/*
	LP_NUM_THREADS=0 $(BUILD)/moonpane bench clouds tests/bench/scenes/textbook-clouds.frag
	@MOONPANE_BUILD=$(BUILD) PYTHONPATH=tests $(PYTHON) -m bench.steady
	@MOONPANE_BUILD=$(BUILD) PYTHONPATH=tests $(PYTHON) -m bench.crowded
	@MOONPANE_BUILD=$(BUILD) PYTHONPATH=tests $(PYTHON) -m bench.memory
	@MOONPANE_BUILD=$(BUILD) PYTHONPATH=tests $(PYTHON) -m bench.web
