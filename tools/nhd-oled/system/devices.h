/* SPDX-License-Identifier: GPL-2.0-only */
/* Our panels and font ROMs, as sysfs has them, whether or not a driver has taken them. */
#ifndef SYSTEM_DEVICES_H
#define SYSTEM_DEVICES_H

#include "system/sysfs.h"

#define VENDOR_PREFIX	"newhaven,"
#define ROM_PART	"multi-font"
#define ROM_DRIVER	"nhd-multifont"

enum node { NODE_CARD, NODE_FRAMEBUFFER, NODE_CHARACTERS, NODE_FONT, NODE_BACKLIGHT, NODE_KINDS };

struct device {
	char *directory;
	/* Within @directory, such as spi0.0. */
	const char *name;
	char *part;
	/* NULL if it has none. */
	char *driver;
	/* Device nodes, and the backlight's directory; NULL for those that it lacks. */
	char *nodes[NODE_KINDS];
};

struct device_list {
	struct device *devices;
	size_t count;
};

const char *driver_for_part(const char *part);
char *bound_driver(const char *directory);
struct device_list devices_scan(void);
void devices_free(struct device_list *list);
const struct device *devices_choose_panel(const struct device_list *list, const char *wanted);
bool device_is_rom(const struct device *device);
bool device_is_running(const struct device *device);
int device_open(const struct device *device, enum node node, int flags);

#endif
