// SPDX-License-Identifier: GPL-2.0-only
/* The link between the panel core, the screen and the chip. */

#include <linux/slab.h>

#include "display.h"

static struct charoled *charoled_of_panel(struct nhd_panel *panel)
{
	return container_of(panel, struct charoled, panel);
}

static void charoled_resync(struct nhd_panel *panel)
{
	us2066_resync(&charoled_of_panel(panel)->chip);
}

static void charoled_configure(struct nhd_panel *panel, bool dark)
{
	struct charoled *display = charoled_of_panel(panel);

	us2066_configure(&display->chip, &display->frame, dark);
}

static void charoled_paint(struct nhd_panel *panel)
{
	struct charoled *display = charoled_of_panel(panel);

	panel->frames += us2066_paint(&display->chip, &display->frame);
}

static void charoled_set_brightness(struct nhd_panel *panel, unsigned int level)
{
	us2066_set_contrast(&charoled_of_panel(panel)->chip, level);
}

static void charoled_set_lit(struct nhd_panel *panel, bool lit)
{
	us2066_set_lit(&charoled_of_panel(panel)->chip, lit);
}

static const struct nhd_panel_ops charoled_panel_ops = {
	.resync = charoled_resync,
	.configure = charoled_configure,
	.paint = charoled_paint,
	.set_brightness = charoled_set_brightness,
	.set_lit = charoled_set_lit,
};

void charoled_commit(struct charoled *display)
{
	struct charoled_frame before;

	lockdep_assert_held(&display->panel.lock);
	memcpy(&before, &display->frame, sizeof(before));
	charoled_compose(&display->frame, &display->screen, display->rom);
	/* This also starts the idle time again. */
	if (memcmp(&before, &display->frame, sizeof(before)))
		nhd_panel_enable(&display->panel, display->frame.look.on);
}

static void charoled_free(struct kref *users)
{
	kfree(container_of(users, struct charoled, users));
}

void charoled_put(void *display)
{
	kref_put(&((struct charoled *)display)->users, charoled_free);
}

struct charoled *charoled_new(struct nhd_bus *bus, const struct us2066_module *module)
{
	struct charoled *display = kzalloc(sizeof(*display), GFP_KERNEL);

	if (!display)
		return NULL;
	kref_init(&display->users);
	display->panel.ops = &charoled_panel_ops;
	display->panel.max_brightness = US2066_MAX_CONTRAST;
	display->panel.brightness = module->contrast;
	display->chip.bus = bus;
	display->chip.module = *module;
	charoled_screen_init(&display->screen, module->size, &display->aside);
	return display;
}
