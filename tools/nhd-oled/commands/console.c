// SPDX-License-Identifier: GPL-2.0-only
/* nhd-oled console */

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "commands.h"
#include "font/font.h"
#include "system/console.h"

/* Latin-1 and the common lines. With more than 256 glyphs, the console loses its bright colours. */
#define USUAL_RANGE "20-7e,a0-ff,2500,2502,250c,2510,2514,2518,251c,2524,252c,2534,253c,2588"

enum wish { OFF, ON, NEVER, ALWAYS };

/* Returns the file that it is in. */
static char *load_font(const struct options *options, const struct device *panel, int vt, bool kept)
{
	char *folder = make_folder(kept ? "/etc/nhd-oled" : "/run/nhd-oled");
	char *path = formatted("%s/console-%s.psf", folder, panel->name);
	struct font_list list = { };
	struct rom *rom = NULL;

	for (int i = 0; i < options->fonts.count; i++) {
		const char *name = options->fonts.names[i];

		if (!rom && rom_has_font(name))
			rom = rom_open(options);
		font_list_add_named(&list, rom, name);
	}
	export_fonts(&list, options->range ?: USUAL_RANGE, FORMAT_PSF, path);
	console_load_font(vt, path);
	font_list_close(&list);
	rom_close(rom);
	free(folder);
	return path;
}

/* A udev rule repeats the command at each boot, and whenever the driver comes back. */
static void keep(const struct device *panel, bool on, int vt, const char *font)
{
	char *folder = make_folder("/etc/udev/rules.d");
	char *path = formatted("%s/73-nhd-oled-console-%s.rules", folder, panel->name);
	char *program = resolve_path("/proc/self/exe");
	struct draft draft;
	FILE *rule = draft_open(&draft);

	if (!program || strpbrk(program, "\"'%$\\\n"))
		fail(EXIT_FAILURE, "a udev rule cannot name this command's path");
	fprintf(rule, "# Written by 'nhd-oled console %s'. Delete this file to undo that.\n"
		"ACTION==\"add|bind\", KERNEL==\"%s\", DRIVER==\"nhd-*\", TEST==\"%s\", \\\n"
		"\tRUN+=\"'%s' console %s --panel %%k",
		on ? "always" : "never", panel->name, program, program, on ? "on" : "off");
	if (vt != UNSET)
		fprintf(rule, " --vt %d", vt);
	if (font)
		fprintf(rule, "\", \\\n\tRUN+=\"" SETFONT " -C /dev/tty%d %s", vt, font);
	fputs("\"\n", rule);
	draft_save(&draft, path);
	free(program);
	free(path);
	free(folder);
}

int run_console(const struct options *options)
{
	enum wish wish = choose("console", "off|on|never|always", options->arguments[0]);
	bool on = wish == ON || wish == ALWAYS, kept = wish == NEVER || wish == ALWAYS;
	struct device_list list = devices_scan();
	const struct device *panel = devices_choose_panel(&list, options->panel);
	int fd = device_open(panel, NODE_FRAMEBUFFER, O_RDWR), status = EXIT_SUCCESS;
	const char *framebuffer = panel->nodes[NODE_FRAMEBUFFER];
	int vt = on ? or_default(options->vt, 1) : options->vt;
	char *font = NULL;

	if (options->fonts.count && !on)
		fail(EXIT_USAGE, "--font goes with 'on' or 'always'");
	if (on) {
		console_switch_on(fd, framebuffer, vt);
	} else if (console_switch_off(fd, framebuffer, &list, vt) &&
		   !console_shown_on(fd, framebuffer)) {
		/* The last text would otherwise stay lit, and burn in. */
		status = run_clear(options);
	}
	if (options->fonts.count)
		font = load_font(options, panel, vt, kept);
	if (kept)
		keep(panel, on, vt, font);
	free(font);
	close(fd);
	devices_free(&list);
	return status;
}
