// SPDX-License-Identifier: GPL-2.0-only
/* Probe for the US2066 character modules. */

#include <linux/cleanup.h>

#include "../bus/transport.h"
#include "../core/driver.h"
#include "../core/settings.h"
#include "chardev.h"
#include "modules.h"
#include "settings.h"

static int charoled_probe(struct nhd_bus *bus, const void *chip, const void *module)
{
	struct charoled *display = charoled_new(bus, module);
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

static const struct attribute_group *charoled_groups[] = {
	&nhd_panel_group, &nhd_identity_group, &charoled_group, NULL
};

module_nhd_driver(US2066_PARTS, .name = "nhd-us2066", .spec = &us2066_spec,
		  .probe = charoled_probe, .groups = charoled_groups);

MODULE_DESCRIPTION("Character OLED modules with the US2066");
MODULE_LICENSE("GPL");
