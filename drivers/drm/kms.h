/* SPDX-License-Identifier: GPL-2.0-only */
/* The mode-setting objects of one panel. */
#ifndef NHD_KMS_H
#define NHD_KMS_H

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_modes.h>

#include "fbdev.h"
#include "plane.h"
#include "vblank.h"

struct nhd_kms {
	struct drm_device drm;
	struct nhd_panel *panel;
	struct drm_display_mode mode;
	struct nhd_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct nhd_vblank vblank;
	struct nhd_fbdev fbdev;
};

int nhd_kms_init(struct nhd_kms *kms, struct nhd_painter *painter,
		 const struct drm_display_mode *mode);

#endif
