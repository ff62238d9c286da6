# SPDX-License-Identifier: GPL-2.0-only

KDIR ?= /lib/modules/$(shell uname -r)/build
# Debian's Python packages belong to this one, which need not be the first on PATH.
PYTHON := PYTHONPATH=$(CURDIR)/tools/sim /usr/bin/python3

.PHONY: modules demo test test-pi3 fuzz clients bench lint clean

# ARCH and CROSS_COMPILE reach the kernel's make by themselves.
modules:
	$(MAKE) -C $(KDIR) M=$(CURDIR) modules

demo:
	@scripts/setup/packages simulate
	@$(PYTHON) -m nhdsim.demo build/demo

test:
	@scripts/test $(TESTS)

# Too slow for make test.
test-pi3: MARK := every_pi3
fuzz: MARK := fuzz
clients: MARK := clients
test-pi3 fuzz clients:
	@scripts/test -m $(MARK) $(TESTS)

bench:
	@scripts/setup/packages test
	@$(PYTHON) -m nhdsim.bench build/bench --seed $(or $(SEED),1)

lint:
	@scripts/setup/packages test
	@scripts/lint

clean:
	rm -rf build
	find . -name .git -prune -o -type f \( -name '*.o' -o -name '*.ko' -o -name '*.mod' \
		-o -name '*.mod.c' -o -name '.*.cmd' -o -name Module.symvers \
		-o -name modules.order \) -exec rm {} +

-include scripts/packaging.mk
