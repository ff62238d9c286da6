// SPDX-License-Identifier: GPL-2.0-only
/* /dev/fbN rather than DRM, because a DRM client's picture goes when the client does. */

#include <errno.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "screen/screen.h"
#include "system/console.h"

struct framebuffer {
	struct screen screen;
	char *path;
	int fd;
	struct fb_var_screeninfo mode;
	size_t pitch;
	bool awake;
};

/* Left until there is a picture, so that a command that fails changes nothing. */
static void wake(struct framebuffer *framebuffer)
{
	const char *path = framebuffer->path;
	int vt;

	/* This also switches on a panel that no console or program has used yet. */
	if (ioctl(framebuffer->fd, FBIOBLANK, FB_BLANK_UNBLANK))
		fail_errno("cannot switch %s on", path);
	if (ioctl(framebuffer->fd, FBIOPAN_DISPLAY, &framebuffer->mode) && errno == EBUSY)
		fail(EXIT_FAILURE, "another program, such as a desktop, has taken %s through DRM",
		     path);

	vt = console_shown_on(framebuffer->fd, path);
	if (vt) {
		console_show_cursor(vt, false);
		warning("tty%d is on this panel and may draw over the picture; see 'nhd-oled console off'",
			vt);
	}
	framebuffer->awake = true;
}

static void pack_16_bits(const struct fb_var_screeninfo *mode, uint16_t *to, const uint32_t *from)
{
	const struct fb_bitfield *fields[] = { &mode->red, &mode->green, &mode->blue };

	for (size_t x = 0; x < mode->xres; x++) {
		for (int channel = 0; channel < 3; channel++) {
			int top_level = (1 << fields[channel]->length) - 1;

			to[x] |= (channel_of(from[x], channel) * top_level + 0xff / 2) / 0xff <<
				 fields[channel]->offset;
		}
	}
}

static void show(struct screen *screen, const struct canvas *canvas)
{
	struct framebuffer *framebuffer = (struct framebuffer *)screen;
	uint8_t *frame = allocate(canvas->height, framebuffer->pitch);

	for (int y = 0; y < canvas->height; y++) {
		void *row = frame + y * framebuffer->pitch;

		if (framebuffer->mode.bits_per_pixel == 16)
			pack_16_bits(&framebuffer->mode, row, canvas_at(canvas, 0, y));
		else
			memcpy(row, canvas_at(canvas, 0, y), canvas->width * sizeof(uint32_t));
	}
	if (!framebuffer->awake)
		wake(framebuffer);
	/* One write is one update, which keeps a moving picture whole. */
	if (lseek(framebuffer->fd, 0, SEEK_SET) < 0 ||
	    !write_all(framebuffer->fd, frame, canvas->height * framebuffer->pitch))
		fail_errno("cannot write %s", framebuffer->path);
	free(frame);
}

static void close_framebuffer(struct screen *screen)
{
	struct framebuffer *framebuffer = (struct framebuffer *)screen;

	close(framebuffer->fd);
	free(framebuffer->path);
	free(framebuffer);
}

struct screen *framebuffer_screen(const struct device *panel)
{
	struct framebuffer *framebuffer = allocate(1, sizeof(*framebuffer));
	struct fb_var_screeninfo *mode = &framebuffer->mode;
	struct fb_fix_screeninfo fixed;

	framebuffer->fd = device_open(panel, NODE_FRAMEBUFFER, O_RDWR);
	framebuffer->path = formatted("%s", panel->nodes[NODE_FRAMEBUFFER]);
	if (ioctl(framebuffer->fd, FBIOGET_VSCREENINFO, mode) ||
	    ioctl(framebuffer->fd, FBIOGET_FSCREENINFO, &fixed))
		fail_errno("cannot read the mode of %s", framebuffer->path);
	if (mode->bits_per_pixel != 16 && mode->bits_per_pixel != 32)
		fail(EXIT_FAILURE, "%s has %u bits a pixel, not 16 or 32: look for video= in the kernel's command line",
		     framebuffer->path, mode->bits_per_pixel);

	mode->xoffset = 0;
	mode->yoffset = 0;
	framebuffer->pitch = fixed.line_length;
	framebuffer->screen = (struct screen) {
		.canvas = { (int)mode->xres, (int)mode->yres, shape_of_panel(panel).depth },
		.show = show,
		.close = close_framebuffer,
	};
	return &framebuffer->screen;
}
