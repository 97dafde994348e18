# moonpane on a modelled Raspberry Pi: the real program and the real libdrm, over tests/fakepi.

FAKEPI_WRAPPED := close socket bind drmHandleEvent eglGetPlatformDisplay eglChooseConfig \
  eglGetConfigAttrib eglCreatePlatformWindowSurface eglDestroySurface eglMakeCurrent \
  eglSwapBuffers glTexImage2D glBufferData glDeleteTextures glGenerateMipmap glGetError \
  glDrawElements glFlush glLinkProgram eglCreateContext fence_has_passed

$(BUILD)/moonpane-fakepi: $(call objects,src/cli/main.c \
  $(wildcard tests/fakepi/*.c tests/fakeclock/*.c)) $(LIBRARY)
	@echo "LINK  $@"
	@$(LINK) $^ $(FAKEPI_WRAPPED:%=-Wl,--wrap=%) $(FAKE_CLOCK_FLAGS) \
	  $(call libraries,$(filter-out gbm,$(PACKAGES))) -o $@

test-programs: $(BUILD)/moonpane-fakepi
