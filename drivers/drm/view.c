// SPDX-License-Identifier: GPL-2.0-only

#include <drm/drm_blend.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>

#include "view.h"

const u32 nhd_view_formats[] = {
	DRM_FORMAT_XRGB8888, DRM_FORMAT_RGB565, DRM_FORMAT_ARGB8888, DRM_FORMAT_R8, DRM_FORMAT_R1,
};

static enum nhd_pixel nhd_pixel_of(const struct drm_framebuffer *fb)
{
	switch (fb->format->format) {
	case DRM_FORMAT_RGB565:
		return NHD_PIXEL_RGB565;
	case DRM_FORMAT_R8:
		return NHD_PIXEL_GREY;
	case DRM_FORMAT_R1:
		return NHD_PIXEL_MONO;
	default:
		return NHD_PIXEL_XRGB8888;
	}
}

/* A start between pixels is rounded down. */
static struct drm_rect nhd_shown(const struct drm_plane_state *state)
{
	return DRM_RECT_INIT(state->src.x1 >> 16, state->src.y1 >> 16,
			     drm_rect_width(&state->src) >> 16, drm_rect_height(&state->src) >> 16);
}

/* The helpers measure a plane against the client's mode, but conversion reads the panel's size. */
int nhd_view_check(const struct drm_plane_state *state, const struct drm_display_mode *mode)
{
	int width = mode->hdisplay, height = mode->vdisplay;
	struct drm_rect shown = nhd_shown(state);

	if (drm_rotation_90_or_270(state->rotation))
		swap(width, height);
	if (drm_rect_width(&shown) != width || drm_rect_height(&shown) != height ||
	    shown.x1 < 0 || shown.x2 > state->fb->width ||
	    shown.y1 < 0 || shown.y2 > state->fb->height)
		return -EINVAL;
	return 0;
}

/* DRM reflects first, and then rotates anticlockwise. */
void nhd_view_init(struct nhd_view *view, struct drm_plane_state *state)
{
	unsigned int quarters = __ffs(state->rotation & DRM_MODE_ROTATE_MASK);
	bool reflect_x = state->rotation & DRM_MODE_REFLECT_X;
	bool reflect_y = state->rotation & DRM_MODE_REFLECT_Y;
	const u8 *pixels = to_drm_shadow_plane_state(state)->data[0].vaddr;
	long pitch = state->fb->pitches[0];

	view->fb = state->fb;
	view->shown = nhd_shown(state);
	view->upside_down = reflect_x != reflect_y;
	view->turn = (4 - quarters + 2 * reflect_x) % 4 * 90;
	pixels += (view->upside_down ? view->shown.y2 - 1 : view->shown.y1) * pitch;
	view->source = (struct nhd_source) {
		.pixels = pixels,
		.pitch = view->upside_down ? -pitch : pitch,
		.format = nhd_pixel_of(state->fb),
		.left = view->shown.x1,
	};
}

struct nhd_area nhd_view_area(const struct nhd_view *view, const struct drm_rect *damage)
{
	int height = drm_rect_height(&view->shown);
	struct drm_rect part = *damage;

	if (!drm_rect_intersect(&part, &view->shown))
		return (struct nhd_area){ };
	drm_rect_translate(&part, -view->shown.x1, -view->shown.y1);
	if (view->upside_down)
		return (struct nhd_area){ part.x1, height - part.y2, part.x2, height - part.y1 };
	return (struct nhd_area){ part.x1, part.y1, part.x2, part.y2 };
}
