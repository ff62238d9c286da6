// SPDX-License-Identifier: GPL-2.0-only
/* Runs a program with tools/python on its PYTHONPATH, which leads luma.oled to the panels. */

#include <libgen.h>
#include <stdlib.h>
#include <string.h>

#include "commands.h"
#include "system/devices.h"
#include "system/python.h"
#include "system/run.h"

static char *find_python_folder(void)
{
	/* From the command's own folder: where it is installed, and where it is built. */
	static const char *const places[] = { "../share/nhd-oled/python", "../../tools/python" };
	char *program = resolve_path("/proc/self/exe");
	const char *home;

	if (!program)
		fail_errno("cannot read /proc/self/exe");
	home = dirname(program);
	for (size_t i = 0; i < ARRAY_SIZE(places); i++) {
		char *folder = resolve_path("%s/%s", home, places[i]);

		if (folder && strchr(folder, ':'))
			fail(EXIT_FAILURE, "PYTHONPATH cannot hold the colon in %s", folder);
		if (folder) {
			free(program);
			return folder;
		}
	}
	fail(EXIT_FAILURE, "%s/%s is missing; install nhd-oled again", home, places[0]);
}

static void set_variable(const char *name, const char *value)
{
	if (setenv(name, value, 1))
		fail_errno("cannot set %s", name);
}

static void extend_python_path(void)
{
	const char *earlier = getenv("PYTHONPATH") ?: "";
	char *folder = find_python_folder();
	char *path = formatted("%s/startup:%s%s%s", folder, folder, *earlier ? ":" : "", earlier);

	set_variable("PYTHONPATH", path);
	free(path);
	free(folder);
}

static void choose_panel(const char *wanted)
{
	struct device_list list = devices_scan();
	const struct device *panel = devices_choose_panel(&list, wanted);

	if (!panel->nodes[NODE_FRAMEBUFFER])
		fail(EXIT_NO_DEVICE, "%s (%s) is not a graphic panel", panel->name, panel->part);
	set_variable("NHD_OLED_PANEL", panel->name);
	devices_free(&list);
}

int run_luma(const struct options *options)
{
	char **words = options->arguments;

	if (!strcmp(basename(words[0]), "sudo"))
		fail(EXIT_USAGE, "sudo drops PYTHONPATH; put it first: sudo nhd-oled luma ...");
	if (options->panel)
		choose_panel(options->panel);
	words = python_heed_path(words);
	extend_python_path();
	run_instead(words);
}
