# The tests on a real kernel, under QEMU.

.PHONY: test-vm

# There is a worker for each of the two machines.
test-vm:
	@tools/deps build test vm deb
	@$(MAKE) $(SUBMAKE) all $(BUILD)/moonpane-fakeclock $(DEB)
	MOONPANE_BUILD=$(BUILD) MOONPANE_DEB=$(DEB) $(PYTHON) -m pytest -q -n 2 --dist loadgroup \
	  $(or $(TESTS),tests/vm)
