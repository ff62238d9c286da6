// SPDX-License-Identifier: GPL-2.0-only
/* A graphic panel, through its driver. */

#include <stdlib.h>

#include "screen/fbdev.h"
#include "screen/screen.h"
#include "system/console.h"

struct framebuffer {
	struct screen screen;
	struct fbdev fbdev;
	bool awake;
};

static void show(struct screen *screen, const struct canvas *canvas)
{
	struct framebuffer *framebuffer = (struct framebuffer *)screen;

	/* Left until there is a picture, so that a command that fails changes nothing. */
	if (!framebuffer->awake) {
		fbdev_switch_on(&framebuffer->fbdev);
		/* It may have blanked the panel in its last moment. */
		if (console_make_way(framebuffer->fbdev.fd, framebuffer->fbdev.path))
			fbdev_switch_on(&framebuffer->fbdev);
	}
	framebuffer->awake = true;
	fbdev_draw(&framebuffer->fbdev, screen->area, canvas->pixels);
}

static void close_framebuffer(struct screen *screen)
{
	fbdev_close(&((struct framebuffer *)screen)->fbdev);
	free(screen);
}

struct screen *framebuffer_screen(const struct device *panel)
{
	struct framebuffer *framebuffer = allocate(1, sizeof(*framebuffer));
	struct fb_var_screeninfo *mode = &framebuffer->fbdev.mode;

	framebuffer->fbdev = fbdev_open(panel);
	mode->xoffset = 0;
	mode->yoffset = 0;
	framebuffer->screen = (struct screen) {
		.canvas = { (int)mode->xres, (int)mode->yres, shape_of_panel(panel).depth },
		.path = framebuffer->fbdev.path,
		.fd = framebuffer->fbdev.fd,
		.show = show,
		.close = close_framebuffer,
	};
	return &framebuffer->screen;
}
