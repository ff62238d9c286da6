/* SPDX-License-Identifier: GPL-2.0-only */
/* The timer that stands in for a vertical blank. */
#ifndef NHD_VBLANK_H
#define NHD_VBLANK_H

#include <linux/hrtimer.h>

struct drm_crtc;

struct nhd_vblank {
	struct drm_crtc *crtc;
	struct hrtimer timer;
	u32 frame_ns;
	bool enabled;
};

int nhd_vblank_init(struct nhd_vblank *vblank, struct drm_crtc *crtc, u32 frame_ns);
void nhd_vblank_enable(struct nhd_vblank *vblank);
void nhd_vblank_disable(struct nhd_vblank *vblank);
/* Sleeps until the next tick, or returns at once if the display is off. */
int nhd_vblank_wait(struct nhd_vblank *vblank);
ktime_t nhd_vblank_last_tick(const struct nhd_vblank *vblank);

#endif
