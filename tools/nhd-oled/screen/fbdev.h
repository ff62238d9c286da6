/* SPDX-License-Identifier: GPL-2.0-only */
/* /dev/fbN rather than DRM, because a DRM client's picture goes when the client does. */
#ifndef SCREEN_FBDEV_H
#define SCREEN_FBDEV_H

#include <linux/fb.h>

#include "screen/area.h"
#include "system/devices.h"

struct fbdev {
	char *path;
	int fd;
	struct fb_var_screeninfo mode;
	size_t pitch;
};

struct fbdev fbdev_open(const struct device *panel);
void fbdev_switch_on(const struct fbdev *fbdev);
/* These take whole rows of the part that shows. The caller frees what is read. */
uint8_t *fbdev_read(const struct fbdev *fbdev, int top, int rows);
bool fbdev_write(const struct fbdev *fbdev, int top, int rows, const uint8_t *bytes);
/* Writes XRGB8888 @pixels, and leaves all around them. */
void fbdev_draw(const struct fbdev *fbdev, struct area area, const uint32_t *pixels);
void fbdev_close(struct fbdev *fbdev);

#endif
