/* SPDX-License-Identifier: GPL-2.0-only */
/* The US2066's commands, and what the chip is believed to hold. These only queue on the bus. */
#ifndef CHAROLED_US2066_H
#define CHAROLED_US2066_H

#include "../bus/bus.h"
#include "rings.h"

#define US2066_MAX_CONTRAST	255

/* The chip's scan direction, as it is for Newhaven's modules, and the bits that mirror it. */
#define US2066_SCAN_UPRIGHT	0x06
#define US2066_MIRROR_X		BIT(0)
#define US2066_MIRROR_Y		BIT(1)

/**
 * struct us2066_module - a glass, and its maker's values for the chip's registers
 * @size: in characters
 * @mirror: US2066_MIRROR_ flags
 * @seg_pins: how the segments are wired
 * @vsl_gpio: the low voltage's source, and the pin that starts some boards' converters
 * @phases: of discharge and precharge
 * @vcomh: the voltage of rows at rest
 * @contrast: at start-up
 */
struct us2066_module {
	struct charoled_size size;
	u8 mirror;
	u8 seg_pins;
	u8 vsl_gpio;
	u8 phases;
	u8 vcomh;
	u8 contrast;
};

/**
 * struct us2066 - one chip; set the first three, and zero the rest
 * @bus: its bus
 * @module: its glass
 * @five_volt: the logic runs from the internal regulator
 * @held: the ROM, the look, and as far as they are known, the glyphs
 * @rings: the rows' shifts and codes
 * @codes_known: the chip has the codes in @rings
 * @moving_rows: a bit for each row that the chip shifts or scrolls; 0 if unknown
 * @slots_known: a bit for each of @held's glyphs that the chip has
 * @address: the command that would set the address counter to its present value; 0 if unknown
 * @display_control: the last display control command
 */
struct us2066 {
	struct nhd_bus *bus;
	struct us2066_module module;
	bool five_volt;

	struct {
		struct charoled_look look;
		u8 rom;
		u8 glyphs[CHAROLED_GLYPHS][CHAROLED_GLYPH_ROWS];
	} held;
	struct us2066_rings rings;
	bool codes_known;
	u8 moving_rows;
	u8 slots_known;
	u8 address;
	u8 display_control;
};

/* See &struct nhd_panel_ops. us2066_paint() returns whether more than the cursor changed. */
void us2066_resync(struct us2066 *chip);
void us2066_configure(struct us2066 *chip, const struct charoled_frame *frame, bool dark);
bool us2066_paint(struct us2066 *chip, const struct charoled_frame *frame);
void us2066_set_contrast(struct us2066 *chip, u8 contrast);
void us2066_set_lit(struct us2066 *chip, bool lit);

#endif
