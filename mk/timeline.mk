# Ten minutes of the default playlist on modelled Pis.

.PHONY: timeline

$(BUILD)/timeline: $(call bench_objects,timeline timeline_clock timeline_output boards) $(TALLY) \
  $(LIBRARY)
	@echo "LINK  $@"
	@$(LINK) $^ $(TALLY_FLAGS) \
	  $(call wrapping,clock_gettime texture_load pthread_tryjoin_np fence_set fence_has_passed) \
	  $(call libraries,$(PACKAGES)) -o $@

timeline: compiled
	@$(MAKE) $(SUBMAKE) $(BUILD)/timeline data
	@$(PYTHON) tools/timeline.py --build $(BUILD) --compiled $(COMPILED)
