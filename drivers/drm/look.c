// SPDX-License-Identifier: GPL-2.0-only
/* The settings that change how a picture is converted, and the pixel orbit. */

#include <linux/cleanup.h>

#include "../core/settings.h"
#include "look.h"

struct nhd_look_settings {
	struct nhd_painter *painter;
	struct nhd_plane *plane;
	unsigned int rotation;

	/* See settings.h. */
	u32 dither;
	u32 threshold;
	u32 invert;
	u32 orbit_step;

	struct delayed_work orbit;
	unsigned int orbit_position;
	/* So that the plane gets the newest look last. */
	struct mutex lock;
};

/* Every spot within one pixel, so no more than one row and one column ever leave the glass. */
static const struct {
	s8 x, y;
} nhd_orbit_path[] = {
	{ 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 }, { -1, 1 },
	{ -1, 0 }, { -1, -1 }, { 0, -1 }, { 1, -1 },
};

static void *nhd_look_of(struct device *dev)
{
	return nhd_painter_of(dev_get_drvdata(dev))->look;
}

static void nhd_look_apply(struct nhd_look_settings *settings)
{
	unsigned int spot;

	guard(mutex)(&settings->lock);
	spot = READ_ONCE(settings->orbit_step) ? READ_ONCE(settings->orbit_position) : 0;
	nhd_plane_set_look(settings->plane, &(struct nhd_look) {
		.rotation = settings->rotation,
		.shift_x = nhd_orbit_path[spot].x,
		.shift_y = nhd_orbit_path[spot].y,
		.threshold = READ_ONCE(settings->threshold),
		.dither = READ_ONCE(settings->dither),
		.invert = READ_ONCE(settings->invert),
	});
}

static void nhd_look_show(struct nhd_look_settings *settings)
{
	nhd_look_apply(settings);
	nhd_panel_update(&settings->painter->panel);
}

static void nhd_orbit_schedule(struct nhd_look_settings *settings)
{
	u32 seconds = READ_ONCE(settings->orbit_step);

	if (seconds)
		mod_delayed_work(system_long_wq, &settings->orbit, (unsigned long)seconds * HZ);
}

static void nhd_orbit_work(struct work_struct *work)
{
	struct nhd_look_settings *settings =
		container_of(work, struct nhd_look_settings, orbit.work);

	WRITE_ONCE(settings->orbit_position,
		   (settings->orbit_position + 1) % ARRAY_SIZE(nhd_orbit_path));
	nhd_look_show(settings);
	nhd_orbit_schedule(settings);
}

static void nhd_orbit_stop(void *orbit)
{
	disable_delayed_work_sync(orbit);
}

int devm_nhd_look_start(struct nhd_look_settings *settings, struct nhd_plane *plane)
{
	settings->plane = plane;
	nhd_look_apply(settings);
	nhd_orbit_schedule(settings);
	return devm_add_action_or_reset(settings->painter->panel.dev, nhd_orbit_stop,
					&settings->orbit);
}

static void nhd_look_changed(struct nhd_panel *panel)
{
	nhd_panel_touch(panel);
	nhd_look_show(nhd_look_of(panel->dev));
}

static void nhd_orbit_changed(struct nhd_panel *panel)
{
	struct nhd_look_settings *settings = nhd_look_of(panel->dev);

	nhd_orbit_schedule(settings);
	nhd_look_show(settings);
}

static NHD_SETTING(struct nhd_look_settings, dither, .owner = nhd_look_of,
		   .property = "newhaven,dither", .max = 1, .changed = nhd_look_changed);
static NHD_SETTING(struct nhd_look_settings, threshold, .owner = nhd_look_of,
		   .property = "newhaven,threshold", .min = 1, .max = 255,
		   .changed = nhd_look_changed);
static NHD_SETTING(struct nhd_look_settings, invert, .owner = nhd_look_of,
		   .property = "newhaven,invert", .max = 1, .changed = nhd_look_changed);
static NHD_SETTING(struct nhd_look_settings, orbit_step, .owner = nhd_look_of,
		   .property = "newhaven,orbit-step-sec", .max = NHD_MAX_SECONDS,
		   .changed = nhd_orbit_changed);

static struct attribute *nhd_look_attrs[] = {
	&nhd_setting_dither.attr.attr,
	&nhd_setting_threshold.attr.attr,
	&nhd_setting_invert.attr.attr,
	&nhd_setting_orbit_step.attr.attr,
	NULL
};

static umode_t nhd_look_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	const struct nhd_look_settings *settings = nhd_look_of(kobj_to_dev(kobj));
	const struct nhd_link *link = &settings->painter->link;
	bool applies = true;

	if (attr == &nhd_setting_dither.attr.attr)
		applies = !link->chip->set_colour;
	else if (attr == &nhd_setting_threshold.attr.attr)
		applies = link->layout.format == NHD_MONO;
	return applies ? attr->mode : 0;
}

const struct attribute_group nhd_look_group = {
	.attrs = nhd_look_attrs,
	.is_visible = nhd_look_is_visible,
};

struct nhd_look_settings *devm_nhd_look_create(struct nhd_painter *painter, unsigned int rotation)
{
	struct device *dev = painter->panel.dev;
	struct nhd_look_settings *settings = devm_kzalloc(dev, sizeof(*settings), GFP_KERNEL);
	int err;

	if (!settings)
		return ERR_PTR(-ENOMEM);
	settings->painter = painter;
	settings->rotation = rotation;
	settings->threshold = NHD_DEFAULT_THRESHOLD;
	INIT_DELAYED_WORK(&settings->orbit, nhd_orbit_work);
	painter->look = settings;
	err = devm_mutex_init(dev, &settings->lock) ?:
	      nhd_read_settings(&painter->panel, &nhd_look_group);
	return err ? ERR_PTR(err) : settings;
}
