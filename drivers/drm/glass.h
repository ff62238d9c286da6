/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NHD_GLASS_H
#define NHD_GLASS_H

#include <linux/device.h>

#include "../panels/chip.h"

/* A managed copy of @known with the device's own properties, or an error that has been logged. */
const struct nhd_module *devm_nhd_glass_read(struct device *dev, const struct nhd_chip *chip,
					     const struct nhd_module *known);

#endif
