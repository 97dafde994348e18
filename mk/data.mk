# $(BUILD)/data, where an uninstalled moonpane finds its scenes, shader library, textures and towns.

# The textures are made by a program that runs here, whatever machine the rest is built for.
CC_FOR_BUILD ?= cc
PKG_CONFIG_FOR_BUILD ?= pkg-config
# Variants of the build share one set of textures.
BAKED ?= $(BUILD)/baked

TEXTURE_NAMES := random noise black grey dither air-sky air-light cloud-volume cloud-low \
  cloud-middle cloud-high night-veil night-scud night-wisps moon-albedo moon-albedo-small \
  moon-tint moon-relief stars milky-way flakes ridges ripples
TEXTURES := $(TEXTURE_NAMES:%=$(BAKED)/textures/%.png)
TOWNS := $(BAKED)/towns.bin
BAKE_BASE := $(addprefix src/base/,buffer.c error.c log.c memory.c names.c rate_limit.c text.c)
TOWNS_SOURCES := $(wildcard src/bake/town*.c) $(BAKE_BASE) src/calendar/gazetteer.c \
  src/calendar/location.c src/system/paths.c
BAKE_SOURCES := $(filter-out src/bake/town%,$(wildcard src/bake/*.c)) $(BAKE_BASE) \
  src/image/png_writer.c src/image/height_map.c

.PHONY: data
data: $(TEXTURES) $(TOWNS)
	@mkdir -p $(BUILD)/data
	@ln -sfnr data/estimates.json $(BUILD)/data/estimates.json
	@ln -sfnr data/web $(BUILD)/data/web
	@ln -sfnr shaders/lib $(BUILD)/data/lib
	@ln -sfnr shaders/scenes $(BUILD)/data/scenes
	@ln -sfnr $(BAKED)/textures $(BUILD)/data/textures
	@ln -sfnr $(TOWNS) $(BUILD)/data/towns.bin

# Without contraction, arm64's fused multiply-add cannot change a result.
$(BAKED)/bake: $(BAKE_SOURCES) $(filter-out src/bake/town%,$(wildcard src/bake/*.h)) \
  | $(BUILD)/.packages-found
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

# Only this program links libgeonames and GLib, and it is not installed.
TOWNS_CFLAGS = $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG_FOR_BUILD) --cflags geonames))
$(BAKED)/bake-towns: $(TOWNS_SOURCES) $(wildcard src/bake/town*.h) src/calendar/gazetteer.h
	@$(PKG_CONFIG_FOR_BUILD) --exists geonames || \
	  { echo "libgeonames is missing. 'make deps' installs it." >&2; exit 1; }
	@mkdir -p $(@D)
	@echo "CC    $@"
	@$(CC_FOR_BUILD) $(LANGUAGE) $(WARNINGS) $(TOWNS_CFLAGS) -O1 $(TOWNS_SOURCES) \
	  $$($(PKG_CONFIG_FOR_BUILD) --libs geonames) -lm -o $@

$(TOWNS): $(BAKED)/bake-towns
	@echo "BAKE  $@"
	@$< $$($(PKG_CONFIG_FOR_BUILD) --variable=prefix geonames)/share/locale $@
