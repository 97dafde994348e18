# moonpane-mqtt, which speaks to Home Assistant. It alone links libmosquitto.

all: $(BUILD)/moonpane-mqtt

MQTT_LIBRARIES = $(call libraries,libmosquitto libcjson inih erfa libsystemd)

$(BUILD)/moonpane-mqtt: $(call objects,$(wildcard src/mqtt/*.c)) $(LIBRARY)
	@echo "LINK  $@"
	@$(LINK) $^ $(MQTT_LIBRARIES) -o $@

test-programs: $(BUILD)/moonpane-mqtt-fakeclock

$(BUILD)/moonpane-mqtt-fakeclock: $(call objects,$(wildcard src/mqtt/*.c tests/fakeclock/*.c)) \
  $(LIBRARY)
	@echo "LINK  $@"
	@$(LINK) $^ $(FAKE_CLOCK_FLAGS) $(MQTT_LIBRARIES) -o $@

# The fuzzer has the parts that read what a broker or the daemon sends, and need no broker.
MQTT_FUZZED := payload publisher device component parameters identity
$(BUILD)/fuzz_mqtt: $(call objects,tests/fuzz/fuzz_mqtt.c tests/fuzz/fuzz.c \
  $(MQTT_FUZZED:%=src/mqtt/%.c)) $(LIBRARY)
	@echo "LINK  $@"
	@$(LINK) -fsanitize=fuzzer -no-pie $^ $(call libraries,$(PACKAGES)) -o $@
