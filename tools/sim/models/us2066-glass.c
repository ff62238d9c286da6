// SPDX-License-Identifier: GPL-2.0-only
/* What a US2066 module shows. A picture that the datasheet does not define is a chequerboard. */

#include <string.h>

#include "us2066.h"

#define STEADY		1
#define BLINKING	2
/* The 6-dot font leaves the last four outputs unused. */
#define WIDE_SEGMENTS	96

static uint8_t roms[3][256][DOTS_DOWN];

void us2066_load_roms(const uint8_t *dots)
{
	memcpy(roms, dots, sizeof(roms));
}

/* A row of a line's cells; the glass has eight of these for each row of the module. */
struct slice {
	int line, dot_row;
};

static struct slice find_slice(const struct character_chip *chip, int common)
{
	/* By UD2 and UD1: a bit for each line that is tall. */
	static const int tall_lines[] = { 1 << 2, 1 << 1, 1 << 0 | 1 << 1, 1 << 0 };

	for (int line = 0;; line++) {
		int stretch = chip->dh && tall_lines[chip->ud] >> line & 1 ? 2 : 1;

		if (common < stretch * DOTS_DOWN)
			return (struct slice) { line, common / stretch };
		common -= stretch * DOTS_DOWN;
	}
}

/* A dot of the cell at @address. Bit 0 is the rightmost. */
struct place {
	int address, bit;
};

static int font_width(const struct character_chip *chip)
{
	return DOTS_ACROSS + chip->fw;
}

/* Inferred: a dot scroll goes round the line as a shift does. */
static struct place find_place(const struct character_chip *chip, int line, int segment)
{
	int dot = segment + (chip->hs >> line & 1 ? chip->sq : 0);
	int cell = (dot / font_width(chip) + chip->shift[line]) % cells_in_line(chip);

	return (struct place) {
		line * line_spacing(chip) + cell, font_width(chip) - 1 - dot % font_width(chip)
	};
}

static int find_dots(const struct character_chip *chip, int address, int dot_row)
{
	static const int custom_codes[] = { 8, 8, 6, 0 };
	int sets = chip->registers[CHARACTER_SETS], code = chip->ddram[address];

	if (code == UNKNOWN)
		return UNKNOWN;
	if (code < custom_codes[sets & 3])
		return chip->cgram[code * DOTS_DOWN + dot_row];
	/* Two tables disagree about these. */
	if (code < 16 && !(sets & 3))
		return UNKNOWN;
	return roms[sets >> 2][code][dot_row];
}

static const char *undefined_movement(const struct character_chip *chip)
{
	for (int line = 0; line < LINES; line++) {
		if (chip->shift[line] == UNKNOWN)
			return "a line has no known shift";
		if (chip->shift[line] && chip->sq)
			return "a shift and a dot scroll are both in force";
	}
	if (chip->sq && (chip->shift_mode || chip->hs == UNKNOWN))
		return "it is not known which lines scroll";
	/* The datasheet counts lines of the glass, and Newhaven's example those of the memory. */
	if (chip->sq && chip->dh && chip->hs && chip->hs != EVERY_LINE)
		return "only some lines scroll, and some are tall";
	return NULL;
}

/* Newhaven's glass is upright with BDC set and BDS clear. */
static bool is_mirrored(const struct model *model)
{
	return ((const struct character_chip *)model->state)->bds != (model->glass.across < 0);
}

static bool is_upside_down(const struct model *model)
{
	return ((const struct character_chip *)model->state)->bdc == (model->glass.down < 0);
}

static const char *undefined_setting(const struct model *model)
{
	const struct character_chip *chip = model->state;
	bool four_rows = model->height == 4 * PITCH_DOWN;

	for (int name = 0; name < REGISTER_COUNT; name++)
		if (chip->registers[name] == UNKNOWN)
			return "a register has no known value";
	if (!chip->n || (four_rows && !chip->nw) ||
	    chip->registers[SEGMENT_PINS] != model->glass.wiring)
		return "the layout does not fit the module";
	if (!four_rows && (is_mirrored(model) || is_upside_down(model) ||
			   (chip->dh && !chip->nw && chip->ud != 3)))
		return "a two-row module has no such layout";
	return undefined_movement(chip);
}

const char *undefined_picture(const struct model *model)
{
	const struct character_chip *chip = model->state;

	if (undefined_setting(model))
		return undefined_setting(model);
	for (int common = 0; common < model->height / PITCH_DOWN * DOTS_DOWN; common++) {
		struct slice slice = find_slice(chip, common);

		for (int x = 0; x < model->width / PITCH_ACROSS * DOTS_ACROSS; x++) {
			int address = find_place(chip, slice.line, x).address;

			if (find_dots(chip, address, slice.dot_row) == UNKNOWN)
				return "a cell shows memory that has no known value";
		}
	}
	return NULL;
}

/* The top two bits of a custom glyph's row make all of its dots blink, or only the leftmost. */
static bool glyph_blinks(const struct character_chip *chip, int dots, int bit)
{
	return chip->be && (dots & 0x80 || (dots & 0x40 && bit == font_width(chip) - 1));
}

static int dot_level(const struct character_chip *chip, int segment, int common)
{
	struct slice slice = find_slice(chip, common);
	struct place place = find_place(chip, slice.line, segment);
	int dots = find_dots(chip, place.address, slice.dot_row);
	bool at_cursor = !chip->in_cgram && place.address == chip->address;
	bool on = dots >> place.bit & 1;

	if (chip->fw && segment >= WIDE_SEGMENTS)
		return 0;
	if (dots == UNKNOWN)
		return (segment + common) % 2;
	/* By the datasheet B/W inverts the cell. An owner found that it only hides the underline. */
	if (at_cursor && !chip->bw && chip->c && slice.dot_row == DOTS_DOWN - 1)
		return chip->rev ? 0 : STEADY;
	if (on ? glyph_blinks(chip, dots, place.bit) : at_cursor && chip->b)
		return BLINKING;
	return on != chip->rev ? STEADY : 0;
}

void draw_characters(struct model *model, uint8_t *levels)
{
	const struct character_chip *chip = model->state;
	int segments = model->width / PITCH_ACROSS * DOTS_ACROSS;
	int commons = model->height / PITCH_DOWN * DOTS_DOWN;
	bool undefined = undefined_setting(model);

	for (int y = 0; y < commons; y++) {
		for (int x = 0; x < segments; x++) {
			int level = undefined ? (x + y) % 2 :
				    dot_level(chip, is_mirrored(model) ? segments - 1 - x : x,
					      is_upside_down(model) ? commons - 1 - y : y);
			size_t row = y + y / DOTS_DOWN, column = x + x / DOTS_ACROSS;

			memset(levels + 3 * (row * model->width + column), level, 3);
		}
	}
}
