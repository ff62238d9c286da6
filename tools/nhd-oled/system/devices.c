// SPDX-License-Identifier: GPL-2.0-only

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>

#include "system/devices.h"
#include "system/parts.h"

static const struct {
	const char *in_device;
	const char *parent;
	const char *name;
} node_kinds[NODE_KINDS] = {
	[NODE_CARD] = { "drm/card*", "/dev/dri", "DRM device" },
	[NODE_FRAMEBUFFER] = { "graphics/fb*", "/dev", "framebuffer" },
	[NODE_CHARACTERS] = { "misc/charoled*", "/dev", "character device" },
	[NODE_FONT] = { "misc/multifont*", "/dev", "font device" },
	[NODE_BACKLIGHT] = { "backlight/*", "/sys/class/backlight", "backlight" },
};

/* Also the kernel module's name. NULL if the part is none of ours. */
const char *driver_for_part(const char *part)
{
	const struct family *family;

	if (!strcmp(part, ROM_PART))
		return ROM_DRIVER;
	return part_named(part, &family) ? family->name : NULL;
}

/* Allocated, or NULL. */
char *bound_driver(const char *directory)
{
	char *path = resolve_path("%s/driver", directory);

	if (path)
		memmove(path, basename(path), strlen(basename(path)) + 1);
	return path;
}

static char *find_node(const struct device *device, enum node node)
{
	glob_t found = find_paths("%s/%s", device->directory, node_kinds[node].in_device);
	char *path = NULL;

	if (found.gl_pathc)
		path = formatted("%s%s/%s", system_root(), node_kinds[node].parent,
				 basename(found.gl_pathv[0]));
	globfree(&found);
	return path;
}

/* A panel's driver says. A font ROM, or a panel with no driver, has only the name that made it. */
static bool read_part(char part[static ATTRIBUTE_SIZE], const char *directory)
{
	static const char *const sources[][2] = {
		{ "part", "" }, { "of_node/compatible", VENDOR_PREFIX },
		{ "modalias", "spi:" }, { "modalias", "i2c:" },
	};
	char text[ATTRIBUTE_SIZE];

	for (size_t i = 0; i < ARRAY_SIZE(sources); i++) {
		if (read_attribute(text, "%s/%s", directory, sources[i][0]) &&
		    starts_with(text, sources[i][1])) {
			snprintf(part, ATTRIBUTE_SIZE, "%s", text + strlen(sources[i][1]));
			return true;
		}
	}
	return false;
}

static void add_if_ours(struct device_list *list, const char *directory)
{
	char part[ATTRIBUTE_SIZE];
	struct device device = { };

	if (!read_part(part, directory) || !driver_for_part(part))
		return;

	device.directory = formatted("%s", directory);
	device.name = basename(device.directory);
	device.part = formatted("%s", part);
	device.driver = bound_driver(directory);
	for (enum node node = 0; node < NODE_KINDS; node++)
		device.nodes[node] = find_node(&device, node);
	list->devices = make_room(list->devices, list->count, sizeof(device));
	list->devices[list->count++] = device;
}

struct device_list devices_scan(void)
{
	glob_t found = find_paths("%s/sys/bus/{spi,i2c,platform}/devices/*", system_root());
	struct device_list list = { };

	for (size_t i = 0; i < found.gl_pathc; i++)
		add_if_ours(&list, found.gl_pathv[i]);
	globfree(&found);
	return list;
}

void devices_free(struct device_list *list)
{
	for (size_t i = 0; i < list->count; i++) {
		struct device *device = &list->devices[i];

		for (enum node node = 0; node < NODE_KINDS; node++)
			free(device->nodes[node]);
		free(device->driver);
		free(device->part);
		free(device->directory);
	}
	free(list->devices);
}

bool device_is_rom(const struct device *device)
{
	return !strcmp(device->part, ROM_PART);
}

/* Bound to our driver. */
bool device_is_running(const struct device *device)
{
	return device->driver && !strcmp(device->driver, driver_for_part(device->part));
}

static bool is_same_file(const char *one, const char *other)
{
	char *first = realpath(one, NULL), *second = realpath(other, NULL);
	bool same = first && second && !strcmp(first, second);

	free(first);
	free(second);
	return same;
}

static bool is_called(const struct device *device, const char *wanted)
{
	const struct family *family;
	const struct part *part;

	if (!strcmp(device->name, wanted))
		return true;
	for (enum node node = 0; node < NODE_KINDS; node++) {
		const char *path = device->nodes[node];

		if (path && (!strcmp(basename(path), wanted) || is_same_file(path, wanted)))
			return true;
	}
	part = part_find(wanted, &family);
	return part && !strcmp(part->number, device->part);
}

/* @wanted may be NULL if there is only one. */
const struct device *devices_choose_panel(const struct device_list *list, const char *wanted)
{
	const struct device *chosen = NULL;
	char choices[512] = "";
	int matches = 0;

	for (size_t i = 0; i < list->count; i++) {
		const struct device *device = &list->devices[i];
		size_t length = strlen(choices);

		if (device_is_rom(device) || !device_is_running(device))
			continue;
		snprintf(choices + length, sizeof(choices) - length, "%s%s (%s)",
			 length ? ", " : "", device->name, device->part);
		if (!wanted || is_called(device, wanted)) {
			chosen = device;
			matches++;
		}
	}

	if (!*choices)
		fail(EXIT_NO_DEVICE, "no panel is running; 'nhd-oled doctor' says why");
	if (!chosen)
		fail(EXIT_NO_DEVICE, "no panel '%s' is running; choose from %s", wanted, choices);
	if (matches > 1)
		fail(EXIT_USAGE, "there are several panels; give --panel one of %s", choices);
	return chosen;
}

int device_open(const struct device *device, enum node node, int flags)
{
	int fd;

	if (!device->nodes[node])
		fail(EXIT_NO_DEVICE, "%s (%s) has no %s", device->name, device->part,
		     node_kinds[node].name);
	fd = open(device->nodes[node], flags);
	if (fd < 0)
		fail_errno("cannot open %s", device->nodes[node]);
	return fd;
}
