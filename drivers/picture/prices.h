/* SPDX-License-Identifier: GPL-2.0-only */
/* What it costs to send a window, given the one that the chip holds. Pure. */
#ifndef NHD_PRICES_H
#define NHD_PRICES_H

#include <linux/minmax.h>

#include "../bus/bus.h"
#include "layout.h"

/* Prices are in sixteenths of a byte's time, which keeps a slow bus's sums within 32 bits. */
#define NHD_BYTE_PRICE		16
#define NHD_MAX_RUN_PRICE	(1024 * NHD_BYTE_PRICE)

/**
 * struct nhd_protocol - how a chip takes its windows
 * @data_parameters: parameters go with D/C high, and a write-RAM command precedes pixels
 * @closing_command: a frame whose last cell changes must end with a command
 */
struct nhd_protocol {
	bool data_parameters;
	bool closing_command;
};

/**
 * struct nhd_prices - what a chip on a bus charges
 * @cell: the bytes of one cell
 * @pixels: starting a window's pixels
 * @address: a column command, or a row command
 * @commands: going back to pixels after any command, whichever and however many
 * @start_line: moving the start line
 * @closing: ending a frame on a cell that changes
 */
struct nhd_prices {
	u32 cell;
	u32 pixels;
	u32 address;
	u32 commands;
	u32 start_line;
	u32 closing;
};

struct nhd_prices nhd_prices_for(const struct nhd_layout *layout, const struct nhd_bus_cost *bus,
				 const struct nhd_protocol *protocol);

/* What a window costs besides its cells, if it keeps the columns or the rows of the one before. */
static inline u32 nhd_linked_overhead(const struct nhd_prices *prices)
{
	return prices->address + prices->commands + prices->pixels;
}

/* And if it keeps neither. */
static inline u32 nhd_fresh_overhead(const struct nhd_prices *prices)
{
	return prices->address + nhd_linked_overhead(prices);
}

static inline int nhd_width(const struct nhd_window *window)
{
	return window->x2 - window->x1;
}

static inline int nhd_height(const struct nhd_window *window)
{
	return window->y2 - window->y1;
}

static inline u32 nhd_cells(const struct nhd_window *window)
{
	return nhd_width(window) * nhd_height(window);
}

static inline struct nhd_window nhd_hull(const struct nhd_window *a, const struct nhd_window *b)
{
	return (struct nhd_window){ min(a->x1, b->x1), max(a->x2, b->x2),
				    min(a->y1, b->y1), max(a->y2, b->y2) };
}

/* The cost of sending @window to a chip that holds @held. */
static inline u32 nhd_window_cost(const struct nhd_prices *prices, const struct nhd_window *held,
				  const struct nhd_window *window)
{
	u32 addresses = !nhd_same_columns(held, window) + !nhd_same_rows(held, window);

	return (addresses ? addresses * prices->address + prices->commands : 0) + prices->pixels +
	       nhd_cells(window) * prices->cell;
}

#endif
