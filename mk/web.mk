# moonpane-web, which serves the page for phones. It alone links libmicrohttpd.

all: $(BUILD)/moonpane-web

WEB_SOURCES := $(wildcard src/web/*.c)
WEB_LIBRARIES = $(call libraries,libmicrohttpd gnutls libcjson inih erfa libsystemd)

$(BUILD)/moonpane-web: $(call objects,$(WEB_SOURCES)) $(LIBRARY)
	@echo "LINK  $@"
	@$(LINK) $^ $(WEB_LIBRARIES) -o $@

test-programs: $(BUILD)/moonpane-web-fakeclock

$(BUILD)/moonpane-web-fakeclock: $(call objects,$(WEB_SOURCES) $(wildcard tests/fakeclock/*.c)) \
  $(LIBRARY)
	@echo "LINK  $@"
	@$(LINK) $^ $(FAKE_CLOCK_FLAGS) $(WEB_LIBRARIES) -o $@

$(BUILD)/fuzz_web: $(call objects,tests/fuzz/fuzz_web.c tests/fuzz/fuzz.c \
  $(filter-out src/web/main.c,$(WEB_SOURCES))) $(LIBRARY)
	@echo "LINK  $@"
	@$(LINK) -fsanitize=fuzzer -no-pie $^ $(call libraries,$(PACKAGES)) $(WEB_LIBRARIES) -o $@
