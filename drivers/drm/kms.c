// SPDX-License-Identifier: GPL-2.0-only
/* The CRTC, encoder and connector, and the order of a commit. */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#include "../compat.h"
#include "kms.h"
#include "mode.h"

static struct nhd_kms *nhd_kms_of(struct drm_device *drm)
{
	return container_of(drm, struct nhd_kms, drm);
}

/* A client may ask for any sane timings, but the frame clock is the panel's. */
static int nhd_crtc_atomic_check(struct drm_crtc *crtc, struct drm_atomic_commit *commit)
{
	struct drm_crtc_state *state = drm_atomic_get_new_crtc_state(commit, crtc);

	drm_mode_copy(&state->adjusted_mode, &nhd_kms_of(crtc->dev)->mode);
	drm_mode_set_crtcinfo(&state->adjusted_mode, 0);
	return 0;
}

static void nhd_crtc_atomic_enable(struct drm_crtc *crtc, struct drm_atomic_commit *commit)
{
	nhd_panel_enable(nhd_kms_of(crtc->dev)->panel, true);
	drm_crtc_vblank_on(crtc);
}

static void nhd_crtc_atomic_disable(struct drm_crtc *crtc, struct drm_atomic_commit *commit)
{
	drm_crtc_vblank_off(crtc);
	nhd_panel_enable(nhd_kms_of(crtc->dev)->panel, false);
}

static const struct drm_crtc_helper_funcs nhd_crtc_helper_funcs = {
	.atomic_check = nhd_crtc_atomic_check,
	.atomic_enable = nhd_crtc_atomic_enable,
	.atomic_disable = nhd_crtc_atomic_disable,
};

static int nhd_crtc_enable_vblank(struct drm_crtc *crtc)
{
	nhd_vblank_enable(&nhd_kms_of(crtc->dev)->vblank);
	return 0;
}

static void nhd_crtc_disable_vblank(struct drm_crtc *crtc)
{
	nhd_vblank_disable(&nhd_kms_of(crtc->dev)->vblank);
}

static bool nhd_crtc_get_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time,
					  bool in_irq)
{
	*time = nhd_vblank_last_tick(&nhd_kms_of(crtc->dev)->vblank);
	*max_error = 0;
	return true;
}

static const struct drm_crtc_funcs nhd_crtc_funcs = {
	NHD_CRTC_INITIAL_STATE,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.enable_vblank = nhd_crtc_enable_vblank,
	.disable_vblank = nhd_crtc_disable_vblank,
	.get_vblank_timestamp = nhd_crtc_get_vblank_timestamp,
};

static int nhd_connector_get_modes(struct drm_connector *connector)
{
	return drm_connector_helper_get_modes_fixed(connector,
						    &nhd_kms_of(connector->dev)->mode);
}

static const struct drm_connector_helper_funcs nhd_connector_helper_funcs = {
	.get_modes = nhd_connector_get_modes,
};

static const struct drm_connector_funcs nhd_connector_funcs = {
	NHD_CONNECTOR_INITIAL_STATE,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
	.fill_modes = drm_helper_probe_single_connector_modes,
};

static void nhd_arm_event(struct drm_crtc *crtc, struct drm_crtc_state *state, bool at_once)
{
	bool running;

	if (!state || !state->event)
		return;
	running = !at_once && state->active && !drm_crtc_vblank_get(crtc);

	spin_lock_irq(&crtc->dev->event_lock);
	if (running)
		drm_crtc_arm_vblank_event(crtc, state->event);
	else
		drm_crtc_send_vblank_event(crtc, state->event);
	state->event = NULL;
	spin_unlock_irq(&crtc->dev->event_lock);
}

/*
 * The planes only convert into the frame, so a buffer is free again at the next refresh however
 * slow the bus is. A blocking commit then sends the frame itself, and is on the glass when it
 * returns. A flip leaves that to a worker, which takes whichever frame is newest.
 */
