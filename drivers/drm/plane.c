// SPDX-License-Identifier: GPL-2.0-only
/*
 * The frame always shows the plane's newest state, whether or not the display is on, and holds
 * nothing of any earlier one. So whatever lights the panel can never light a picture that is gone.
 */

#include <linux/cleanup.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>

#include "../compat.h"
#include "plane.h"
#include "share.h"

#define NHD_LARGEST_CURSOR	32
/* Merging more than this costs about as much as the conversion that it might save. */
#define NHD_MAX_CLIPS		256
/* Only black lies behind the plane, so both of these ignore alpha. */
#define NHD_BLEND_MODES		(BIT(DRM_MODE_BLEND_PIXEL_NONE) | BIT(DRM_MODE_BLEND_PREMULTI))

static struct nhd_plane *nhd_plane_of(struct drm_plane *base)
{
	return container_of(base, struct nhd_plane, base);
}

/* Converts @damage, or everything if that is NULL. Returns whether the frame changed. */
static bool nhd_draw(struct nhd_plane *plane, const struct drm_rect *damage)
{
	struct nhd_pipeline *pipeline = plane->painter->pipeline;
	const struct nhd_layout *layout = &pipeline->layout;
	struct nhd_area area = { 0, 0, layout->width, layout->height };
	struct nhd_look look = plane->look;

	look.rotation = (look.rotation + plane->view.turn) % 360;
	if (damage)
		area = nhd_glass_area(layout, &look, nhd_view_area(&plane->view, damage));
	return nhd_frame_draw(layout, &pipeline->frame, &look, &plane->view.source, area);
}

static u32 nhd_picture_hash(const struct nhd_plane *plane)
{
	const struct nhd_pipeline *pipeline = plane->painter->pipeline;

	return nhd_frame_hash(&pipeline->layout, &pipeline->frame);
}

/* Only fbcon damages a small upright box: write() and mmap damage whole rows, or part of one. */
static bool nhd_is_one_character(const struct nhd_view *view, const struct drm_rect *damage)
{
	return drm_rect_width(damage) < min(NHD_LARGEST_CURSOR + 1, drm_rect_width(&view->shown)) &&
	       in_range(drm_rect_height(damage), 2, NHD_LARGEST_CURSOR - 1);
}

/* A cursor that blinks brings back the picture before last, and must not keep the panel awake. */
static void nhd_note_change(struct nhd_plane *plane, bool may_be_cursor)
{
	u32 hash = nhd_picture_hash(plane);

	if (!may_be_cursor || (plane->hashes_known && hash != plane->previous_hash))
		nhd_panel_touch(&plane->painter->panel);
	plane->previous_hash = plane->picture_hash;
	plane->picture_hash = hash;
	plane->hashes_known = true;
	plane->drawn_early = false;
	plane->painter->frame_changed = true;
}

static void nhd_clear(struct nhd_plane *plane)
{
	struct nhd_pipeline *pipeline = plane->painter->pipeline;

	plane->view.fb = NULL;
	nhd_rows_clear(&pipeline->layout, &pipeline->frame.rows, pipeline->layout.height);
	nhd_note_change(plane, false);
}

/* A buffer that cannot be read shows as black. */
static bool nhd_begin_reading(struct nhd_plane *plane)
{
	int err = nhd_share_begin_reading(plane->view.fb);

	if (err) {
		drm_err_ratelimited(plane->base.dev, "cannot read the framebuffer: %pe\n",
				    ERR_PTR(err));
		nhd_clear(plane);
	}
	return !err;
}

static void nhd_show(struct nhd_plane *plane, struct drm_plane_state *old,
		     struct drm_plane_state *state)
{
	bool is_fbdev = nhd_fbdev_owns(plane->fbdev, state->fb), was_black = !plane->view.fb;
	struct drm_rect damage;
	bool changed;

	nhd_view_init(&plane->view, state);
	if (!drm_atomic_helper_damage_merged(old, state, &damage))
		damage = (struct drm_rect){ };
	if (!nhd_begin_reading(plane))
		return;
	/* While its commit waited, fbdev may have drawn outside this commit's damage. */
	changed = nhd_draw(plane, is_fbdev || was_black ? NULL : &damage);
	nhd_share_end_reading(state->fb);

