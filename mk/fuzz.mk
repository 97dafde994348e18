# libFuzzer targets for the parsers, on a clang build with ASan and UBSan.

.PHONY: fuzz test-fuzz fuzz-build fuzz-programs

FUZZED := $(BUILD)/fuzz
FUZZ_SECONDS ?= 300
FUZZERS ?= $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))

# Where the kernel randomises many bits of an address, clang 14's ASan can only start without PIE.
$(BUILD)/fuzz_%: $(BUILD)/obj/tests/fuzz/fuzz_%.o $(call objects,tests/fuzz/fuzz.c) $(LIBRARY)
	@echo "LINK  $@"
	@$(LINK) -fsanitize=fuzzer -no-pie $^ $(call libraries,$(PACKAGES)) -o $@

fuzz-programs: data $(FUZZERS:%=$(BUILD)/fuzz_%)

fuzz-build:
	@tools/deps build fuzz
	@$(MAKE) $(SUBMAKE) CC=clang BUILD=$(FUZZED) BAKED=$(BAKED) \
	  CFLAGS="-O1 -g1 -fno-omit-frame-pointer $(SANITISERS) -fsanitize=fuzzer-no-link" fuzz-programs

fuzz: fuzz-build
	@tests/fuzz/run $(FUZZED) $(FUZZ_SECONDS) $(FUZZERS)

test-fuzz: fuzz-build
	@tests/fuzz/run $(FUZZED) seeded $(FUZZERS)
