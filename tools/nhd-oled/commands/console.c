// SPDX-License-Identifier: GPL-2.0-only
/* nhd-oled console */

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "commands.h"
#include "system/console.h"

int run_console(const struct options *options)
{
	bool on = choose("console", "off|on", options->arguments[0]);
	struct device_list list = devices_scan();
	const struct device *panel = devices_choose_panel(&list, options->panel);
	int fd = device_open(panel, NODE_FRAMEBUFFER, O_RDWR), status = EXIT_SUCCESS;
	const char *framebuffer = panel->nodes[NODE_FRAMEBUFFER];

	if (on) {
		console_switch_on(fd, framebuffer, or_default(options->vt, 1));
	} else if (console_switch_off(fd, framebuffer, &list, options->vt) &&
		   !console_shown_on(fd, framebuffer)) {
		/* The last text would otherwise stay lit, and burn in. */
		status = run_clear(options);
	}
	close(fd);
	devices_free(&list);
	return status;
}
