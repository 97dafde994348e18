# The Debian package.

.PHONY: deb deb-path test-deb test-debian13 lint-packaging

DEB = $(BUILD)/moonpane_$(VERSION)_$(shell dpkg --print-architecture 2>/dev/null).deb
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

# dpkg-buildpackage writes in its source and in the folder above, so it gets a copy. The copy keeps
# its dates, so that our textures are up to date for it too. A bare `data` would be the phony target.
$(DEB): $(TEXTURES) $(patsubst data,data/.,$(shell find $(wildcard $(DEB_SOURCES)) ! -type l))
	rm -rf $(DEB_WORK) && mkdir -p $(DEB_WORK)/source
	cp -RP --preserve=timestamps $(DEB_SOURCES) $(DEB_WORK)/source
	cd $(DEB_WORK)/source && env -i PATH="$$PATH" BAKED=$(abspath $(BAKED)) \
	  DEB_BUILD_OPTIONS=noautodbgsym dpkg-buildpackage --build=binary --no-sign
	cp $(DEB_WORK)/$(@F) $@

test-deb:
	@tools/deps build test deb test-deb
	@$(MAKE) $(SUBMAKE) all man $(DEB)
	MOONPANE_BUILD=$(BUILD) MOONPANE_DEB=$(DEB) $(PYTHON) -m pytest -q tests/deb

# make test and make deb on Debian 13, the base of Raspberry Pi OS; then that package's life there.
# An older lintian cannot judge it.
DEBIAN13 := build/debian13
test-debian13:
	@tools/deps build test test-deb
	tests/rigs/debian13 make BUILD=$(DEBIAN13) WERROR=1 TESTS="$(TESTS)" test
	tests/rigs/debian13 make $(SUBMAKE) BUILD=$(DEBIAN13) WERROR=1 all deb
	@$(MAKE) $(SUBMAKE) all man
	MOONPANE_BUILD=$(BUILD) MOONPANE_DEB=$(DEBIAN13)/$(notdir $(DEB)) MOONPANE_RELEASE=trixie \
	  $(PYTHON) -m pytest -q tests/deb -k 'not lintian'

lint-scripts: lint-packaging
lint-packaging:
	shellcheck debian/moonpane.post* data/completion/*.bash
