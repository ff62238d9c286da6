/* SPDX-License-Identifier: GPL-2.0-only */
/* The US2066's state, shared by its command decoder and its glass. */
#ifndef SIM_US2066_H
#define SIM_US2066_H

#include "model.h"

/* In place of a byte: the datasheet does not say what this holds now. */
#define UNKNOWN		(-1)
#define LINES		4
#define EVERY_LINE	0xf
#define DOTS_ACROSS	5
#define DOTS_DOWN	8
/* A cell and the gap after it. */
#define PITCH_ACROSS	6
#define PITCH_DOWN	9

enum register_name {
	REGULATOR, CHARACTER_SETS, CONTRAST, OSCILLATOR, PHASES, SEGMENT_PINS, DESELECT_LEVEL,
	VSL_GPIO, FADING, REGISTER_COUNT
};

/* The short names are the datasheet's. */
struct character_chip {
	bool re, sd, is;
	bool n, nw, dh, fw, bw, be, rev, bdc, bds;
	bool d, c, b;
	bool increment, shift_on_write;
	int ud, sq;
	bool shift_mode;	/* DH': lines move by cells, and not by dots */
	int ds, hs;		/* the lines that move in each way, or UNKNOWN */
	int shift[LINES];	/* cells to the left, or UNKNOWN */

	int registers[REGISTER_COUNT];
	int awaited;		/* the register that the next parameter sets, or UNKNOWN */

	int ddram[128], cgram[64];
	int address;
	bool in_cgram;

	uint64_t busy_since, busy_for;
};

static inline int cells_in_line(const struct character_chip *chip)
{
	return chip->nw ? 20 : 40;
}

static inline int line_spacing(const struct character_chip *chip)
{
	return chip->nw ? 0x20 : 0x40;
}

/* Why the datasheet cannot say what the glass shows, or NULL. */
const char *undefined_picture(const struct model *model);
void draw_characters(struct model *model, uint8_t *levels);
/* For nhdsim/standins/model.py: the dots of every code of the three ROMs. */
void us2066_load_roms(const uint8_t *dots);
/* For tests: as if the last host had stopped between two nibbles. */
void us2066_leave_half_a_byte(struct model *model);

#endif
