# The daemon and moonpanectl. A variant (sanitised, cross-built) is the same rules with another BUILD.

PKG_CONFIG ?= pkg-config
# The package is made from this build too, so it is hardened as Debian's programs are.
CFLAGS ?= -O2 -g -fstack-protector-strong -D_FORTIFY_SOURCE=2
LDFLAGS ?= -Wl,-z,relro,-z,now
PACKAGES := libdrm gbm egl glesv2 libsystemd inih libcjson libpng libjpeg erfa freetype2 \
  fontconfig raqm libwebp libwebpdemux libexif libqrencode
# Only moonpane-weather, moonpane-mqtt and moonpane-web link these.
NETWORK_PACKAGES := libcurl libmosquitto libmicrohttpd gnutls

# Looked up late, and once: `make run` may have yet to install them.
PACKAGE_CFLAGS = $(eval PACKAGE_CFLAGS := \
  $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(PACKAGES) $(NETWORK_PACKAGES))))$(PACKAGE_CFLAGS)
libraries = -Wl,--as-needed $(shell $(PKG_CONFIG) --libs $(1)) -lm

WARNINGS := -Wall -Wextra -Wshadow -Wformat=2 -Wstrict-prototypes -Wmissing-prototypes -Wvla \
  -Wundef -Wno-unused-parameter $(if $(WERROR),-Werror)
LANGUAGE := -std=c11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -D_TIME_BITS=64 -DEGL_NO_X11 \
  -DVERSION='"$(VERSION)"' -Isrc
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(PACKAGE_CFLAGS) $(CPPFLAGS) $(CFLAGS)
LINK = $(CC) $(CFLAGS) $(LDFLAGS)

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
# These alone need SDL, and only moonpane-window has them.
WINDOW_SOURCES := $(wildcard src/window/*.c)
PROGRAM_SOURCES := $(filter-out src/bake/% $(WINDOW_SOURCES),$(wildcard src/*/*.c))
LIBRARY_SOURCES := $(filter-out src/ctl/% src/forecast/% src/mqtt/% src/web/% src/wifi/% \
  src/cli/main.c,$(PROGRAM_SOURCES))
LIBRARY := $(BUILD)/libmoonpane.a

$(BUILD)/obj/%.o: %.c Makefile mk/compile.mk | $(BUILD)/.packages-found
	@mkdir -p $(@D)
	@echo "CC    $<"
	@$(COMPILE) -MMD -MP -c $< -o $@

# -O2 alone leaves the loops over a row's pixels without vector instructions.
$(BUILD)/obj/src/image/%.o $(BUILD)/obj/src/landscape/%.o: COMPILE += -ftree-vectorize

$(BUILD)/.packages-found:
	@$(PKG_CONFIG) --exists $(PACKAGES) $(NETWORK_PACKAGES) || \
	  { echo "Some libraries are missing. 'make deps' installs them." >&2; exit 1; }
	@mkdir -p $(@D) && touch $@

$(LIBRARY): $(call objects,$(LIBRARY_SOURCES))
	@rm -f $@ && $(AR) rcs $@ $^

$(BUILD)/moonpane: $(call objects,src/cli/main.c) $(LIBRARY)
	@echo "LINK  $@"
	@$(LINK) $^ $(call libraries,$(PACKAGES)) -o $@

$(BUILD)/moonpanectl: $(call objects,$(wildcard src/ctl/*.c)) $(LIBRARY)
	@echo "LINK  $@"
	@$(LINK) $^ $(call libraries,libcjson inih erfa libsystemd) -o $@

-include $(wildcard $(BUILD)/obj/*/*/*.d $(BUILD)/obj/*/*/*/*.d)
