// SPDX-License-Identifier: GPL-2.0-only
/* The graphic side of a panel's update: sends the pipeline's plan through the chip's commands. */

#include <linux/cleanup.h>
#include <linux/property.h>
#include <linux/vmalloc.h>

#include <drm/drm_managed.h>

#include "../bus/transport.h"
#include "../core/settings.h"
#include "paint.h"
#include "tone.h"

static_assert(offsetof(struct nhd_painter, panel) == 0, "settings are found from the panel");

void nhd_painter_resync(struct nhd_panel *panel)
{
	nhd_link_resync(&nhd_painter_of(panel)->link);
}

void nhd_painter_configure(struct nhd_panel *panel, bool dark)
{
	struct nhd_painter *painter = nhd_painter_of(panel);

	nhd_link_configure(&painter->link, dark);
	nhd_tone_send(painter->tone);
	painter->ram_unknown = true;
}

/* Returns NULL if there is no new frame. The shadow then holds what to send. */
static const struct nhd_plan *nhd_painter_take_frame(struct nhd_painter *painter)
{
	const struct nhd_link *link = &painter->link;

	guard(mutex)(&painter->frame_lock);
	if (!painter->frame_changed)
		return NULL;
	painter->frame_changed = false;
	/* The bus learns its costs as it goes. */
	painter->pipeline->planner.prices = nhd_link_prices(link, &link->bus->cost);
	return nhd_pipeline_advance(painter->pipeline, &link->held, READ_ONCE(painter->tear_free));
}

void nhd_painter_paint(struct nhd_panel *panel)
{
	struct nhd_painter *painter = nhd_painter_of(panel);
	const struct nhd_shadow *shadow = &painter->pipeline->shadow;
	struct nhd_link *link = &painter->link;
	unsigned int old_line = shadow->start_line;
	const struct nhd_plan *plan = nhd_painter_take_frame(painter);
	bool scrolled = shadow->start_line != old_line;

	if (painter->ram_unknown) {
		/* The hidden rows too, so that a scroll can never light what power-on left. */
		struct nhd_window ram = nhd_whole_ram(&link->layout);

		nhd_link_write(link, &ram, shadow->rows.bytes);
	} else if (plan && (plan->count || scrolled)) {
		for (unsigned int i = 0; i < plan->count; i++)
			nhd_link_write(link, &plan->windows[i], shadow->rows.bytes);
	} else {
		return;
	}
	if (scrolled || painter->ram_unknown)
		nhd_link_set_start_line(link, shadow->start_line);
	if (painter->ram_unknown || plan->ends_on_change)
		nhd_link_end_frame(link);

	painter->ram_unknown = false;
	panel->frames++;
	panel->scrolls += scrolled;
}

void nhd_painter_set_brightness(struct nhd_panel *panel, unsigned int level)
{
	struct nhd_link *link = &nhd_painter_of(panel)->link;

	link->dimming = panel->dimming;
	link->chip->set_brightness(link, level);
}

void nhd_painter_set_lit(struct nhd_panel *panel, bool lit)
{
	nhd_link_set_lit(&nhd_painter_of(panel)->link, lit);
}

static NHD_SETTING(struct nhd_painter, tear_free, .property = "newhaven,tear-free", .max = 1);

static struct attribute *nhd_painter_attrs[] = {
	&nhd_setting_tear_free.attr.attr,
	NULL
};

static umode_t nhd_painter_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	const struct nhd_layout *layout =
		&nhd_painter_of(dev_get_drvdata(kobj_to_dev(kobj)))->link.layout;

	return layout->ram_rows >= 2 * layout->height ? attr->mode : 0;
}

const struct attribute_group nhd_painter_group = {
	.attrs = nhd_painter_attrs,
	.is_visible = nhd_painter_is_visible,
};

static void nhd_free_pipeline(struct drm_device *drm, void *memory)
{
	vfree(memory);
}

static int nhd_alloc_pipeline(struct nhd_painter *painter, struct drm_device *drm)
{
	const struct nhd_link *link = &painter->link;
	/* The bus copies what it sends, so this need not suit DMA. */
	void *memory = vzalloc(nhd_pipeline_size(&link->layout));

	if (!memory)
		return -ENOMEM;
	painter->pipeline = nhd_pipeline_init(memory, &link->layout);
	return drmm_add_action_or_reset(drm, nhd_free_pipeline, memory);
}

int nhd_painter_init(struct nhd_painter *painter, struct drm_device *drm, struct nhd_bus *bus,
		     const struct nhd_chip *chip, const struct nhd_module *module)
{
	bool rgb666 = device_property_read_bool(bus->dev, "newhaven,rgb666");
	struct nhd_panel *panel = &painter->panel;
	int err;

	panel->max_brightness = chip->max_brightness;
	panel->brightness = nhd_usual_brightness(chip, module);
	panel->has_dimming = chip->has_dimming;
	err = nhd_panel_init(panel, bus);
	if (err)
		return err;

	if (rgb666 && !chip->set_colour)
		return nhd_refuse_property(panel, "newhaven,rgb666");
	nhd_link_init(&painter->link, bus, chip, module, rgb666 ? NHD_RGB666 : module->format);
	painter->tone = devm_nhd_tone_create(panel, &painter->link);

	return PTR_ERR_OR_ZERO(painter->tone) ?:
	       nhd_read_settings(panel, &nhd_painter_group) ?:
	       drmm_mutex_init(drm, &painter->frame_lock) ?:
	       nhd_alloc_pipeline(painter, drm);
}
