# SPDX-License-Identifier: GPL-2.0-only

KDIR ?= /lib/modules/$(shell uname -r)/build

define HELP
On a Raspberry Pi:
  make wiring PANEL=NAME [BUS=BUS] [PARAMS=LIST]
                   Print what to connect, and draw it in build/wiring.svg
  sudo make install PANEL=NAME [BUS=BUS] [PARAMS=LIST]
                   Install the drivers, and set up one panel
  sudo make uninstall
                   Remove all that was installed
  make modules     Only build the kernel modules, for the kernel in KDIR (the default target)
  make deb         Build Debian packages, in build/deb

With no panel, on any 64-bit Linux:
  make demo        Draw every kind of panel, in build/demo
  make test        Run the linters and the tests; TESTS="-k scroll" chooses some
  make lint        Run the linters alone
  make bench       Measure bus time and CPU beside other drivers; see BENCH=--help

Slower checks:
  make test-pi3    Every module and bus on the emulated Raspberry Pi 3
  make test-long   The Debian packages, a FAT boot partition and other slow tests
  make test-hosts  The simulator's set-up, from bare Debian systems
  make clients     Other people's programs, and the live page in a browser
  make fuzz        The long forms of the random tests

  make clean       Remove what was built in this folder
endef

.PHONY: modules help demo test test-pi3 test-long test-hosts fuzz clients bench lint clean

# ARCH and CROSS_COMPILE reach the kernel's make by themselves.
modules:
	@test -e "$(KDIR)/Makefile" || { printf '%s\n' >&2 \
		"error: there are no kernel headers in $(KDIR)." \
		"Install them (on Debian or a Pi: sudo apt install linux-headers-$$(uname -r))," \
		"or give another folder as KDIR. 'sudo make install' gets them itself; see 'make help'."; \
		exit 2; }
	$(MAKE) -C $(KDIR) M=$(CURDIR) modules

help:
	@:$(info $(HELP))

demo:
	@scripts/setup/enter simulate python3 -m nhdsim.demo build/demo

test:
	@scripts/test $(TESTS)

# Too slow for make test.
test-pi3: MARK := every_pi3
test-long: MARK := long
fuzz: MARK := fuzz
clients: MARK := clients
test-pi3 test-long fuzz clients:
	@scripts/test -m $(MARK) $(TESTS)

test-hosts:
	@scripts/test-hosts $(HOSTS)

bench:
	@scripts/setup/enter test python3 -m nhdsim.bench build/bench --seed $(or $(SEED),1) $(BENCH)

lint:
	@scripts/lint

clean:
	rm -rf build
	find . -name .git -prune -o -type f \( -name '*.o' -o -name '*.ko' -o -name '*.mod' \
		-o -name '*.mod.c' -o -name '.*.cmd' -o -name Module.symvers \
		-o -name modules.order \) -exec rm {} +

-include scripts/packaging.mk
