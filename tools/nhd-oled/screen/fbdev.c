// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "screen/canvas.h"
#include "screen/fbdev.h"

struct fbdev fbdev_open(const struct device *panel)
{
	struct fbdev fbdev = { .fd = device_open(panel, NODE_FRAMEBUFFER, O_RDWR) };
	struct fb_fix_screeninfo fixed;

	fbdev.path = formatted("%s", panel->nodes[NODE_FRAMEBUFFER]);
	if (ioctl(fbdev.fd, FBIOGET_VSCREENINFO, &fbdev.mode) ||
	    ioctl(fbdev.fd, FBIOGET_FSCREENINFO, &fixed))
		fail_errno("cannot read the mode of %s", fbdev.path);
	if (fbdev.mode.bits_per_pixel != 16 && fbdev.mode.bits_per_pixel != 32)
		fail(EXIT_FAILURE, "%s has %u bits a pixel, not 16 or 32: look for video= in the kernel's command line",
		     fbdev.path, fbdev.mode.bits_per_pixel);
	fbdev.pitch = fixed.line_length;
	return fbdev;
}

/* Even a panel that no console or program has used yet. Also pans it to where the mode says. */
void fbdev_switch_on(const struct fbdev *fbdev)
{
	struct fb_var_screeninfo mode = fbdev->mode;

	if (ioctl(fbdev->fd, FBIOBLANK, FB_BLANK_UNBLANK))
		fail_errno("cannot switch %s on", fbdev->path);
	if (ioctl(fbdev->fd, FBIOPAN_DISPLAY, &mode) && errno == EBUSY)
		fail(EXIT_FAILURE, "another program, such as a desktop, has taken %s through DRM",
		     fbdev->path);
}

static off_t offset_of_row(const struct fbdev *fbdev, int row)
{
	return (off_t)((fbdev->mode.yoffset + row) * fbdev->pitch);
}

uint8_t *fbdev_read(const struct fbdev *fbdev, int top, int rows)
{
	uint8_t *bytes = allocate(rows, fbdev->pitch);

	if (pread(fbdev->fd, bytes, rows * fbdev->pitch, offset_of_row(fbdev, top)) < 0)
		fail_errno("cannot read %s", fbdev->path);
	return bytes;
}

/* One write is one update, which keeps a moving picture whole. */
bool fbdev_write(const struct fbdev *fbdev, int top, int rows, const uint8_t *bytes)
{
	return lseek(fbdev->fd, offset_of_row(fbdev, top), SEEK_SET) >= 0 &&
	       write_all(fbdev->fd, bytes, rows * fbdev->pitch);
}

/* Drops the low bits, as the driver does with 32. */
static uint16_t in_16_bits(const struct fb_var_screeninfo *mode, uint32_t pixel)
{
	return channel_of(pixel, 0) >> (8 - mode->red.length) << mode->red.offset |
	       channel_of(pixel, 1) >> (8 - mode->green.length) << mode->green.offset |
	       channel_of(pixel, 2) >> (8 - mode->blue.length) << mode->blue.offset;
}

void fbdev_draw(const struct fbdev *fbdev, struct area area, const uint32_t *pixels)
{
	uint8_t *rows = area.width < fbdev->mode.xres ? fbdev_read(fbdev, area.top, area.height) :
							allocate(area.height, fbdev->pitch);

	for (int y = 0; y < area.height; y++, pixels += area.width) {
		void *to = rows + y * fbdev->pitch + area.left * fbdev->mode.bits_per_pixel / 8;

		if (fbdev->mode.bits_per_pixel == 32)
			memcpy(to, pixels, area.width * sizeof(*pixels));
		else
			for (int x = 0; x < area.width; x++)
				((uint16_t *)to)[x] = in_16_bits(&fbdev->mode, pixels[x]);
	}
	if (!fbdev_write(fbdev, area.top, area.height, rows))
		fail_errno("cannot write %s", fbdev->path);
	free(rows);
}

void fbdev_close(struct fbdev *fbdev)
{
	close(fbdev->fd);
	free(fbdev->path);
}
