# Formatters, linters and type checks.

.PHONY: lint lint-format lint-includes lint-c lint-python lint-scripts lint-page format

C_SOURCES := $(wildcard src/*/*.c tests/*/*.c)
C_FILES := $(C_SOURCES) $(wildcard src/*/*.h tests/*/*.h)
SHELL_SCRIPTS = $(shell grep -rlIE '^.!/bin/(ba)?sh' .ci image tools tests)
IMAGE_PYTHON := image/root/usr/lib/moonpane-image/may-restart

lint:
	@tools/deps build test window lint
	@$(MAKE) $(SUBMAKE) --keep-going lint-format lint-includes lint-python lint-scripts \
	  lint-page lint-c

lint-format:
	@clang-format --dry-run --Werror $(C_FILES)

lint-includes:
	$(PYTHON) tools/check_includes.py src

lint-scripts:
	shellcheck --external-sources $(SHELL_SCRIPTS)

# With a prerequisite, it would start only after all of lint-c, and run alone at the end.
lint-python:
	$(PYTHON) -m flake8 image tools tests $(IMAGE_PYTHON)
	$(PYTHON) -m mypy --cache-dir=$(BUILD)/mypy $(wildcard image/*.py tools/*.py) $(IMAGE_PYTHON)

lint-page: node_modules/.package-lock.json
	node_modules/.bin/eslint data/web tools eslint.config.mjs
	node_modules/.bin/tsc

# Debian 12's own eslint is too old to parse the page.
node_modules/.package-lock.json: package-lock.json
	@command -v npm >/dev/null || tools/deps npm
	npm ci --ignore-scripts --no-audit --no-fund

lint-c: $(C_SOURCES:%.c=$(BUILD)/lint/%.ok)

$(BUILD)/lint/src/bake/town%.ok: LANGUAGE += $(TOWNS_CFLAGS)

# A third of the analyser's usual steps for each function, as in its own shallow mode. The few
# functions that use them all would otherwise double the time.
ANALYSER_LIMIT := -Xclang -analyzer-config -Xclang max-nodes=75000

# The warnings that only the optimiser finds are errors in a build with WERROR=1, as .ci/run's are.
$(BUILD)/lint/%.ok: %.c .clang-tidy mk/compile.mk
	@mkdir -p $(@D)
	@echo "LINT  $<"
	@$(COMPILE) -Werror -fsyntax-only -MMD -MP -MT $@ -MF $(@:.ok=.d) $<
	@clang-tidy --quiet $< -- $(LANGUAGE) $(PACKAGE_CFLAGS) $(ANALYSER_LIMIT) -fno-caret-diagnostics
	@touch $@

-include $(wildcard $(BUILD)/lint/*/*/*.d)

format:
	clang-format -i $(C_FILES)
