/* SPDX-License-Identifier: GPL-2.0-only */
/* An HD44780 behind the simplest serial adapter: FE and an instruction, or a byte of data. */
#ifndef SERIAL_HD44780_H
#define SERIAL_HD44780_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "drivers/uapi/charoled.h"

#define HD44780_ADDRESSES 128

struct hd44780 {
	uint8_t text[HD44780_ADDRESSES];
	uint8_t glyphs[CHAROLED_GLYPHS * CHAROLED_GLYPH_ROWS];
	uint8_t address;
	bool in_glyphs;
	bool instruction_is_next;
	bool off;
	bool has_backlight;
	bool unlit;
};

void hd44780_init(struct hd44780 *chip);
void hd44780_take(struct hd44780 *chip, uint8_t byte);
void hd44780_print(const struct hd44780 *chip, int columns, int rows, FILE *charoled);

#endif
