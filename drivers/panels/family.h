/* SPDX-License-Identifier: GPL-2.0-only */
/* Makes a file in panels/ a kernel module. */
#ifndef NHD_FAMILY_H
#define NHD_FAMILY_H

#include <linux/module.h>

#include "../core/part.h"
#include "chip.h"

#ifdef __KERNEL__
#include "../core/driver.h"

int nhd_display_probe(struct nhd_bus *bus, const void *chip, const void *module);
extern const struct attribute_group *nhd_display_groups[];

/* @controller is a &struct nhd_chip; @parts has rows whose modules are &struct nhd_module. */
#define module_nhd_family(controller, parts)					\
	module_nhd_driver(parts, .name = "nhd-" #controller, .spec = &(controller).bus,	\
			  .chip = &(controller), .probe = nhd_display_probe,		\
			  .groups = nhd_display_groups)
#endif

#endif
