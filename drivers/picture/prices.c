// SPDX-License-Identifier: GPL-2.0-only
/* Turns a bus's times into the prices of a chip's commands. */

#include <linux/minmax.h>

#include "prices.h"

struct nhd_prices nhd_prices_for(const struct nhd_layout *layout, const struct nhd_bus_cost *bus,
				 const struct nhd_protocol *protocol)
{
	u32 run = min_t(u32, bus->message_ns / max(bus->byte_ns / NHD_BYTE_PRICE, 1U),
			NHD_MAX_RUN_PRICE);
	bool split = protocol->data_parameters;

	/* With parameters at D/C high, each command is two runs, and write-RAM must follow. */
	return (struct nhd_prices) {
		.cell = layout->cell_bytes * NHD_BYTE_PRICE,
		.pixels = run,
		.address = 3 * NHD_BYTE_PRICE + (split ? 2 * run : 0),
		.commands = run + (split ? NHD_BYTE_PRICE : 0),
		.start_line = 2 * NHD_BYTE_PRICE + (split ? 2 * run : run),
		.closing = protocol->closing_command ? NHD_BYTE_PRICE + run : 0,
	};
}
