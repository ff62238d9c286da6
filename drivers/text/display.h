/* SPDX-License-Identifier: GPL-2.0-only */
/* One character display. */
#ifndef CHAROLED_DISPLAY_H
#define CHAROLED_DISPLAY_H

#include <linux/kref.h>
#include <linux/miscdevice.h>

#include "../core/panel.h"
#include "us2066.h"

/* It lasts until the device is unbound and its last file is closed. */
struct charoled {
	struct nhd_panel panel;
	struct kref users;

	/* The panel's lock guards these five. */
	struct charoled_screen screen;
	struct charoled_screen aside;
	enum charoled_rom rom;
	struct charoled_frame frame;
	struct us2066 chip;

	int number;
	char name[sizeof("charoled2147483647")];
	struct miscdevice misc;
};

/* Returns it with one user, or NULL. */
struct charoled *charoled_new(struct nhd_bus *bus, const struct us2066_module *module);
void charoled_put(void *display);
/* Makes the frame from the screen and the ROM, and wakes the panel if the picture has changed. */
void charoled_commit(struct charoled *display);

#endif