static void nhd_commit_tail(struct drm_atomic_commit *commit)
{
	struct nhd_kms *kms = nhd_kms_of(commit->dev);
	struct drm_plane *plane = &kms->plane.base;
	bool paced = nhd_fbdev_pace(&kms->fbdev, drm_atomic_get_old_plane_state(commit, plane),
				    drm_atomic_get_new_plane_state(commit, plane));
	struct drm_device *drm = commit->dev;
	int index;

	drm_atomic_helper_commit_modeset_disables(drm, commit);
	drm_atomic_helper_commit_modeset_enables(drm, commit);
	drm_atomic_helper_commit_planes(drm, commit, 0);
	nhd_arm_event(&kms->crtc, drm_atomic_get_new_crtc_state(commit, &kms->crtc), paced);

	if (drm_dev_enter(drm, &index)) {
		if (current_work() == &commit->commit_work)
			nhd_panel_update_async(kms->panel);
		else
			nhd_panel_update(kms->panel);
		drm_dev_exit(index);
	}

	drm_atomic_helper_commit_hw_done(commit);
	drm_atomic_helper_wait_for_flip_done(drm, commit);
	drm_atomic_helper_cleanup_planes(drm, commit);
}

static const struct drm_mode_config_helper_funcs nhd_mode_config_helper_funcs = {
	.atomic_commit_tail = nhd_commit_tail,
};

static enum drm_mode_status nhd_mode_valid(struct drm_device *drm,
					   const struct drm_display_mode *mode)
{
	return nhd_mode_check(&nhd_kms_of(drm)->mode, mode);
}

static const struct drm_mode_config_funcs nhd_mode_config_funcs = {
	.fb_create = drm_gem_fb_create_with_dirty,
	.mode_valid = nhd_mode_valid,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

static int nhd_output_init(struct nhd_kms *kms)
{
	struct drm_device *drm = &kms->drm;
	int err;

	err = drmm_crtc_init_with_planes(drm, &kms->crtc, &kms->plane.base, NULL,
					 &nhd_crtc_funcs, NULL) ?:
	      drmm_encoder_init(drm, &kms->encoder, NULL, DRM_MODE_ENCODER_NONE, NULL) ?:
	      drmm_connector_init(drm, &kms->connector, &nhd_connector_funcs,
				  DRM_MODE_CONNECTOR_SPI, NULL);
	if (err)
		return err;
	drm_crtc_helper_add(&kms->crtc, &nhd_crtc_helper_funcs);
	drm_connector_helper_add(&kms->connector, &nhd_connector_helper_funcs);
	kms->encoder.possible_crtcs = drm_crtc_mask(&kms->crtc);
	return drm_connector_attach_encoder(&kms->connector, &kms->encoder);
}

int nhd_kms_init(struct nhd_kms *kms, struct nhd_painter *painter,
		 const struct drm_display_mode *mode)
{
	struct drm_mode_config *config = &kms->drm.mode_config;
	int err = drmm_mode_config_init(&kms->drm);

	if (err)
		return err;
	kms->panel = &painter->panel;
	drm_mode_init(&kms->mode, mode);
	nhd_fbdev_init(&kms->fbdev, &kms->drm, &kms->vblank);
	config->min_width = 1;
	config->min_height = 1;
	config->max_width = DRM_SHADOW_PLANE_MAX_WIDTH;
	config->max_height = DRM_SHADOW_PLANE_MAX_HEIGHT;
	config->preferred_depth = 24;
	config->funcs = &nhd_mode_config_funcs;
	config->helper_private = &nhd_mode_config_helper_funcs;

	err = nhd_plane_init(&kms->plane, &kms->drm, painter, &kms->fbdev, &kms->mode) ?:
	      nhd_output_init(kms) ?:
	      nhd_vblank_init(&kms->vblank, &kms->crtc, nhd_mode_frame_ns(mode));
	if (err)
		return err;

	drm_mode_config_reset(&kms->drm);
	/* The reset hooks cannot report a failed allocation. */
	if (!kms->plane.base.state || !kms->crtc.state || !kms->connector.state)
		return -ENOMEM;
	return 0;
}
