/* SPDX-License-Identifier: GPL-2.0-only */
/* The one plane: converts a framebuffer into the painter's frame. */
#ifndef NHD_PLANE_H
#define NHD_PLANE_H

#include <drm/drm_plane.h>

#include "fbdev.h"
#include "paint.h"
#include "view.h"

struct nhd_plane {
	struct drm_plane base;
	struct nhd_painter *painter;
	const struct nhd_fbdev *fbdev;
	const struct drm_display_mode *mode;

	/* The rest is guarded by the painter's frame_lock. */
	struct nhd_view view;	/* has no buffer while the frame is black */
	struct nhd_look look;
	bool drawn_early;	/* the frame has a change that no commit has reported yet */
	u32 picture_hash;
	u32 previous_hash;
	bool hashes_known;
};

int nhd_plane_init(struct nhd_plane *plane, struct drm_device *drm, struct nhd_painter *painter,
		   const struct nhd_fbdev *fbdev, const struct drm_display_mode *mode);
/* Converts the picture again. The caller updates the panel. */
void nhd_plane_set_look(struct nhd_plane *plane, const struct nhd_look *look);

#endif
