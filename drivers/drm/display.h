/* SPDX-License-Identifier: GPL-2.0-only */
/* A graphic panel as a DRM device. */
#ifndef NHD_DISPLAY_H
#define NHD_DISPLAY_H

#include <linux/hrtimer.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_modes.h>
#include <drm/drm_plane.h>

#include "../compat.h"
#include "../core/panel.h"
#include "../panels/chip.h"
#include "../picture/pipeline.h"

enum nhd_grey_kind { NHD_GREY_DEFAULT, NHD_GREY_PERCEPTUAL, NHD_GREY_CUSTOM };

/* How levels become light. Guarded by the panel's lock. */
struct nhd_tone {
	enum nhd_grey_kind grey_kind;
	u8 grey_table[NHD_MAX_GREY_LEVELS];
	u8 balance[3];
};

/* Open files keep this alive, but not the family's module: leave @link alone once unplugged. */
struct nhd_display {
	struct nhd_panel panel;

	struct drm_device drm;
	struct drm_display_mode mode;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;

	struct hrtimer vblank_timer;
	u32 frame_ns;
	bool vblank_enabled;

	const struct drm_fb_helper_funcs *stock_fbdev_funcs;
	struct drm_fb_helper_funcs fbdev_funcs;
	ktime_t fbdev_turn;

	u32 rotation;
	u32 fps;
	/* Settings; see settings.h. */
	u32 dither;
	u32 threshold;
	u32 invert;
	u32 tear_free;
	u32 orbit_step;

	struct delayed_work orbit;
	unsigned int orbit_position;

	/* Guards the pipeline's frame and the members below. Never held across a transfer. */
	struct mutex frame_lock;
	struct nhd_pipeline *pipeline;
	struct nhd_look look;
	bool frame_changed;
	bool damage_lost;
	u32 picture_hash;
	u32 previous_hash;
	bool hashes_known;

	/* These, and the rest of the pipeline, are guarded by the panel's lock. */
	struct nhd_link link;
	struct nhd_tone tone;
	bool ram_unknown;
};

static inline struct nhd_display *nhd_display_of_drm(struct drm_device *drm)
{
	return container_of(drm, struct nhd_display, drm);
}

static inline struct nhd_display *nhd_display_of_panel(struct nhd_panel *panel)
{
	return container_of(panel, struct nhd_display, panel);
}

/* paint.c */
extern const struct nhd_panel_ops nhd_display_ops;

/* kms.c */
int nhd_kms_init(struct nhd_display *display);

/* plane.c */
int nhd_plane_init(struct nhd_display *display);
void nhd_plane_redraw(struct nhd_display *display);

/* vblank.c */
int nhd_vblank_init(struct nhd_display *display);
int nhd_vblank_enable(struct drm_crtc *crtc);
void nhd_vblank_disable(struct drm_crtc *crtc);
bool nhd_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq);

/* fbdev.c */
int nhd_fbdev_setup(struct nhd_display *display);
bool nhd_fbdev_pace(struct nhd_display *display, struct drm_atomic_commit *commit);
bool nhd_fbdev_owns(struct nhd_display *display, const struct drm_framebuffer *fb);

/* look.c */
extern const struct attribute_group nhd_look_group;
int nhd_look_init(struct nhd_display *display);
int devm_nhd_orbit_start(struct nhd_display *display);
struct nhd_look nhd_wanted_look(struct nhd_display *display);

/* tone.c */
extern const struct attribute_group nhd_tone_group;
int nhd_tone_init(struct nhd_display *display);

#endif
