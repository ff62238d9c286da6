// SPDX-License-Identifier: GPL-2.0-only
/* What LCDd and lcd4linux use of the chip. They draw their own cursors, and never shift. */

#include <string.h>

#include "serial/hd44780.h"
#include "util/unicode.h"

#define INSTRUCTION_PREFIX	0xfe
#define ODD_ROWS_ADDRESS	0x40
#define DISPLAY_ON		0x04
/* A Pertelian adapter takes the two forms of "home" for its backlight. */
#define BACKLIGHT_OFF		0x02
#define BACKLIGHT_ON		0x03

/* An instruction is named by its highest bit. */
enum instruction {
	CLEAR, HOME, ENTRY_MODE, DISPLAY_CONTROL, SHIFT, FUNCTION_SET, GLYPH_ADDRESS, TEXT_ADDRESS,
};

void hd44780_init(struct hd44780 *chip)
{
	*chip = (struct hd44780) { };
	memset(chip->text, ' ', sizeof(chip->text));
}

static void obey(struct hd44780 *chip, uint8_t code)
{
	enum instruction instruction = TEXT_ADDRESS;

	if (!code)
		return;
	while (!(code >> instruction))
		instruction--;

	if (instruction == CLEAR)
		memset(chip->text, ' ', sizeof(chip->text));
	if (instruction == DISPLAY_CONTROL)
		chip->off = !(code & DISPLAY_ON);
	/* LCDd starts with a "home" for any adapter, and only that one is ever switched on. */
	chip->has_backlight |= code == BACKLIGHT_ON;
	if (instruction == HOME && chip->has_backlight)
		chip->unlit = code == BACKLIGHT_OFF;
	if (instruction <= HOME || instruction >= GLYPH_ADDRESS) {
		chip->in_glyphs = instruction == GLYPH_ADDRESS;
		chip->address = instruction <= HOME ? 0 : code - (1 << instruction);
	}
}

void hd44780_take(struct hd44780 *chip, uint8_t byte)
{
	if (chip->instruction_is_next) {
		chip->instruction_is_next = false;
		obey(chip, byte);
	} else if (byte == INSTRUCTION_PREFIX) {
		chip->instruction_is_next = true;
	} else if (chip->in_glyphs) {
		chip->glyphs[chip->address++ % sizeof(chip->glyphs)] = byte & CHAROLED_GLYPH_DOTS;
	} else {
		chip->text[chip->address++ % sizeof(chip->text)] = byte;
	}
}

/* Latin-1, with the codes that those programs use for arrows and a block. Never a control code. */
static uint32_t character(uint8_t code)
{
	switch (code) {
	case 0x1a:
		return U'→';
	case 0x1b:
		return U'←';
	case 0xff:
		return U'█';
	case 0xad:
		/* A soft hyphen would take no cell. */
		return '-';
	default:
		return (code & 0x7f) < ' ' || code == 0x7f ? ' ' : code;
	}
}

/* Everything, as /dev/charoledN takes it. The driver sends on only what has changed. */
void hd44780_print(const struct hd44780 *chip, int columns, int rows, FILE *charoled)
{
	for (int glyph = 0; glyph < CHAROLED_GLYPHS; glyph++) {
		fprintf(charoled, CHAROLED_ESCAPE "%c%d", CHAROLED_DEFINE_GLYPH, glyph);
		for (int row = 0; row < CHAROLED_GLYPH_ROWS; row++)
			fprintf(charoled, "%02x", chip->glyphs[glyph * CHAROLED_GLYPH_ROWS + row]);
		fputc(CHAROLED_END, charoled);
	}
	for (int row = 0; row < rows; row++) {
		const uint8_t *codes = &chip->text[row % 2 * ODD_ROWS_ADDRESS + row / 2 * columns];

		fprintf(charoled, CHAROLED_ESCAPE "%c0%c%d%c", CHAROLED_COLUMN, CHAROLED_ROW, row,
			CHAROLED_END);
		for (int column = 0; column < columns; column++)
			if (codes[column] < 2 * CHAROLED_GLYPHS)
				fputc(codes[column] % CHAROLED_GLYPHS, charoled);
			else
				print_utf8(charoled, character(codes[column]));
	}
	fprintf(charoled, CHAROLED_ESCAPE "%c",
		chip->off || chip->unlit ? CHAROLED_DISPLAY_OFF : CHAROLED_DISPLAY_ON);
}
