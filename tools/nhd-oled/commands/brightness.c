// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <string.h>

#include "commands.h"
#include "system/devices.h"

static int parse_level(const char *text, int most)
{
	bool percent = ends_with(text, "%");
	char *digits = formatted("%.*s", (int)strlen(text) - percent, text);
	int level;

	if (!parse_integer(digits, 0, percent ? 100 : most, &level))
		fail(EXIT_USAGE, "this panel's brightness runs from 0 to %d, or 0%% to 100%%, not '%s'",
		     most, text);
	free(digits);
	/* 0 is off, so only 0% may round to it. */
	return percent && level ? MAX((level * most + 50) / 100, 1) : level;
}

int run_brightness(const struct options *options)
{
	struct device_list list = devices_scan();
	const struct device *panel = devices_choose_panel(&list, options->panel);
	const char *backlight = panel->nodes[NODE_BACKLIGHT];
	int most = backlight ? (int)read_number("%s/max_brightness", backlight) : -1;

	if (most < 0)
		fail(EXIT_NO_DEVICE, "%s has no backlight device", panel->name);
	if (options->argument_count)
		write_number(parse_level(options->arguments[0], most), "%s/brightness", backlight);
	else
		printf("%ld\n", read_number("%s/brightness", backlight));
	devices_free(&list);
	return EXIT_SUCCESS;
}
