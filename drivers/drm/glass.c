// SPDX-License-Identifier: GPL-2.0-only
/* The properties that fit a known module to a board whose glass is wired differently. */

#include <linux/property.h>

#include "../core/settings.h"
#include "glass.h"

static int nhd_read_byte(struct device *dev, const char *property, u8 most, u8 *value)
{
	u32 wide = *value;
	int err = nhd_read_property(dev, property, 0, most, &wide);

	*value = wide;
	return err;
}

/* The chip mirrors all of its segments, so the glass's columns are then counted from the end. */
static void nhd_mirror(struct nhd_module *module, const struct nhd_chip *chip)
{
	int first = chip->ram_columns - module->width / module->cell_width - module->first_column;

	module->first_column = first < 0 ? first + chip->spare_columns : first;
	module->mirrored = !module->mirrored;
}

const struct nhd_module *devm_nhd_glass_read(struct device *dev, const struct nhd_chip *chip,
					     const struct nhd_module *known)
{
	struct nhd_module *module = devm_kmemdup(dev, known, sizeof(*known), GFP_KERNEL);
	u8 last_first = chip->ram_columns + chip->spare_columns - known->width / known->cell_width;
	int err;

	if (!module)
		return ERR_PTR(-ENOMEM);
	if (device_property_read_bool(dev, "newhaven,mirror-x"))
		nhd_mirror(module, chip);
	err = nhd_read_byte(dev, "newhaven,first-column", last_first, &module->first_column) ?:
	      nhd_read_byte(dev, "newhaven,row-offset", chip->ram_rows - 1, &module->row_offset) ?:
	      nhd_read_byte(dev, "newhaven,com-wiring", chip->max_com_wiring, &module->com_wiring);
	if (err)
		return ERR_PTR(err);
	/* Where a chip's own flip leaves its rows is not always known, but a half turn is safe. */
	if (device_property_read_bool(dev, "newhaven,mirror-y")) {
		nhd_mirror(module, chip);
		module->turned = true;
	}
	return module;
}
