/* SPDX-License-Identifier: GPL-2.0-only */
/* The graphic side of a panel: its frame, and the sending of that to the chip. */
#ifndef NHD_PAINT_H
#define NHD_PAINT_H

#include <linux/mutex.h>

#include "../core/panel.h"
#include "../panels/chip.h"
#include "../picture/pipeline.h"

struct drm_device;
struct nhd_look_settings;
struct nhd_tone;

/* Open files keep this alive, but not the family's module: leave @link alone once unplugged. */
struct nhd_painter {
	struct nhd_panel panel;
	u32 tear_free;		/* a setting; see settings.h */
	struct nhd_look_settings *look;

	/* Guards the pipeline's frame and @frame_changed. Never held across a transfer. */
	struct mutex frame_lock;
	struct nhd_pipeline *pipeline;
	bool frame_changed;

	/* These, and the rest of the pipeline, are guarded by the panel's lock. */
	struct nhd_link link;
	struct nhd_tone *tone;
	bool ram_unknown;
};

static inline struct nhd_painter *nhd_painter_of(struct nhd_panel *panel)
{
	return container_of(panel, struct nhd_painter, panel);
}

extern const struct attribute_group nhd_painter_group;

/* Reads the device tree and touches no wire. The memory lasts as long as @drm. */
int nhd_painter_init(struct nhd_painter *painter, struct drm_device *drm, struct nhd_bus *bus,
		     const struct nhd_chip *chip, const struct nhd_module *module);

/* For &struct nhd_panel_ops. */
void nhd_painter_resync(struct nhd_panel *panel);
void nhd_painter_configure(struct nhd_panel *panel, bool dark);
void nhd_painter_paint(struct nhd_panel *panel);
void nhd_painter_set_brightness(struct nhd_panel *panel, unsigned int level);
void nhd_painter_set_lit(struct nhd_panel *panel, bool lit);

#endif
