# make install and make uninstall. The programs find their data from where they stand, so PREFIX
# is compiled into nothing.

.PHONY: install uninstall installables build-as-owner man

PREFIX ?= /usr/local
# systemd and udev look under these two prefixes and no other.
SYSTEM_LIB = $(if $(filter /usr /usr/local,$(PREFIX:%/=%)),$(PREFIX)/lib,/etc)
UNITDIR ?= $(SYSTEM_LIB)/systemd/system
UDEVDIR ?= $(SYSTEM_LIB)/udev/rules.d

TO_BIN = $(DESTDIR)$(PREFIX)/bin
TO_DATA = $(DESTDIR)$(PREFIX)/share/moonpane
TO_UNITS = $(DESTDIR)$(UNITDIR)
TO_RULES = $(DESTDIR)$(UDEVDIR)
TO_MAN = $(DESTDIR)$(PREFIX)/share/man
TO_COMPLETIONS = $(DESTDIR)$(PREFIX)/share/bash-completion/completions
TO_CONFIG = $(DESTDIR)/etc/moonpane

COMPLETED_PROGRAMS := moonpane moonpanectl moonpane-web
INSTALLED_PROGRAMS := $(COMPLETED_PROGRAMS) moonpane-weather moonpane-mqtt moonpane-wifi
INSTALLED_UNITS := $(notdir $(wildcard systemd/moonpane*))
INSTALLED_RULES := $(notdir $(wildcard systemd/*.rules))
SAMPLE_CONFIG := data/moonpane.conf
SYSTEMD_IS_LIVE = $(if $(DESTDIR),,$(wildcard /run/systemd/system))

MAN_PAGES := $(patsubst docs/man/%.scd,$(BUILD)/man/%,$(wildcard docs/man/*.scd))
HAVE_SCDOC = $(shell command -v scdoc)
installed_page = "$(TO_MAN)/man$(subst .,,$(suffix $(1)))/$(notdir $(1))"

$(BUILD)/man/%: docs/man/%.scd
	@mkdir -p $(@D)
	@echo "SCDOC $@"
	@scdoc <$< >$@

man test-programs: $(MAN_PAGES)

installables: $(INSTALLED_PROGRAMS:%=$(BUILD)/%) $(TEXTURES) $(TOWNS) $(if $(HAVE_SCDOC),man)
	@:

# Under sudo, whatever is out of date is built as the user, who can then still clean and rebuild.
BUILD_OWNER = $(shell stat -Lc '--reuid=%u --regid=%g' $(firstword $(wildcard $(BUILD)) .))
AS_OWNER = $(if $(filter 0,$(shell id -u)), \
  $(if $(filter --reuid=0,$(BUILD_OWNER)),,setpriv $(BUILD_OWNER) --clear-groups))

build-as-owner:
	@$(AS_OWNER) $(MAKE) $(SUBMAKE) installables

install: build-as-owner
	umask 022 && mkdir -p "$(TO_BIN)" "$(TO_UNITS)" "$(TO_RULES)" "$(TO_COMPLETIONS)" \
	  "$(TO_CONFIG)/scenes"
	install -m 755 $(INSTALLED_PROGRAMS:%=$(BUILD)/%) "$(TO_BIN)"
	rm -rf "$(TO_DATA)"
	install -D -m 644 -t "$(TO_DATA)/textures" $(TEXTURES)
	cp -RL shaders/scenes shaders/lib data/estimates.json data/web $(TOWNS) "$(TO_DATA)"
	chmod -R u=rwX,go=rX "$(TO_DATA)"
	install -m 644 $(INSTALLED_UNITS:%=systemd/%) "$(TO_UNITS)"
	sed -i 's|=/usr/bin/moonpane|=$(PREFIX:%/=%)/bin/moonpane|' $(INSTALLED_UNITS:%="$(TO_UNITS)/%")
	$(foreach rule,$(INSTALLED_RULES),install -m 644 systemd/$(rule) "$(TO_RULES)" &&) :
	$(foreach program,$(COMPLETED_PROGRAMS), \
	  install -m 644 data/completion/moonpane.bash "$(TO_COMPLETIONS)/$(program)" &&) :
ifeq ($(HAVE_SCDOC),)
	@echo "There is no scdoc, so the man pages are left out. 'make deps' installs it."
else
	$(foreach page,$(MAN_PAGES),install -D -m 644 $(page) $(call installed_page,$(page)) &&) :
endif
	test -e "$(TO_CONFIG)/moonpane.conf" || test -L "$(TO_CONFIG)/moonpane.conf" || \
	  install -m 644 $(SAMPLE_CONFIG) "$(TO_CONFIG)"
	@$(if $(SYSTEMD_IS_LIVE),systemd/switch on)

# The configuration goes only if it is still the sample, and its folders only if they are empty.
uninstall:
	@$(if $(SYSTEMD_IS_LIVE),systemd/switch off)
	rm -f $(INSTALLED_PROGRAMS:%="$(TO_BIN)/%") $(INSTALLED_UNITS:%="$(TO_UNITS)/%")
	rm -f $(INSTALLED_RULES:%="$(TO_RULES)/%") $(COMPLETED_PROGRAMS:%="$(TO_COMPLETIONS)/%")
	rm -f $(foreach page,$(MAN_PAGES),$(call installed_page,$(page)))
	rm -rf "$(TO_DATA)"
	! cmp -s $(SAMPLE_CONFIG) "$(TO_CONFIG)/moonpane.conf" || rm "$(TO_CONFIG)/moonpane.conf"
	rmdir "$(TO_CONFIG)/scenes" "$(TO_CONFIG)" 2>/dev/null || true
	@$(if $(SYSTEMD_IS_LIVE),systemctl daemon-reload)
