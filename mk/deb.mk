# The Debian package.

.PHONY: deb deb-path test-deb test-debian13 lint-packaging

deb_name = moonpane_$(VERSION)_$(1).deb
DEB_ARCHITECTURE = $(or $(CROSS_ARCHITECTURE),$(shell dpkg --print-architecture 2>/dev/null))
DEB = $(BUILD)/$(call deb_name,$(DEB_ARCHITECTURE))
DEB_SOURCES := LICENSE Makefile README.md data debian docs mk shaders src systemd
DEB_WORK := $(BUILD)/deb

deb:
	@tools/deps build deb
	@$(MAKE) $(SUBMAKE) $(DEB)
	@echo "To install it: sudo apt install $(abspath $(DEB))"

# For scripts: builds the package, and prints nothing but its path on standard output.
deb-path:
	@$(MAKE) --no-print-directory deb >&2
	@echo $(abspath $(DEB))

# Under tests/rigs/cross the libraries are in the sysroot, where the check of Build-Depends would not
# find them.
ifdef CROSS_SYSROOT
DEB_ENVIRONMENT := CROSS_SYSROOT=$(CROSS_SYSROOT) CC=$(firstword $(CC))
DEB_OPTIONS := --host-arch=$(CROSS_ARCHITECTURE) --no-check-builddeps
endif

# dpkg-buildpackage writes in its source and in the folder above, so it gets a copy. The copy keeps
# its dates, so that our build is up to date for it too. A bare `data` would be the phony target.
$(DEB): $(INSTALLED_PROGRAMS:%=$(BUILD)/%) $(MAN_PAGES) $(TEXTURES) $(TOWNS) \
  $(patsubst data,data/.,$(shell find $(wildcard $(DEB_SOURCES)) ! -type l))
	rm -rf $(DEB_WORK) && mkdir -p $(DEB_WORK)/source
	cp -RP --preserve=timestamps $(DEB_SOURCES) $(DEB_WORK)/source
	cd $(DEB_WORK)/source && env -i PATH="$$PATH" BUILD=$(abspath $(BUILD)) BAKED=$(abspath $(BAKED)) \
	  $(DEB_ENVIRONMENT) DEB_BUILD_OPTIONS="nocheck noautodbgsym" \
	  dpkg-buildpackage --build=binary --no-pre-clean --no-sign $(DEB_OPTIONS)
	cp $(DEB_WORK)/$(@F) $@

test-deb:
	@tools/deps build test deb test-deb
	@$(MAKE) $(SUBMAKE) all man $(DEB)
	MOONPANE_BUILD=$(BUILD) MOONPANE_DEB=$(DEB) $(PYTHON) -m pytest -q tests/deb

# make test and make deb on Debian 13, the base of Raspberry Pi OS; then that package's life there.
# An older lintian cannot judge it.
DEBIAN13 := build/debian13
test-debian13:
	@tools/deps build test test-deb debian13
	tests/rigs/debian13 make BUILD=$(DEBIAN13) WERROR=1 TESTS="$(TESTS)" test
	tests/rigs/debian13 make $(SUBMAKE) BUILD=$(DEBIAN13) WERROR=1 all deb
	@$(MAKE) $(SUBMAKE) all man
	MOONPANE_BUILD=$(BUILD) MOONPANE_DEB=$(DEBIAN13)/$(notdir $(DEB)) MOONPANE_RELEASE=trixie \
	  $(PYTHON) -m pytest -q tests/deb -k 'not lintian'

lint-scripts: lint-packaging
lint-packaging:
	shellcheck debian/moonpane.p* data/completion/*.bash
