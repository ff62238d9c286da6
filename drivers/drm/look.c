// SPDX-License-Identifier: GPL-2.0-only
/* The settings that change how a picture is converted and sent, and the pixel orbit. */

#include "../core/settings.h"
#include "display.h"

/* Every spot within one pixel, so no more than one row and one column ever leave the glass. */
static const struct {
	s8 x, y;
} nhd_orbit_path[] = {
	{ 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 }, { -1, 1 },
	{ -1, 0 }, { -1, -1 }, { 0, -1 }, { 1, -1 },
};

struct nhd_look nhd_wanted_look(struct nhd_display *display)
{
	unsigned int spot = READ_ONCE(display->orbit_step) ? READ_ONCE(display->orbit_position) : 0;

	return (struct nhd_look) {
		.rotation = display->rotation,
		.shift_x = nhd_orbit_path[spot].x,
		.shift_y = nhd_orbit_path[spot].y,
		.threshold = READ_ONCE(display->threshold),
		.dither = READ_ONCE(display->dither),
		.invert = READ_ONCE(display->invert),
	};
}

static void nhd_orbit_schedule(struct nhd_display *display)
{
	u32 seconds = READ_ONCE(display->orbit_step);

	if (seconds)
		mod_delayed_work(system_long_wq, &display->orbit, (unsigned long)seconds * HZ);
}

static void nhd_orbit_work(struct work_struct *work)
{
	struct nhd_display *display = container_of(work, struct nhd_display, orbit.work);

	WRITE_ONCE(display->orbit_position,
		   (display->orbit_position + 1) % ARRAY_SIZE(nhd_orbit_path));
	nhd_plane_redraw(display);
	nhd_orbit_schedule(display);
}

static void nhd_orbit_stop(void *orbit)
{
	disable_delayed_work_sync(orbit);
}

int devm_nhd_orbit_start(struct nhd_display *display)
{
	INIT_DELAYED_WORK(&display->orbit, nhd_orbit_work);
	nhd_orbit_schedule(display);
	return devm_add_action_or_reset(display->panel.dev, nhd_orbit_stop, &display->orbit);
}

static void nhd_look_changed(struct nhd_panel *panel)
{
	nhd_panel_touch(panel);
	nhd_plane_redraw(nhd_display_of_panel(panel));
}

static void nhd_orbit_changed(struct nhd_panel *panel)
{
	nhd_orbit_schedule(nhd_display_of_panel(panel));
	nhd_plane_redraw(nhd_display_of_panel(panel));
}

static NHD_SETTING(struct nhd_display, dither, .property = "newhaven,dither", .max = 1,
		   .changed = nhd_look_changed);
static NHD_SETTING(struct nhd_display, threshold, .property = "newhaven,threshold", .min = 1,
		   .max = 255, .changed = nhd_look_changed);
static NHD_SETTING(struct nhd_display, invert, .property = "newhaven,invert", .max = 1,
		   .changed = nhd_look_changed);
static NHD_SETTING(struct nhd_display, tear_free, .property = "newhaven,tear-free", .max = 1);
static NHD_SETTING(struct nhd_display, orbit_step, .property = "newhaven,orbit-step-sec",
		   .max = NHD_MAX_SECONDS, .changed = nhd_orbit_changed);

static struct attribute *nhd_look_attrs[] = {
	&nhd_setting_dither.attr.attr,
	&nhd_setting_threshold.attr.attr,
	&nhd_setting_invert.attr.attr,
	&nhd_setting_tear_free.attr.attr,
	&nhd_setting_orbit_step.attr.attr,
	NULL
};

static umode_t nhd_look_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	const struct nhd_link *link =
		&nhd_display_of_panel(dev_get_drvdata(kobj_to_dev(kobj)))->link;
	bool applies = true;

	if (attr == &nhd_setting_dither.attr.attr)
		applies = !link->chip->set_colour;
	else if (attr == &nhd_setting_threshold.attr.attr)
		applies = link->layout.format == NHD_MONO;
	else if (attr == &nhd_setting_tear_free.attr.attr)
		applies = link->layout.ram_rows >= 2 * link->layout.height;
	return applies ? attr->mode : 0;
}

const struct attribute_group nhd_look_group = {
	.attrs = nhd_look_attrs,
	.is_visible = nhd_look_is_visible,
};

int nhd_look_init(struct nhd_display *display)
{
	int err;

	display->threshold = NHD_DEFAULT_THRESHOLD;
	err = nhd_read_settings(&display->panel, &nhd_look_group);
	display->look = nhd_wanted_look(display);
	return err;
}
