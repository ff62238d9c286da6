# SPDX-License-Identifier: GPL-2.0-only
# Installing and packaging. The top Makefile includes this.

.PHONY: install uninstall deb

# What the user typed goes through the environment, so neither make nor the shell expands it.
unexport PANEL BUS PARAMS
install: export INSTALL_PANEL := $(value PANEL)
install: export INSTALL_BUS := $(value BUS)
install: export INSTALL_PARAMS := $(value PARAMS)

install uninstall:
	@test -z '$(if $(DESTDIR),set)' || \
		{ echo 'error: this changes the running system; to fill a DESTDIR, use scripts/packaging/stage' >&2; exit 2; }
	@test -x /usr/bin/python3 || { apt-get update && apt-get install --yes python3; }
	@scripts/install $@ --panel="$$INSTALL_PANEL" --bus="$$INSTALL_BUS" --params="$$INSTALL_PARAMS"

deb:
	@scripts/packaging/build-debs build/deb
