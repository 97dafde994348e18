# make            build moonpane, moonpanectl and moonpane-weather, -mqtt, -web and -wifi, in build/
# make run        build and run: in a window on a desktop, or on a free screen, or else headless;
#                 and serve the page for phones to this machine, on PORT if that is set
# make window     build build/moonpane-window, the preview for a desktop
# make test       the unit and end-to-end tests
# make test-all   all that .ci/run does, and then test-budget, -cross, -soak, -release, -debian13 and -image
# make test-window  the preview's pixels and keys, on virtual X and Wayland servers
# make test-page  each screen of the page for phones, in headless Chromium
# make test-fuzz  a short, seeded run of each parser's fuzzer; make fuzz gives each five minutes
# make test-vm    the tests on a real kernel, under QEMU
# make test-cross the unit tests and dates after 2038, on arm64 and armhf under qemu-user
# make budget     each scene's cost on the Pi's own drivers; fails if one is too dear, or stalls
# make timeline   ten minutes of the default playlist on modelled Pis; fails if a Zero 2 falters
# make estimates  make budget, and rewrite the frame times that moonpane bench quotes
# make test-budget  proof that those gates can fail, and that a frame allocates nothing
# make soak       10,000 switches, 1,000 reloads, a year, crowds, 1,000 scenes; test-soak is shorter
# make bench      frame times and the daemon's CPU cost, on this machine
# make lint       formatters, linters and type checks
# make pictures   regenerate the manual's pictures and parameter tables
# make pairs AGAINST=COMMIT SEED=N  24 blind pairs of that commit's pictures and today's
# make page-pictures  each screen of the page as a PNG, in build/page, and the manual's picture
# make deb        build the Debian package into build/; make -s deb-path also prints its path
# make test-deb   lintian, and the package's install, upgrade and purge in a throwaway root
# make test-debian13  make test, make deb and that package's tests, in a Debian 13 root
# make release    the arm64 and armhf packages and their checksums, cross-built into build/release
# make test-release  each of those, installed and run in a throwaway root of its architecture
# make image BASE=FILE  a card image, its checksum and Imager's manifest, from Raspberry Pi OS Lite
# make test-image that image, made from a stand-in for Raspberry Pi OS, and booted under QEMU
# make bench-image   the time from its boot to the first frame, beside the plain package's
# make compare-browser SHADERS=FOLDER  which of those shaders Chromium draws differently
# make test-browser  that comparison, on a few shaders of our own
# make install    with sudo; honours PREFIX and DESTDIR. make uninstall undoes it
# make deps       install missing packages; run, deb, lint and the tests do that themselves

VERSION := 0.7.0
BUILD ?= build
# Debian's own, which sees the packages that `make deps` installs.
PYTHON ?= /usr/bin/python3

# A Pi Zero 2 has four cores but 512 MB, which is enough for four compilers.
JOBS := $(if $(findstring -j,$(MAKEFLAGS)),,-j$(shell nproc))
SUBMAKE = --no-print-directory $(JOBS)

.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all deps run pictures pairs test-all clean

all: $(BUILD)/moonpane $(BUILD)/moonpanectl data

include mk/compile.mk mk/data.mk mk/forecast.mk mk/mqtt.mk mk/web.mk mk/wifi.mk
-include mk/install.mk mk/test.mk mk/fuzz.mk mk/fakepi.mk mk/vm.mk mk/cross.mk mk/bench.mk mk/timeline.mk mk/soak.mk mk/deb.mk mk/lint.mk \
  mk/window.mk mk/release.mk mk/browser.mk mk/image.mk

deps:
	@tools/deps build test

# Options that name a screen, or ask for none, are not the window's.
SCREEN_OPTIONS := --headless% --or-headless --device% --console
WANTS_WINDOW = $(if $(filter $(SCREEN_OPTIONS),$(ARGS)),,$(WAYLAND_DISPLAY)$(DISPLAY))

run:
ifeq ($(WANTS_WINDOW),)
	@tools/deps build
	@$(MAKE) $(SUBMAKE) all
	@tools/run $(BUILD)/moonpane --or-headless $(ARGS)
else
	@$(MAKE) --no-print-directory window
	@tools/run $(BUILD)/moonpane-window $(ARGS)
endif

pictures:
	@tools/deps build test
	@$(MAKE) $(SUBMAKE) all
	$(PYTHON) tools/gallery.py $(BUILD)/moonpane

pairs:
	$(if $(AGAINST),,$(error Name the commit to compare with: make pairs AGAINST=COMMIT SEED=N))
	@tools/deps build test
	@$(MAKE) $(SUBMAKE) $(BUILD)/moonpane data
	$(PYTHON) tools/pairs.py --against $(AGAINST) --seed $(or $(SEED),1) --new $(BUILD)/moonpane \
	  --folder $(BUILD)/pairs $(ARGS)

test-all:
	@.ci/run test-budget test-cross test-soak test-release test-debian13 test-image

clean:
	rm -rf $(BUILD)