	if (changed || plane->drawn_early)
		nhd_note_change(plane, is_fbdev && nhd_is_one_character(&plane->view, &damage));
}

static void nhd_plane_atomic_update(struct drm_plane *base, struct drm_atomic_commit *commit)
{
	struct drm_plane_state *state = drm_atomic_get_new_plane_state(commit, base);
	struct nhd_plane *plane = nhd_plane_of(base);
	int index;

	guard(mutex)(&plane->painter->frame_lock);
	if (state->visible && drm_dev_enter(base->dev, &index)) {
		nhd_show(plane, drm_atomic_get_old_plane_state(commit, base), state);
		drm_dev_exit(index);
	} else {
		nhd_clear(plane);
	}
}

/*
 * This makes no commit, since a client's flip would have to wait for one. A new look is no sign of
 * life, so what a client has drawn and is about to report is first told apart from it.
 */
void nhd_plane_set_look(struct nhd_plane *plane, const struct nhd_look *look)
{
	bool readable, changed;

	guard(mutex)(&plane->painter->frame_lock);
	readable = plane->view.fb && nhd_begin_reading(plane);
	changed = readable && nhd_draw(plane, NULL);
	plane->drawn_early |= changed;
	plane->look = *look;
	if (!readable)
		return;
	changed |= nhd_draw(plane, NULL);
	nhd_share_end_reading(plane->view.fb);

	if (changed) {
		plane->picture_hash = nhd_picture_hash(plane);
		plane->hashes_known = false;
		plane->painter->frame_changed = true;
	}
}

static int nhd_plane_atomic_check(struct drm_plane *base, struct drm_atomic_commit *commit)
{
	struct drm_plane_state *state = drm_atomic_get_new_plane_state(commit, base);
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(commit, base);
	struct drm_crtc_state *crtc_state =
		state->crtc ? drm_atomic_get_new_crtc_state(commit, state->crtc) : NULL;
	int err;

	err = drm_atomic_helper_check_plane_state(state, crtc_state, DRM_PLANE_NO_SCALING,
						  DRM_PLANE_NO_SCALING, false, true);
	if (err)
		return err;
	/* Clips that came with another buffer could leave part of another program's picture. */
	state->ignore_damage_clips = state->fb != old->fb || state->rotation != old->rotation ||
				     drm_plane_get_damage_clips_count(state) > NHD_MAX_CLIPS;
	return state->visible ? nhd_view_check(state, nhd_plane_of(base)->mode) : 0;
}

static const struct drm_plane_helper_funcs nhd_plane_helper_funcs = {
	DRM_GEM_SHADOW_PLANE_HELPER_FUNCS,
	.atomic_check = nhd_plane_atomic_check,
	.atomic_update = nhd_plane_atomic_update,
};

static const struct drm_plane_funcs nhd_plane_funcs = {
	DRM_GEM_SHADOW_PLANE_FUNCS,
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
};

int nhd_plane_init(struct nhd_plane *plane, struct drm_device *drm, struct nhd_painter *painter,
		   const struct nhd_fbdev *fbdev, const struct drm_display_mode *mode)
{
	int err;

	plane->painter = painter;
	plane->fbdev = fbdev;
	plane->mode = mode;
	err = drm_universal_plane_init(drm, &plane->base, 0, &nhd_plane_funcs, nhd_view_formats,
				       ARRAY_SIZE(nhd_view_formats), NULL, DRM_PLANE_TYPE_PRIMARY,
				       NULL);
	if (err)
		return err;
	drm_plane_helper_add(&plane->base, &nhd_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(&plane->base);
	return drm_plane_create_rotation_property(&plane->base, DRM_MODE_ROTATE_0,
						  DRM_MODE_ROTATE_MASK | DRM_MODE_REFLECT_MASK) ?:
	       drm_plane_create_blend_mode_property(&plane->base, NHD_BLEND_MODES);
}
