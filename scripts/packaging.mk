# SPDX-License-Identifier: GPL-2.0-only
# Installing and packaging. The top Makefile includes this.

.PHONY: install uninstall wiring deb

# What the user typed goes through the environment, so neither make nor the shell expands it.
unexport PANEL BUS PARAMS
install wiring: export INSTALL_PANEL := $(value PANEL)
install wiring: export INSTALL_BUS := $(value BUS)
install wiring: export INSTALL_PARAMS := $(value PARAMS)

install uninstall:
	@test -z '$(if $(DESTDIR),set)' || \
		{ echo 'error: this changes the running system; to fill a DESTDIR, use scripts/packaging/stage' >&2; exit 2; }
	@test -x /usr/bin/python3 || { apt-get update && apt-get install --yes python3; }
	@scripts/install $@ --panel="$$INSTALL_PANEL" --bus="$$INSTALL_BUS" --params="$$INSTALL_PARAMS"

wiring:
	@test -x /usr/bin/python3 || { echo 'error: this needs Python: sudo apt install python3' >&2; exit 2; }
	@mkdir -p build
	@scripts/wiring --output=build/wiring.svg -- "$$INSTALL_PANEL" "$$INSTALL_BUS" "$$INSTALL_PARAMS"

deb:
	@scripts/packaging/build-debs build/deb
