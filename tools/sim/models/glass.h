/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SIM_GLASS_H
#define SIM_GLASS_H

/* How a module's glass is joined to its chip, as Glass in nhdsim/parts.py has it. */
struct glass {
	int left, across;	/* the leftmost pixel's segment, and the step to the next */
	int top, down;		/* likewise for the row lines */
	int wiring;		/* the chip's pin configuration that suits it */
	int needs_gpio;		/* the chip's GPIO pin switches the panel's voltage */
	int spi_hz;		/* what its maker runs it at, if above the datasheet's limit */
};

static inline int segment_at(const struct glass *glass, int x)
{
	return glass->left + x * glass->across;
}

static inline int common_at(const struct glass *glass, int y)
{
	return glass->top + y * glass->down;
}

#endif
