// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <string.h>

#include "commands.h"
#include "screen/shape.h"
#include "util/json.h"

struct summary {
	char bus[ATTRIBUTE_SIZE];
	char status[ATTRIBUTE_SIZE];
	struct canvas shape;
};

static const char *const depth_names[] = {
	[DEPTH_MONO] = "mono",
	[DEPTH_GREY] = "grey",
	[DEPTH_COLOUR] = "colour",
	[DEPTH_CHARACTERS] = "characters",
};

static struct summary summarise(const struct device *device)
{
	struct summary summary = { .bus = "spi", .status = "ok" };

	if (!device_is_rom(device)) {
		summary.shape = shape_of_panel(device);
		read_attribute(summary.bus, "%s/bus", device->directory);
		read_attribute(summary.status, "%s/status", device->directory);
	}
	if (!device_is_running(device))
		snprintf(summary.status, sizeof(summary.status), "no-driver");
	return summary;
}

static void print_row(const struct device *device)
{
	struct summary summary = summarise(device);
	char shows[48] = "fonts";

	if (!device_is_rom(device))
		snprintf(shows, sizeof(shows), "%dx%d %s", summary.shape.width,
			 summary.shape.height, depth_names[summary.shape.depth]);
	printf("%-10s %-19s %-9s %-15s %-9s", device->name, device->part,
	       *summary.bus ? summary.bus : "-", shows, summary.status);
	for (enum node node = 0; node < NODE_BACKLIGHT; node++)
		if (device->nodes[node])
			printf(" %s", device->nodes[node]);
	putchar('\n');
}

static void print_object(const struct device *device)
{
	struct summary summary = summarise(device);

	print_member("    {", "name", device->name);
	print_member(", ", "part", device->part);
	print_member(", ", "bus", summary.bus);
	print_member(", ", "status", summary.status);
	if (device_is_rom(device)) {
		print_member(", ", "font", device->nodes[NODE_FONT]);
	} else {
		printf(", \"width\": %d, \"height\": %d", summary.shape.width,
		       summary.shape.height);
		print_member(", ", "shows", depth_names[summary.shape.depth]);
		print_member(", ", "card", device->nodes[NODE_CARD]);
		print_member(", ", "framebuffer", device->nodes[NODE_FRAMEBUFFER]);
		print_member(", ", "characters", device->nodes[NODE_CHARACTERS]);
		print_member(", ", "backlight", device->nodes[NODE_BACKLIGHT]);
	}
	putchar('}');
}

static void print_array(const struct device_list *list, const char *key, bool roms)
{
	bool any = false;

	printf("  \"%s\": [", key);
	for (size_t i = 0; i < list->count; i++) {
		if (device_is_rom(&list->devices[i]) != roms)
			continue;
		puts(any ? "," : "");
		print_object(&list->devices[i]);
		any = true;
	}
	fputs(any ? "\n  ]" : "]", stdout);
}

int run_list(const struct options *options)
{
	struct device_list list = devices_scan();

	if (options->json) {
		puts("{");
		print_array(&list, "panels", false);
		puts(",");
		print_array(&list, "font_roms", true);
		puts("\n}");
	} else if (list.count) {
		printf("%-10s %-19s %-9s %-15s %-9s %s\n", "NAME", "PART", "BUS", "SHOWS", "STATUS",
		       "DEVICES");
		for (size_t i = 0; i < list.count; i++)
			print_row(&list.devices[i]);
	} else {
		fail(EXIT_NO_DEVICE, "there are no panels; 'nhd-oled doctor' says why");
	}
	devices_free(&list);
	return EXIT_SUCCESS;
}
