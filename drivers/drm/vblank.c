// SPDX-License-Identifier: GPL-2.0-only
/*
 * No module brings out a frame-sync pin, so a timer stands in for the vertical blank. It ticks at
 * whole multiples of the frame time, which lets it stop whenever nobody waits.
 */

#include <linux/math64.h>

#include <drm/drm_crtc.h>
#include <drm/drm_managed.h>
#include <drm/drm_vblank.h>

#include "../compat.h"
#include "vblank.h"

ktime_t nhd_vblank_last_tick(const struct nhd_vblank *vblank)
{
	return div_u64(ktime_get_ns(), vblank->frame_ns) * vblank->frame_ns;
}

static void nhd_arm_next_tick(struct nhd_vblank *vblank)
{
	hrtimer_start(&vblank->timer, nhd_vblank_last_tick(vblank) + vblank->frame_ns,
		      HRTIMER_MODE_ABS);
}

static enum hrtimer_restart nhd_tick(struct hrtimer *timer)
{
	struct nhd_vblank *vblank = container_of(timer, struct nhd_vblank, timer);

	drm_crtc_handle_vblank(vblank->crtc);
	if (READ_ONCE(vblank->enabled))
		nhd_arm_next_tick(vblank);
	return HRTIMER_NORESTART;
}

void nhd_vblank_enable(struct nhd_vblank *vblank)
{
	WRITE_ONCE(vblank->enabled, true);
	nhd_arm_next_tick(vblank);
}

/* The caller holds locks that the tick takes, so it cannot wait for one. A last tick is ignored. */
void nhd_vblank_disable(struct nhd_vblank *vblank)
{
	WRITE_ONCE(vblank->enabled, false);
}

int nhd_vblank_wait(struct nhd_vblank *vblank)
{
	struct drm_crtc *crtc = vblank->crtc;
	u64 last;
	int err;

	if (drm_crtc_vblank_get(crtc))
		return 0;
	last = drm_crtc_vblank_count(crtc);
	/* Switching the display off also wakes this queue. */
	err = wait_event_interruptible(*drm_crtc_vblank_waitqueue(crtc),
				       drm_crtc_vblank_count(crtc) != last ||
				       !READ_ONCE(vblank->enabled));
	drm_crtc_vblank_put(crtc);
	return err;
}

static void nhd_vblank_release(struct drm_device *drm, void *timer)
{
	hrtimer_cancel(timer);
}

int nhd_vblank_init(struct nhd_vblank *vblank, struct drm_crtc *crtc, u32 frame_ns)
{
	vblank->crtc = crtc;
	vblank->frame_ns = frame_ns;
	hrtimer_setup(&vblank->timer, nhd_tick, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	crtc->dev->vblank_disable_immediate = true;
	return drm_vblank_init(crtc->dev, 1) ?:
	       drmm_add_action_or_reset(crtc->dev, nhd_vblank_release, &vblank->timer);
}
