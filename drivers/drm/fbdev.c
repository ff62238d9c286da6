// SPDX-License-Identifier: GPL-2.0-only
/* The only code that looks inside the generic fbdev emulation. */

#include <linux/delay.h>

#include <drm/drm_atomic.h>
#include <drm/drm_client.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_print.h>

#include "../compat.h"
#include "fbdev.h"

/* fbcon reports damage a few characters at a time, and half a scroll is not a scroll. */
#define NHD_SETTLE_NS (2 * NSEC_PER_MSEC)

/* The helper reports a write() that is inside one row, and reaches its end, as ending at x = 0. */
static int nhd_fbdev_dirty(struct drm_fb_helper *helper, struct drm_clip_rect *clip)
{
	const struct nhd_fbdev *fbdev = container_of(helper->funcs, struct nhd_fbdev, funcs);

	if (clip->y1 < clip->y2 && clip->x2 <= clip->x1)
		clip->x2 = helper->fb->width;
	return fbdev->stock_funcs->fb_dirty(helper, clip);
}

/* The helper's wait gives up after 100 ms on 6.12, which is less than a slow frame. */
static int nhd_fbdev_ioctl(struct fb_info *info, unsigned int command, unsigned long argument)
{
	const struct nhd_fbdev *fbdev = container_of(info->fbops, struct nhd_fbdev, ops);

	if (command == FBIO_WAITFORVSYNC)
		return nhd_vblank_wait(fbdev->vblank);
	return fbdev->stock_ops->fb_ioctl(info, command, argument);
}

void nhd_fbdev_init(struct nhd_fbdev *fbdev, struct drm_device *drm, struct nhd_vblank *vblank)
{
	fbdev->drm = drm;
	fbdev->vblank = vblank;
}

int nhd_fbdev_register(struct nhd_fbdev *fbdev, unsigned int bits)
{
	struct drm_fb_helper *helper;
	int err;

	drm_client_setup_with_color_mode(fbdev->drm, bits);
	helper = fbdev->drm->fb_helper;
	if (!helper || !helper->fb || !helper->info)
		return 0;
	err = nhd_protect_fbdev_pages(helper->fb->obj[0]);
	if (err)
		return err;

	fbdev->stock_funcs = helper->funcs;
	fbdev->funcs = *helper->funcs;
	fbdev->funcs.fb_dirty = nhd_fbdev_dirty;
	/* The helper's worker may be running already. */
	smp_store_release(&helper->funcs, &fbdev->funcs);

	fbdev->stock_ops = helper->info->fbops;
	fbdev->ops = *helper->info->fbops;
	fbdev->ops.fb_ioctl = nhd_fbdev_ioctl;
	fbdev->ops.fb_compat_ioctl = nhd_fbdev_ioctl;
	/* A program may have opened the device already. */
	smp_store_release(&helper->info->fbops, &fbdev->ops);

#ifdef CONFIG_FB_DEFERRED_IO
	/*
	 * Writes through mmap are collected for 50 ms by default. Half a frame leaves room for the
	 * timer's rounding; nhd_fbdev_pace() then sets the pace.
	 */
	helper->fbdefio.delay = max(fbdev->vblank->frame_ns / 2 / (u32)TICK_NSEC, 1U);
#endif

	/* Only fbcon sets a mode by itself, so beside HDMI /dev/fbN would show nothing. */
	err = drm_client_modeset_commit(&helper->client);
	if (err && err != -EBUSY)
		drm_warn(fbdev->drm, "cannot set the mode for fbdev: %pe\n", ERR_PTR(err));
	return 0;
}

bool nhd_fbdev_owns(const struct nhd_fbdev *fbdev, const struct drm_framebuffer *fb)
{
	return fbdev->drm->fb_helper && fbdev->drm->fb_helper->fb == fb;
}

/*
 * Nobody waits for fbdev's events, so its commits wait for their turn before they read the buffer,
 * not after. They show newer pixels that way, and a lone update does not wait at all. Returns
 * whether the commit is fbdev's.
 */
bool nhd_fbdev_pace(struct nhd_fbdev *fbdev, struct drm_plane_state *old,
		    struct drm_plane_state *state)
{
	ktime_t now = ktime_get(), turn = max(fbdev->turn, now);
	struct drm_rect damage;
	bool owned;
	int index;

	if (!state || !drm_dev_enter(fbdev->drm, &index))
		return false;
	owned = nhd_fbdev_owns(fbdev, state->fb);
	drm_dev_exit(index);
	if (!owned || !drm_atomic_helper_damage_merged(old, state, &damage))
		return owned;

	if (drm_rect_width(&damage) < state->crtc_w || drm_rect_height(&damage) < state->crtc_h)
		turn = max(turn, ktime_add_ns(now, NHD_SETTLE_NS));
	fbdev->turn = ktime_add_ns(turn, fbdev->vblank->frame_ns);
	if (turn > now) {
		unsigned long wait_us = ktime_us_delta(turn, now);

		usleep_range(wait_us, wait_us + 200);
	}
	return true;
}
