// SPDX-License-Identifier: GPL-2.0-only
/* The only code that looks inside the generic fbdev emulation. */

#include <drm/drm_client.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_print.h>

#include "../compat.h"
#include "display.h"

int nhd_fbdev_setup(struct nhd_display *display)
{
	struct drm_fb_helper *helper;
	int err;

	drm_client_setup(&display->drm, NULL);
	helper = display->drm.fb_helper;
	if (!helper || !helper->fb)
		return 0;
	err = nhd_protect_fbdev_pages(helper->fb->obj[0]);
	if (err)
		return err;

#ifdef CONFIG_FB_DEFERRED_IO
	/*
	 * Writes through mmap are collected for 50 ms by default. Half a frame leaves room for the
	 * timer's rounding; the frame clock then sets the pace.
	 */
	helper->fbdefio.delay = max(HZ / (2 * display->fps), 1U);
#endif

	/* Only fbcon sets a mode by itself, so beside HDMI a write to /dev/fbN would show nothing. */
	err = drm_client_modeset_commit(&helper->client);
	if (err && err != -EBUSY)
		drm_warn(&display->drm, "cannot set the mode for fbdev: %pe\n", ERR_PTR(err));
	return 0;
}

/* Call between drm_dev_enter() and drm_dev_exit(), which keep the helper alive. */
bool nhd_fbdev_owns(struct nhd_display *display, const struct drm_framebuffer *fb)
{
	return display->drm.fb_helper && display->drm.fb_helper->fb == fb;
}
