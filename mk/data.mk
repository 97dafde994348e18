# $(BUILD)/data, where an uninstalled moonpane finds its scenes, shader library and textures.

# The textures are made by a program that runs here, whatever machine the rest is built for.
CC_FOR_BUILD ?= cc
PKG_CONFIG_FOR_BUILD ?= pkg-config
# Variants of the build share one set of textures.
BAKED ?= $(BUILD)/baked

TEXTURE_NAMES := random noise black grey dither air-sky air-light cloud-volume cloud-low \
  cloud-middle cloud-high night-veil night-scud night-wisps moon-albedo moon-albedo-small \
  moon-tint moon-relief stars milky-way flakes-near flakes-far
TEXTURES := $(TEXTURE_NAMES:%=$(BAKED)/textures/%.png)
BAKE_SOURCES := $(wildcard src/bake/*.c) \
  $(addprefix src/base/,buffer.c error.c log.c memory.c names.c rate_limit.c text.c) \
  src/image/png_writer.c src/image/height_map.c

.PHONY: data
data: $(TEXTURES)
	@mkdir -p $(BUILD)/data
	@ln -sfnr data/estimates.json $(BUILD)/data/estimates.json
	@ln -sfnr data/web $(BUILD)/data/web
	@ln -sfnr shaders/lib $(BUILD)/data/lib
	@ln -sfnr shaders/scenes $(BUILD)/data/scenes
	@ln -sfnr $(BAKED)/textures $(BUILD)/data/textures

# Without contraction, arm64's fused multiply-add cannot change a result.
$(BAKED)/bake: $(BAKE_SOURCES) $(wildcard src/bake/*.h) | $(BUILD)/.packages-found
	@mkdir -p $(@D)
	@echo "CC    $@"
	@$(CC_FOR_BUILD) $(LANGUAGE) $(WARNINGS) -O2 -ffp-contract=off $(BAKE_SOURCES) \
	  $$($(PKG_CONFIG_FOR_BUILD) --cflags --libs libpng) -lm -o $@

$(filter $(BAKED)/textures/moon-%,$(TEXTURES)): $(wildcard data/moon/*)
$(BAKED)/textures/stars.png: data/stars/colours.csv

$(BAKED)/textures/%.png: $(BAKED)/bake
	@mkdir -p $(@D)
	@echo "BAKE  $@"
	@$< $* $@
