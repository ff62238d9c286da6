// SPDX-License-Identifier: GPL-2.0-only
/* Newhaven's US2066 character modules: probe, and the link between the panel core and the chip. */

#include <linux/slab.h>

#include "../bus/transport.h"
#include "../core/driver.h"
#include "../core/settings.h"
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

static int charoled_probe(struct nhd_bus *bus, const void *chip, const void *part)
{
	struct charoled *display = kzalloc(sizeof(*display), GFP_KERNEL);
	const struct charoled_size *size = part;
	int err;

	if (!display)
		return -ENOMEM;
	kref_init(&display->users);
	display->panel.ops = &charoled_panel_ops;
	display->panel.max_brightness = US2066_MAX_CONTRAST;
	display->panel.brightness = US2066_USUAL_CONTRAST;
	display->chip.bus = bus;
	display->chip.size = *size;
	charoled_screen_init(&display->screen, *size);

	err = devm_add_action_or_reset(bus->dev, charoled_put, display) ?:
	      nhd_panel_init(&display->panel, bus) ?:
	      charoled_read_properties(display);
	if (err)
		return err;

	scoped_guard(mutex, &display->panel.lock)
		charoled_commit(display);
	return devm_nhd_panel_start(&display->panel) ?: devm_charoled_register(display);
}

static const struct nhd_bus_spec us2066_spec = {
	.chip = "US2066",
	.kinds = BIT(NHD_BUS_SPI) | BIT(NHD_BUS_I2C) | NHD_BUS_PARALLEL | NHD_BUS_PARALLEL_4BIT,
	.spi_max_hz = 1000000,
	.spi_start_byte = true,
	.cycle_ns = 400,
	.power_up_ms = 2,
};

static const struct attribute_group *charoled_groups[] = {
	&nhd_panel_group, &charoled_group, NULL
};

static const struct charoled_size charoled_20x4 = { .columns = 20, .rows = 4 };
static const struct charoled_size charoled_20x2 = { .columns = 20, .rows = 2 };
static const struct charoled_size charoled_16x2 = { .columns = 16, .rows = 2 };

#define US2066_PARTS(part)			\
	part("nhd-0420cw-ar3", &charoled_20x4)	\
	part("nhd-0220cw-ar3", &charoled_20x2)	\
	part("nhd-0216cw-ar3", &charoled_16x2)

module_nhd_driver(US2066_PARTS, .name = "nhd-us2066", .spec = &us2066_spec,
		  .probe = charoled_probe, .groups = charoled_groups);

MODULE_DESCRIPTION("Newhaven character OLED modules with the US2066");
MODULE_LICENSE("GPL");
