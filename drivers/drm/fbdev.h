/* SPDX-License-Identifier: GPL-2.0-only */
/* /dev/fbN: the kernel's generic emulation, adjusted. */
#ifndef NHD_FBDEV_H
#define NHD_FBDEV_H

#include <linux/fb.h>

#include <drm/drm_fb_helper.h>

#include "vblank.h"

struct drm_plane_state;

struct nhd_fbdev {
	struct drm_device *drm;
	struct nhd_vblank *vblank;
	ktime_t turn;
	const struct drm_fb_helper_funcs *stock_funcs;
	struct drm_fb_helper_funcs funcs;
	const struct fb_ops *stock_ops;
	struct fb_ops ops;
};

void nhd_fbdev_init(struct nhd_fbdev *fbdev, struct drm_device *drm, struct nhd_vblank *vblank);
/* Call once the DRM device is registered. @bits is 16 or 32. */
int nhd_fbdev_register(struct nhd_fbdev *fbdev, unsigned int bits);
/* Call between drm_dev_enter() and drm_dev_exit(), which keep the helper alive. */
bool nhd_fbdev_owns(const struct nhd_fbdev *fbdev, const struct drm_framebuffer *fb);
bool nhd_fbdev_pace(struct nhd_fbdev *fbdev, struct drm_plane_state *old,
		    struct drm_plane_state *state);

#endif
