// SPDX-License-Identifier: GPL-2.0-only
/* Measures a real panel, and prints that with what a report needs to know of the machine. */

#include <stdlib.h>
#include <sys/utsname.h>

#include "bench/measure.h"
#include "commands.h"
#include "util/json.h"

#define NS_PER_MICROSECOND 1000.0

struct setting {
	const struct device *panel;
	char bus[ATTRIBUTE_SIZE];
	char board[ATTRIBUTE_SIZE];
	/* It decides whether a Pi's SPI clock slows down. */
	char governor[ATTRIBUTE_SIZE];
	struct utsname kernel;
};

static void print_text(const struct setting *setting, const struct measurement *result)
{
	printf("Panel:    %s, %s on %s\n", setting->panel->name, setting->panel->part, setting->bus);
	printf("Board:    %s\n", *setting->board ? setting->board : "unknown");
	printf("Kernel:   %s %s, CPU governor %s\n", setting->kernel.release,
	       setting->kernel.machine, *setting->governor ? setting->governor : "none");
	printf("Version:  %s\n", VERSION);
	printf("Prices:   %.2f us a byte and %.1f us a message, %s\n",
	       (double)result->byte_ns / NS_PER_MICROSECOND,
	       (double)result->message_ns / NS_PER_MICROSECOND,
	       result->fixed ? "fixed and not measured" : "learned");
	printf("Timed:    %.1f us for a short message\n",
	       (double)result->timed_message_ns / NS_PER_MICROSECOND);
	printf("Errors:   %ld\n\n", result->bus_errors);
	printf("%-9s %9s %12s %15s\n", "SCENE", "FRAMES/S", "BYTES/FRAME", "MESSAGES/FRAME");
	for (const struct scene_result *at = result->scenes;
	     at < result->scenes + result->scene_count; at++)
		printf("%-9s %9.1f %12.0f %15.1f\n", at->name, at->frames_per_second, at->bytes,
		       at->messages);
}

static void print_json(const struct setting *setting, const struct measurement *result)
{
	print_member("{\n  ", "name", setting->panel->name);
	print_member(", ", "part", setting->panel->part);
	print_member(", ", "bus", setting->bus);
	print_member(",\n  ", "board", setting->board);
	print_member(",\n  ", "kernel", setting->kernel.release);
	print_member(", ", "machine", setting->kernel.machine);
	print_member(", ", "governor", setting->governor);
	print_member(", ", "version", VERSION);
	printf(",\n  \"prices\": {\"byte_ns\": %ld, \"message_ns\": %ld, \"fixed\": %s},\n",
	       result->byte_ns, result->message_ns, result->fixed ? "true" : "false");
	printf("  \"timed_message_ns\": %ld,\n", result->timed_message_ns);
	printf("  \"bus_errors\": %ld,\n  \"scenes\": [", result->bus_errors);
	for (int i = 0; i < result->scene_count; i++) {
		const struct scene_result *scene = &result->scenes[i];

		print_member(i ? ",\n    {" : "\n    {", "name", scene->name);
		printf(", \"frames_per_second\": %.1f, \"bytes\": %.0f, \"messages\": %.1f}",
		       scene->frames_per_second, scene->bytes, scene->messages);
	}
	puts("\n  ]\n}");
}

int run_bench(const struct options *options)
{
	struct device_list list = devices_scan();
	struct setting setting = { devices_choose_panel(&list, options->panel) };
	struct measurement result = measure_panel(setting.panel);

	read_attribute(setting.bus, "%s/bus", setting.panel->directory);
	read_attribute(setting.board, "%s/sys/firmware/devicetree/base/model", system_root());
	read_attribute(setting.governor, "%s/sys/devices/system/cpu/cpu0/cpufreq/scaling_governor",
		       system_root());
	uname(&setting.kernel);
	if (options->json)
		print_json(&setting, &result);
	else
		print_text(&setting, &result);
	devices_free(&list);
	return EXIT_SUCCESS;
}
