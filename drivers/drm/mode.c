// SPDX-License-Identifier: GPL-2.0-only

#include <linux/math.h>
#include <linux/math64.h>

#include "mode.h"

/* Totals that are multiples of these make a frame a whole number of thousands of pixels. */
#define NHD_HTOTAL_STEP	40
#define NHD_VTOTAL_STEP	25
/* A client's rate is ignored, so only refuse one that no display could have. */
#define NHD_MAX_SANE_HZ	10000
#define NHD_SCAN_FLAGS	(DRM_MODE_FLAG_3D_MASK | DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_DBLSCAN)

void nhd_mode_init(struct drm_display_mode *mode, const struct nhd_module *module,
		   unsigned int rotation, unsigned int fps)
{
	unsigned int width = module->width, height = module->height, width_mm, height_mm;
	/* Pixels are square, so the diagonal gives both sides; a hundredth of an inch is 254 um. */
	unsigned int pixel_um = module->diagonal * 254 / int_sqrt(width * width + height * height);

	if (rotation % 180)
		swap(width, height);
	width_mm = DIV_ROUND_CLOSEST(width * pixel_um, 1000);
	height_mm = DIV_ROUND_CLOSEST(height * pixel_um, 1000);
	*mode = (struct drm_display_mode){ DRM_MODE_INIT(fps, width, height, width_mm, height_mm) };
	/* The clock is in kHz, and a frame must not outlast the second that DRM waits for one. */
	mode->htotal = roundup(width, NHD_HTOTAL_STEP);
	mode->vtotal = roundup(height, NHD_VTOTAL_STEP);
	mode->clock = fps * mode->htotal * mode->vtotal / 1000;
}

enum drm_mode_status nhd_mode_check(const struct drm_display_mode *own,
				    const struct drm_display_mode *asked)
{
	u64 pixels = mul_u32_u32(asked->htotal, asked->vtotal), hz = asked->clock * 1000ULL;

	if (asked->hdisplay != own->hdisplay || asked->vdisplay != own->vdisplay)
		return MODE_ONE_SIZE;
	if ((asked->flags & NHD_SCAN_FLAGS) || asked->vscan > 1)
		return MODE_BAD;
	if (hz > pixels * NHD_MAX_SANE_HZ)
		return MODE_CLOCK_HIGH;
	return 2 * hz < pixels ? MODE_CLOCK_LOW : MODE_OK;
}

u32 nhd_mode_frame_ns(const struct drm_display_mode *mode)
{
	return div_u64((u64)mode->htotal * mode->vtotal * USEC_PER_SEC, mode->clock);
}
