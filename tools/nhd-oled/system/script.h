/* SPDX-License-Identifier: GPL-2.0-only */
/* The installer's scripts, which alone know config.txt and the wiring. */
#ifndef SYSTEM_SCRIPT_H
#define SYSTEM_SCRIPT_H

#define SCRIPTS_MISSING	"it needs python3, and the scripts that come with the drivers (nhd-oled-dkms)"

char *script_find(const char *name);

#endif
