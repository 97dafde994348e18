# What needs Chromium: shaders drawn by it and by moonpane side by side, and the page for phones.

.PHONY: compare-browser test-browser test-page page-pictures

compare-browser:
	@test -d "$(SHADERS)" || { echo "Name a folder: make $@ SHADERS=FOLDER" >&2; exit 1; }
	@tools/deps build test browser
	@$(MAKE) $(SUBMAKE) all
	@$(PYTHON) tools/compare_browser.py $(BUILD) "$(SHADERS)" $(BUILD)/compare-browser.png

test-browser:
	@tools/deps build test browser
	@$(MAKE) $(SUBMAKE) all
	MOONPANE_BUILD=$(BUILD) $(PYTHON) -m pytest -q tests/browser

test-page:
	@tools/deps build test page
	@$(MAKE) $(SUBMAKE) all
	MOONPANE_BUILD=$(BUILD) $(PYTHON) -m pytest -q $(or $(TESTS),tests/page)

page-pictures:
	@tools/deps build test page
	@$(MAKE) $(SUBMAKE) all
	MOONPANE_BUILD=$(BUILD) PYTHONPATH=tests $(PYTHON) -m page.pictures
