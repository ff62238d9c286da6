/* SPDX-License-Identifier: GPL-2.0-only */
/* A panel's one display mode. */
#ifndef NHD_MODE_H
#define NHD_MODE_H

#include <drm/drm_modes.h>

#include "../panels/chip.h"

void nhd_mode_init(struct drm_display_mode *mode, const struct nhd_module *module,
		   unsigned int rotation, unsigned int fps);
/* Whether a client may use @asked in place of the panel's @own mode. */
enum drm_mode_status nhd_mode_check(const struct drm_display_mode *own,
				    const struct drm_display_mode *asked);
u32 nhd_mode_frame_ns(const struct drm_display_mode *mode);

#endif
