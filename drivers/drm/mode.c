// SPDX-License-Identifier: GPL-2.0-only

#include <linux/math.h>
#include <linux/math64.h>

#include "mode.h"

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
	mode->clock = DIV_ROUND_CLOSEST(fps * width * height, 1000);
}

u32 nhd_mode_frame_ns(const struct drm_display_mode *mode)
{
	return div_u64((u64)mode->htotal * mode->vtotal * USEC_PER_SEC, mode->clock);
}
