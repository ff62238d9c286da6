/* SPDX-License-Identifier: GPL-2.0-only */
/* /dev/fbN: the kernel's generic emulation, adjusted. */
#ifndef NHD_FBDEV_H
#define NHD_FBDEV_H

#include <drm/drm_fb_helper.h>

struct drm_plane_state;

struct nhd_fbdev {
	struct drm_device *drm;
	u32 frame_ns;
	ktime_t turn;
	const struct drm_fb_helper_funcs *stock_funcs;
	struct drm_fb_helper_funcs funcs;
};

void nhd_fbdev_init(struct nhd_fbdev *fbdev, struct drm_device *drm, u32 frame_ns);
/* Call once the DRM device is registered. */
int nhd_fbdev_register(struct nhd_fbdev *fbdev);
/* Call between drm_dev_enter() and drm_dev_exit(), which keep the helper alive. */
bool nhd_fbdev_owns(const struct nhd_fbdev *fbdev, const struct drm_framebuffer *fb);
bool nhd_fbdev_pace(struct nhd_fbdev *fbdev, struct drm_plane_state *old,
		    struct drm_plane_state *state);

#endif
