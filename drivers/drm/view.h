/* SPDX-License-Identifier: GPL-2.0-only */
/* Which pixels of a framebuffer a plane state shows, in the terms of the pure stages. */
#ifndef NHD_VIEW_H
#define NHD_VIEW_H

#include <drm/drm_modes.h>
#include <drm/drm_plane.h>

#include "../picture/convert.h"

/**
 * struct nhd_view - good while its plane state is mapped, which is until the next plane update ends
 * @fb: the buffer
 * @shown: the part of it that fills the glass
 * @source: that part, from its last row up if @upside_down
 * @upside_down: every reflection is this and a turn
 * @turn: degrees clockwise
 */
struct nhd_view {
	struct drm_framebuffer *fb;
	struct drm_rect shown;
	struct nhd_source source;
	bool upside_down;
	unsigned int turn;
};

extern const u32 nhd_view_formats[5];

/* Refuses a visible state unless a whole picture for the panel's own @mode lies in its buffer. */
int nhd_view_check(const struct drm_plane_state *state, const struct drm_display_mode *mode);
/* @state has passed that check. */
void nhd_view_init(struct nhd_view *view, struct drm_plane_state *state);
/* The part of &nhd_view.source that is in @damage, which may be any rectangle of the buffer. */
struct nhd_area nhd_view_area(const struct nhd_view *view, const struct drm_rect *damage);

#endif
