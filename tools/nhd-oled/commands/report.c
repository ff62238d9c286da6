// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <unistd.h>

#include "commands.h"
#include "system/devices.h"
#include "system/script.h"

int run_report(const struct options *options)
{
	struct device_list list = devices_scan();
	const char *panel = options->panel ? devices_choose_panel(&list, options->panel)->name : "";
	char *script = script_find("report"), *program = resolve_path("/proc/self/exe");

	/* In our place, so that Ctrl-C is the script's to handle. */
	if (script)
		execl(script, script, program, options->output ?: "nhd-oled-report.txt", panel, NULL);
	fail(EXIT_FAILURE, "cannot make a report: " SCRIPTS_MISSING);
}
