/* SPDX-License-Identifier: GPL-2.0-only */
/* The drivers' bus on spidev and GPIO lines, so that their chip code runs here unchanged. */
#ifndef SCREEN_BUS_H
#define SCREEN_BUS_H

#include "drivers/core/part.h"
#include "options.h"

struct nhd_bus *bus_open(const struct options *options, const struct nhd_bus_spec *spec,
			 const struct nhd_part *part);
bool bus_reset(struct nhd_bus *bus);
void bus_close(struct nhd_bus *bus);

#endif
