# The tests on a real kernel, under QEMU.

.PHONY: test-vm

test-vm:
	@tools/deps build test vm
	@$(MAKE) $(SUBMAKE) all
	MOONPANE_BUILD=$(BUILD) $(PYTHON) -m pytest -q tests/vm
