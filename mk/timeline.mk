# The daemon's loop in virtual time: the processor's work in it, and the default playlist on
# modelled Pis.

.PHONY: counted timeline

VIRTUAL_TIME := $(call bench_objects,timeline_clock timeline_play timeline_threads)
VIRTUAL_TIME_FLAGS := $(call wrapping,clock_gettime pthread_create pthread_join pthread_tryjoin_np \
  texture_load fence_set)

# Runs on the Pi's drivers, and counts the processor's instructions in each turn of the loop.
$(BUILD)/turns: $(call bench_objects,turns turns_output turns_watch) $(VIRTUAL_TIME) $(LIBRARY)
	@echo "LINK  $@"
	@$(LINK) $^ $(VIRTUAL_TIME_FLAGS) $(call libraries,$(PACKAGES)) -o $@

# Likewise, for the trial of a user's scene.
$(BUILD)/trial_cost: $(call bench_objects,trial_cost variants) $(LIBRARY)
	@echo "LINK  $@"
	@$(LINK) $^ $(call wrapping,posix_spawn posix_spawn_file_actions_adddup2 egl_shut_down) \
	  $(call libraries,$(PACKAGES)) -o $@

$(BUILD)/timeline $(BUILD)/first_picture: $(BUILD)/%: $(call bench_objects,% timeline_output boards) \
  $(VIRTUAL_TIME) $(TALLY) $(LIBRARY)
	@echo "LINK  $@"
	@$(LINK) $^ $(TALLY_FLAGS) $(VIRTUAL_TIME_FLAGS) \
	  $(call wrapping,fence_has_passed preview_step) $(call libraries,$(PACKAGES)) -o $@

# What that found for the built-in scenes, or for those of them that are in SCENES.
COUNTED := $(BUILD)/counted$(if $(SCENES),-some).json

counted: arm64
	@$(MAKE) $(SUBMAKE) -s $(if $(SCENES),--assume-new=$(ARM64)/turns) $(COUNTED)

$(COUNTED): $(ARM64)/turns tools/processor_counts.py $(shell find shaders -type f) $(TEXTURES)
	@$(PYTHON) tools/processor_counts.py --build $(BUILD) --output $@ $(SCENES)

timeline: compiled counted
	@$(MAKE) $(SUBMAKE) $(BUILD)/timeline data
	@$(PYTHON) tools/timeline.py --build $(BUILD) --compiled $(COMPILED) --counted $(COUNTED)
