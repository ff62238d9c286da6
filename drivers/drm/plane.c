// SPDX-License-Identifier: GPL-2.0-only
/* The one plane: converts a framebuffer's damage into the pipeline's frame. */

#include <linux/cleanup.h>
#include <linux/dma-direction.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>

#include "../compat.h"
#include "plane.h"

#define NHD_LARGEST_CURSOR 32

static struct nhd_plane *nhd_plane_of(struct drm_plane *base)
{
	return container_of(base, struct nhd_plane, base);
}

static struct nhd_source nhd_plane_source(struct drm_plane_state *state)
{
	const struct drm_framebuffer *fb = state->fb;

	return (struct nhd_source) {
		.pixels = to_drm_shadow_plane_state(state)->data[0].vaddr +
			  (state->src.y1 >> 16) * fb->pitches[0] +
			  (state->src.x1 >> 16) * fb->format->cpp[0],
		.pitch = fb->pitches[0],
		.rgb565 = fb->format->format == DRM_FORMAT_RGB565,
	};
}

static bool nhd_draw_all(struct nhd_plane *plane, const struct nhd_source *source)
{
	struct nhd_pipeline *pipeline = plane->painter->pipeline;
	struct nhd_area glass = { 0, 0, pipeline->layout.width, pipeline->layout.height };

	return nhd_frame_draw(&pipeline->layout, &pipeline->frame, &plane->look, source, glass);
}

static bool nhd_draw_damage(struct nhd_plane *plane, const struct nhd_source *source,
			    struct drm_plane_state *old, struct drm_plane_state *state)
{
	struct nhd_pipeline *pipeline = plane->painter->pipeline;
	struct drm_atomic_helper_damage_iter iterator;
	bool changed = false;
	struct drm_rect clip;

	drm_atomic_helper_damage_iter_init(&iterator, old, state);
	drm_atomic_for_each_plane_damage(&iterator, &clip) {
		struct nhd_area area;

		drm_rect_translate(&clip, -(state->src.x1 >> 16), -(state->src.y1 >> 16));
		area = (struct nhd_area){ clip.x1, clip.y1, clip.x2, clip.y2 };
		area = nhd_glass_area(&pipeline->layout, &plane->look, area);
		changed |= nhd_frame_draw(&pipeline->layout, &pipeline->frame, &plane->look,
					  source, area);
	}
	return changed;
}

/* Only fbcon damages a small upright box: write() and mmap damage whole rows, or part of one. */
static bool nhd_damage_is_one_character(struct drm_plane_state *old, struct drm_plane_state *state)
{
	struct drm_rect box;

	return drm_atomic_helper_damage_merged(old, state, &box) &&
	       drm_rect_width(&box) < min(NHD_LARGEST_CURSOR + 1, (int)state->crtc_w) &&
	       in_range(drm_rect_height(&box), 2, NHD_LARGEST_CURSOR - 1);
}

/* A cursor that blinks brings back the picture before last, and must not keep the panel awake. */
static void nhd_note_change(struct nhd_plane *plane, bool may_be_cursor)
{
	u32 hash = nhd_frame_hash(&plane->painter->pipeline->layout, &plane->painter->pipeline->frame);

	if (!may_be_cursor || (plane->hashes_known && hash != plane->previous_hash))
		nhd_panel_touch(&plane->painter->panel);
	plane->previous_hash = plane->picture_hash;
	plane->picture_hash = hash;
	plane->hashes_known = true;
	plane->painter->frame_changed = true;
}

/* Runs after the client's own damage is drawn, so that an orbit step is no sign of life. */
static void nhd_apply_look(struct nhd_plane *plane, const struct nhd_source *source,
			   const struct nhd_look *look)
{
	plane->look = *look;
	if (!nhd_draw_all(plane, source))
		return;
	plane->picture_hash =
		nhd_frame_hash(&plane->painter->pipeline->layout, &plane->painter->pipeline->frame);
	plane->hashes_known = false;
	plane->painter->frame_changed = true;
}

static bool nhd_same_look(const struct nhd_look *a, const struct nhd_look *b)
{
	return a->shift_x == b->shift_x && a->shift_y == b->shift_y &&
	       a->threshold == b->threshold && a->dither == b->dither && a->invert == b->invert;
}

static void nhd_plane_draw(struct nhd_plane *plane, struct drm_plane_state *old,
			   struct drm_plane_state *state, bool is_fbdev)
{
	struct nhd_source source = nhd_plane_source(state);
	bool changed;

