# The tests on a real kernel, under QEMU.

.PHONY: test-vm

test-vm:
	@tools/deps build test vm deb
	@$(MAKE) $(SUBMAKE) all $(DEB)
	MOONPANE_BUILD=$(BUILD) MOONPANE_DEB=$(DEB) $(PYTHON) -m pytest -q -n 2 --dist loadfile \
	  tests/vm
