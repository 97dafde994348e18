# moonpane-weather, which fetches the forecast. It alone links libcurl.

WEATHER_OBJECTS := $(call objects,$(wildcard src/forecast/*.c))
WEATHER_LIBRARIES = $(call libraries,libcurl libcjson inih erfa libsystemd)

all: $(BUILD)/moonpane-weather

$(BUILD)/moonpane-weather: $(WEATHER_OBJECTS) $(LIBRARY)
	@echo "LINK  $@"
	@$(LINK) $^ $(WEATHER_LIBRARIES) -o $@

test-programs: $(BUILD)/moonpane-weather-fakeclock

$(BUILD)/moonpane-weather-fakeclock: $(WEATHER_OBJECTS) \
  $(call objects,$(wildcard tests/fakeclock/*.c)) $(LIBRARY)
	@echo "LINK  $@"
	@$(LINK) $^ $(FAKE_CLOCK_FLAGS) $(WEATHER_LIBRARIES) -o $@

# As in mk/fuzz.mk, but with parsers that are not in the library.
$(BUILD)/fuzz_forecast: $(call objects,tests/fuzz/fuzz_forecast.c tests/fuzz/fuzz.c) \
  $(filter-out %/main.o %/settings.o %/update.o %/download.o,$(WEATHER_OBJECTS)) $(LIBRARY)
	@echo "LINK  $@"
	@$(LINK) -fsanitize=fuzzer -no-pie $^ $(call libraries,$(PACKAGES) libcurl) -o $@
