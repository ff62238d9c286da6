// SPDX-License-Identifier: GPL-2.0-only
/* The graphic side of a panel's update: sends the pipeline's plan through the chip's commands. */

#include <linux/cleanup.h>

#include <drm/drm_modeset_helper.h>

#include "display.h"

static void nhd_display_resync(struct nhd_panel *panel)
{
	nhd_link_resync(&nhd_display_of_panel(panel)->link);
}

static void nhd_display_configure(struct nhd_panel *panel, bool dark)
{
	struct nhd_display *display = nhd_display_of_panel(panel);
	const struct nhd_tone *tone = &display->tone;

	nhd_link_configure(&display->link, dark);
	nhd_link_set_tone(&display->link,
			  tone->grey_kind == NHD_GREY_DEFAULT ? NULL : tone->grey_table,
			  tone->balance);
	display->ram_unknown = true;
}

/* Returns NULL if there is no new frame. The shadow then holds what to send. */
static const struct nhd_plan *nhd_display_take_frame(struct nhd_display *display)
{
	guard(mutex)(&display->frame_lock);
	if (!display->frame_changed)
		return NULL;
	display->frame_changed = false;
	return nhd_pipeline_advance(display->pipeline, &display->link.held,
				    READ_ONCE(display->tear_free));
}

static void nhd_display_paint(struct nhd_panel *panel)
{
	struct nhd_display *display = nhd_display_of_panel(panel);
	const struct nhd_shadow *shadow = &display->pipeline->shadow;
	struct nhd_link *link = &display->link;
	unsigned int old_line = shadow->start_line;
	const struct nhd_plan *plan = nhd_display_take_frame(display);
	bool scrolled = shadow->start_line != old_line;

	if (display->ram_unknown) {
		/* The hidden rows too, so that a scroll can never light what power-on left. */
		struct nhd_window ram = nhd_whole_ram(&link->layout);

		nhd_link_write(link, &ram, shadow->rows.bytes);
	} else if (plan && (plan->count || scrolled)) {
		for (unsigned int i = 0; i < plan->count; i++)
			nhd_link_write(link, &plan->windows[i], shadow->rows.bytes);
	} else {
		return;
	}
	if (scrolled || display->ram_unknown)
		nhd_link_set_start_line(link, shadow->start_line);
	nhd_link_end_frame(link);

	display->ram_unknown = false;
	panel->frames++;
	panel->scrolls += scrolled;
}

static void nhd_display_set_brightness(struct nhd_panel *panel, unsigned int level)
{
	struct nhd_link *link = &nhd_display_of_panel(panel)->link;

	link->chip->set_brightness(link, level);
}

static void nhd_display_set_lit(struct nhd_panel *panel, bool lit)
{
	nhd_link_set_lit(&nhd_display_of_panel(panel)->link, lit);
}

static int nhd_display_suspend(struct nhd_panel *panel)
{
	return drm_mode_config_helper_suspend(&nhd_display_of_panel(panel)->drm);
}

static int nhd_display_resume(struct nhd_panel *panel)
{
	return drm_mode_config_helper_resume(&nhd_display_of_panel(panel)->drm);
}

const struct nhd_panel_ops nhd_display_ops = {
	.resync = nhd_display_resync,
	.configure = nhd_display_configure,
	.paint = nhd_display_paint,
	.set_brightness = nhd_display_set_brightness,
	.set_lit = nhd_display_set_lit,
	.suspend = nhd_display_suspend,
	.resume = nhd_display_resume,
};
