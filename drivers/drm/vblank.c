// SPDX-License-Identifier: GPL-2.0-only
/*
 * No module brings out a frame-sync pin, so a timer stands in for the vertical blank. It ticks at
 * whole multiples of the frame time, which lets it stop whenever nobody waits.
 */

#include <linux/math64.h>

#include <drm/drm_managed.h>
#include <drm/drm_vblank.h>

#include "../compat.h"
#include "display.h"

static ktime_t nhd_last_tick(const struct nhd_display *display)
{
	return div_u64(ktime_get_ns(), display->frame_ns) * display->frame_ns;
}

static void nhd_arm_next_tick(struct nhd_display *display)
{
	hrtimer_start(&display->vblank_timer, nhd_last_tick(display) + display->frame_ns,
		      HRTIMER_MODE_ABS);
}

static enum hrtimer_restart nhd_tick(struct hrtimer *timer)
{
	struct nhd_display *display = container_of(timer, struct nhd_display, vblank_timer);

	drm_crtc_handle_vblank(&display->crtc);
	if (READ_ONCE(display->vblank_enabled))
		nhd_arm_next_tick(display);
	return HRTIMER_NORESTART;
}

int nhd_vblank_enable(struct drm_crtc *crtc)
{
	struct nhd_display *display = nhd_display_of_drm(crtc->dev);

	WRITE_ONCE(display->vblank_enabled, true);
	nhd_arm_next_tick(display);
	return 0;
}

/* This holds locks that the tick takes, so it cannot wait for one. A last tick is ignored. */
void nhd_vblank_disable(struct drm_crtc *crtc)
{
	WRITE_ONCE(nhd_display_of_drm(crtc->dev)->vblank_enabled, false);
}

bool nhd_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq)
{
	*time = nhd_last_tick(nhd_display_of_drm(crtc->dev));
	*max_error = 0;
	return true;
}

static void nhd_vblank_release(struct drm_device *drm, void *unused)
{
	hrtimer_cancel(&nhd_display_of_drm(drm)->vblank_timer);
}

int nhd_vblank_init(struct nhd_display *display)
{
	hrtimer_setup(&display->vblank_timer, nhd_tick, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	display->drm.vblank_disable_immediate = true;
	return drm_vblank_init(&display->drm, 1) ?:
	       drmm_add_action_or_reset(&display->drm, nhd_vblank_release, NULL);
}
