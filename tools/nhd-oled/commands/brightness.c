// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <string.h>

#include "commands.h"
#include "system/devices.h"

#define DIMMING_STEPS 256

static double parse_level(const char *text, int most, bool has_dimming)
{
	bool percent = ends_with(text, "%");
	const char *digits = percent || has_dimming ? "0123456789." : "0123456789";
	size_t length = strlen(text) - percent;
	char *end;
	double level = strtod(text, &end);

	if (!length || strspn(text, digits) != length || end != text + length ||
	    level > (percent ? 100 : most))
		fail(EXIT_USAGE, "this panel's brightness runs from 0 to %d, or 0%% to 100%%, not '%s'",
		     most, text);
	if (!percent)
		return level;
	level = level * most / 100;
	return level < 1 ? level : (int)(level + 0.5);
}

/* 0 is off, so a fraction is the level above it, dimmed if the chip can do that. */
static void set_level(const struct device *panel, double level)
{
	int whole = (int)level + (level > (int)level);
	long dimming = read_number("%s/dimming", panel->directory);
	int wanted = whole ? (int)(DIMMING_STEPS * (1 - level / whole) + 0.5) : 0;

	write_number(whole, "%s/brightness", panel->nodes[NODE_BACKLIGHT]);
	if (dimming > 0 || (!dimming && wanted))
		write_number(MIN(wanted, DIMMING_STEPS - 1), "%s/dimming", panel->directory);
}

static double get_level(const struct device *panel)
{
	long whole = read_number("%s/brightness", panel->nodes[NODE_BACKLIGHT]);
	long dimming = read_number("%s/dimming", panel->directory);

	return (double)(whole * (DIMMING_STEPS - MAX(dimming, 0))) / DIMMING_STEPS;
}

int run_brightness(const struct options *options)
{
	struct device_list list = devices_scan();
	const struct device *panel = devices_choose_panel(&list, options->panel);
	const char *backlight = panel->nodes[NODE_BACKLIGHT];
	int most = backlight ? (int)read_number("%s/max_brightness", backlight) : -1;
	bool has_dimming = path_exists("%s/dimming", panel->directory);

	if (most < 0)
		fail(EXIT_NO_DEVICE, "%s has no backlight device", panel->name);
	if (options->argument_count)
		set_level(panel, parse_level(options->arguments[0], most, has_dimming));
	else
		printf("%.4g\n", get_level(panel));
	devices_free(&list);
	return EXIT_SUCCESS;
}
