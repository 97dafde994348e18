# moonpane-wifi, which lets a phone put the Pi on a network. Its pure parts, in src/hotspot, are in
# the library.

all: $(BUILD)/moonpane-wifi

$(BUILD)/moonpane-wifi: $(call objects,$(wildcard src/wifi/*.c)) $(LIBRARY)
	@echo "LINK  $@"
	@$(LINK) $^ $(call libraries,libcjson libsystemd) -o $@