	guard(mutex)(&plane->painter->frame_lock);
	/* While its commit waited, fbdev may have drawn outside this commit's damage. */
	if (is_fbdev || plane->damage_lost)
		changed = nhd_draw_all(plane, &source);
	else
		changed = nhd_draw_damage(plane, &source, old, state);
	plane->damage_lost = false;
	if (changed)
		nhd_note_change(plane,
				is_fbdev && nhd_damage_is_one_character(old, state));
	if (!nhd_same_look(&plane->wanted_look, &plane->look))
		nhd_apply_look(plane, &source, &plane->wanted_look);
}

static void nhd_plane_atomic_disable(struct drm_plane *base, struct drm_atomic_commit *commit)
{
	struct nhd_plane *plane = nhd_plane_of(base);
	struct nhd_pipeline *pipeline = plane->painter->pipeline;

	guard(mutex)(&plane->painter->frame_lock);
	nhd_rows_clear(&pipeline->layout, &pipeline->frame.rows, pipeline->layout.height);
	nhd_note_change(plane, false);
	plane->damage_lost = true;
}

static void nhd_plane_atomic_update(struct drm_plane *base, struct drm_atomic_commit *commit)
{
	struct drm_plane_state *state = drm_atomic_get_new_plane_state(commit, base);
	struct nhd_plane *plane = nhd_plane_of(base);
	int index, err;

	if (!state->visible) {
		nhd_plane_atomic_disable(base, commit);
		return;
	}
	if (!drm_dev_enter(base->dev, &index))
		return;

	err = drm_gem_fb_begin_cpu_access(state->fb, DMA_FROM_DEVICE);
	if (err) {
		drm_err_ratelimited(base->dev, "cannot read the framebuffer: %pe\n", ERR_PTR(err));
		scoped_guard(mutex, &plane->painter->frame_lock)
			plane->damage_lost = true;
	} else {
		nhd_plane_draw(plane, drm_atomic_get_old_plane_state(commit, base), state,
			       nhd_fbdev_owns(plane->fbdev, state->fb));
		drm_gem_fb_end_cpu_access(state->fb, DMA_FROM_DEVICE);
	}
	drm_dev_exit(index);
}

static int nhd_plane_atomic_check(struct drm_plane *base, struct drm_atomic_commit *commit)
{
	struct drm_plane_state *state = drm_atomic_get_new_plane_state(commit, base);
	struct drm_crtc_state *crtc_state =
		state->crtc ? drm_atomic_get_new_crtc_state(commit, state->crtc) : NULL;

	return drm_atomic_helper_check_plane_state(state, crtc_state, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, false, false);
}

static const struct drm_plane_helper_funcs nhd_plane_helper_funcs = {
	DRM_GEM_SHADOW_PLANE_HELPER_FUNCS,
	.atomic_check = nhd_plane_atomic_check,
	.atomic_update = nhd_plane_atomic_update,
	.atomic_disable = nhd_plane_atomic_disable,
};

static const struct drm_plane_funcs nhd_plane_funcs = {
	DRM_GEM_SHADOW_PLANE_FUNCS,
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
};

/* Commits the current framebuffer again, which picks up a new look. */
void nhd_plane_set_look(struct nhd_plane *plane, const struct nhd_look *look)
{
	struct drm_framebuffer *fb;
	int err;

	scoped_guard(mutex, &plane->painter->frame_lock) {
		plane->wanted_look = *look;
		plane->look.rotation = look->rotation;
	}
	if (drm_modeset_lock(&plane->base.mutex, NULL))
		return;
	fb = plane->base.state->fb;
	if (fb)
		drm_framebuffer_get(fb);
	drm_modeset_unlock(&plane->base.mutex);
	if (!fb)
		return;

	err = drm_atomic_helper_dirtyfb(fb, NULL, 0, 0, NULL, 0);
	if (err)
		drm_err_ratelimited(plane->base.dev, "cannot redraw: %pe\n", ERR_PTR(err));
	drm_framebuffer_put(fb);
}

int nhd_plane_init(struct nhd_plane *plane, struct drm_device *drm, struct nhd_painter *painter,
		   const struct nhd_fbdev *fbdev)
{
	static const u32 formats[] = { DRM_FORMAT_XRGB8888, DRM_FORMAT_RGB565 };
	int err;

	plane->painter = painter;
	plane->fbdev = fbdev;
	err = drm_universal_plane_init(drm, &plane->base, 0, &nhd_plane_funcs, formats,
				       ARRAY_SIZE(formats), NULL, DRM_PLANE_TYPE_PRIMARY, NULL);
	if (err)
		return err;
	drm_plane_helper_add(&plane->base, &nhd_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(&plane->base);
	return 0;
}
