# moonpane on a modelled Raspberry Pi: the real program and the real libdrm, over tests/fakepi.

FAKEPI_WRAPPED := close drmHandleEvent eglGetPlatformDisplay eglChooseConfig eglGetConfigAttrib \
  eglCreatePlatformWindowSurface eglSwapBuffers

$(BUILD)/moonpane-fakepi: $(call objects,src/cli/main.c $(wildcard tests/fakepi/*.c)) $(LIBRARY)
	@echo "LINK  $@"
	@$(LINK) $^ $(FAKEPI_WRAPPED:%=-Wl,--wrap=%) $(call libraries,$(filter-out gbm,$(PACKAGES))) -o $@

test-programs: $(BUILD)/moonpane-fakepi
