# The card image, and its tests on a stand-in for Raspberry Pi OS.

.PHONY: image test-image bench-image image-package

IMAGE := $(BUILD)/image/moonpane-$(VERSION)-arm64.img
# In a folder of its own, since no Pi can boot it.
STAND_IN_IMAGE := $(BUILD)/test-image/stand-in.img
IMAGE_DEB = $(call cross_deb,arm64)

image-package:
	@tools/deps build deb arm64 image
	+@$(call cross_make,arm64) $(IMAGE_DEB)

# After BASE=, only some shells expand a ~.
IMAGE_BASE = "$${BASE/\#\~/$$HOME}"
image:
	@test -f $(IMAGE_BASE) || { echo "BASE='$$BASE' names no file. Download Raspberry Pi OS Lite" \
	  "(64-bit), and run: make image BASE=FILE.img.xz" >&2; exit 2; }
	@$(MAKE) --no-print-directory image-package
	@image/build $(IMAGE_BASE) $(IMAGE_DEB) $(IMAGE)
	@PYTHON=$(PYTHON) image/publish $(IMAGE) $(VERSION) "$$IMAGE_URL"
	@echo "The image, its checksum and Imager's manifest are in $(abspath $(dir $(IMAGE)))"
image: private SHELL := /bin/bash

test-image:
	@tools/deps test test-image page
	@$(MAKE) --no-print-directory image-package
	base=$$(tests/rigs/stand-in)/base.img && image/build "$$base" $(IMAGE_DEB) $(STAND_IN_IMAGE) && \
	  MOONPANE_BUILD=$(BUILD) MOONPANE_BASE=$$base MOONPANE_DEB=$(IMAGE_DEB) \
	  MOONPANE_IMAGE=$(STAND_IN_IMAGE) $(PYTHON) -m pytest -q -n 2 --dist loadgroup \
	  $(or $(TESTS),tests/image)

bench-image:
	@tools/deps test test-image
	@$(MAKE) $(SUBMAKE) image-package
	base=$$(tests/rigs/stand-in)/base.img && image/build "$$base" $(IMAGE_DEB) $(STAND_IN_IMAGE) && \
	  PYTHONPATH=tests $(PYTHON) -m image.boot_time "$$base" $(IMAGE_DEB) $(STAND_IN_IMAGE)
