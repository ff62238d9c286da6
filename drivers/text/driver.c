// SPDX-License-Identifier: GPL-2.0-only
/* Newhaven's US2066 character modules: the parts, and probe. */

#include <linux/cleanup.h>

#include "../bus/transport.h"
#include "../core/driver.h"
#include "../core/settings.h"
#include "chardev.h"
#include "settings.h"

static int charoled_probe(struct nhd_bus *bus, const void *chip, const void *part)
{
	struct charoled *display = charoled_new(bus, part);
	int err;

	if (!display)
		return -ENOMEM;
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
	.spi_min_hz = 50000,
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
