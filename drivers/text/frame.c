// SPDX-License-Identifier: GPL-2.0-only

#include <linux/array_size.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "frame.h"

#define CHAROLED_REPLACEMENT_CODE	'?'
#define CHAROLED_NO_SLOT		(-1)

/*
 * What some ROM lacks of printable ASCII and the degree sign. Each borrows a slot whose custom
 * glyph is not on the screen. If all eight are, it becomes its lookalike, where the ROM has that.
 */
static const struct charoled_extra {
	u16 character;
	u16 lookalikes[2];
	u8 dots[CHAROLED_GLYPH_ROWS];
} charoled_extras[] = {
	{ '\\', { }, { 0x00, 0x10, 0x08, 0x04, 0x02, 0x01, 0x00, 0x00 } },
	{ '~', { }, { 0x00, 0x00, 0x08, 0x15, 0x02, 0x00, 0x00, 0x00 } },
	{ '`', { '\'' }, { 0x08, 0x04, 0x02, 0x00, 0x00, 0x00, 0x00, 0x00 } },
	{ 0x00b0, { 0x2070, 0x02da }, { 0x0c, 0x12, 0x12, 0x0c, 0x00, 0x00, 0x00, 0x00 } },
	{ '|', { 0x00a6 }, { 0x04, 0x04, 0x04, 0x04, 0x04, 0x04, 0x04, 0x00 } },
};

static int charoled_find_extra(u32 character)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(charoled_extras); i++)
		if (charoled_extras[i].character == character)
			return (int)i;
	return -1;
}

/* Returns a bit for the extra that the cell needs, if it needs one. */
static unsigned int charoled_set_cell(struct charoled_frame *frame, unsigned int row,
				      unsigned int column, u32 cell)
{
	int code, extra;

	if (cell < CHAROLED_GLYPHS) {
		frame->slots |= BIT(cell);
		frame->codes[row][column] = cell;
		frame->text[row][column] = cell;
		return 0;
	}
	code = cell & CHAROLED_RAW ? (u8)cell : charoled_rom_code(frame->rom, cell);
	if (code != CHAROLED_NO_CODE) {
		frame->codes[row][column] = code;
		frame->text[row][column] = charoled_rom_character(frame->rom, code);
		return 0;
	}
	extra = charoled_find_extra(cell);
	frame->codes[row][column] = CHAROLED_REPLACEMENT_CODE;
	frame->text[row][column] = extra < 0 ? CHAROLED_REPLACEMENT : cell;
	return extra < 0 ? 0 : BIT(extra);
}

/* From the top, because programs number their own glyphs from 0. */
static int charoled_free_slot(const struct charoled_frame *frame, const u8 *holding)
{
	for (int slot = CHAROLED_GLYPHS - 1; slot >= 0; slot--)
		if (!(frame->slots & BIT(slot)) &&
		    (!holding || !memcmp(frame->glyphs[slot], holding, CHAROLED_GLYPH_ROWS)))
			return slot;
	return CHAROLED_NO_SLOT;
}

static void charoled_place_extra(struct charoled_frame *frame, const struct charoled_extra *extra,
				 int slot)
{
	u32 lookalike = CHAROLED_REPLACEMENT;

	if (slot != CHAROLED_NO_SLOT) {
		frame->slots |= BIT(slot);
		memcpy(frame->glyphs[slot], extra->dots, sizeof(extra->dots));
	}
	for (unsigned int i = 0; i < ARRAY_SIZE(extra->lookalikes); i++)
		if (charoled_rom_code(frame->rom, extra->lookalikes[i]) != CHAROLED_NO_CODE)
			lookalike = extra->lookalikes[i];

	for (unsigned int row = 0; row < frame->rows; row++) {
		for (unsigned int column = 0; column < frame->columns; column++) {
			if (frame->text[row][column] != extra->character)
				continue;
			if (slot == CHAROLED_NO_SLOT)
				charoled_set_cell(frame, row, column, lookalike);
			else
				frame->codes[row][column] = slot;
		}
	}
}

/* Those that are in a slot already go first, so that no other takes it. */
static void charoled_place_extras(struct charoled_frame *frame, unsigned int needed)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(charoled_extras); i++) {
		int slot = charoled_free_slot(frame, charoled_extras[i].dots);

		if (needed & BIT(i) && slot != CHAROLED_NO_SLOT) {
			charoled_place_extra(frame, &charoled_extras[i], slot);
			needed &= ~BIT(i);
		}
	}
	for (unsigned int i = 0; i < ARRAY_SIZE(charoled_extras); i++)
		if (needed & BIT(i))
			charoled_place_extra(frame, &charoled_extras[i],
					     charoled_free_slot(frame, NULL));
}

static void charoled_set_cursor(struct charoled_frame *frame, const struct charoled_screen *screen)
{
	unsigned int x = charoled_shifted(screen, min(screen->x + 0, frame->columns - 1));
	bool shows = x < frame->columns && (screen->look.underline || screen->look.blink);

	frame->look.underline &= shows;
	frame->look.blink &= shows;
	frame->cursor_x = shows ? x : 0;
	frame->cursor_y = shows ? screen->y : 0;
}

void charoled_compose(struct charoled_frame *frame, const struct charoled_screen *screen,
		      enum charoled_rom rom)
{
	unsigned int extras = 0;

	frame->look = screen->look;
	frame->rom = rom;
	frame->columns = screen->size.columns;
	frame->rows = charoled_rows(screen);
	frame->slots = 0;
	charoled_set_cursor(frame, screen);

	for (unsigned int row = 0; row < screen->size.rows; row++)
		for (unsigned int column = 0; column < frame->columns; column++)
			charoled_set_cell(frame, row, column, ' ');
	for (unsigned int row = 0; row < frame->rows; row++) {
		for (unsigned int column = 0; column < frame->columns; column++) {
			unsigned int x = charoled_shifted(screen, column);

			if (x >= frame->columns)
				continue;
			extras |= charoled_set_cell(frame, row, x, screen->cells[row][column]);
		}
	}
	for (unsigned int slot = 0; slot < CHAROLED_GLYPHS; slot++)
		if (frame->slots & BIT(slot))
			memcpy(frame->glyphs[slot], screen->glyphs[slot], CHAROLED_GLYPH_ROWS);
	charoled_place_extras(frame, extras);
}

static u8 *charoled_put_utf8(u8 *end, u16 character)
{
	if (character < 0x80) {
		*end++ = character;
		return end;
	}
	if (character < 0x800) {
		*end++ = 0xc0 | character >> 6;
	} else {
		*end++ = 0xe0 | character >> 12;
		*end++ = 0x80 | (character >> 6 & 0x3f);
	}
	*end++ = 0x80 | (character & 0x3f);
	return end;
}

size_t charoled_frame_text(const struct charoled_frame *frame, u8 text[CHAROLED_TEXT_SIZE])
{
	u8 *end = text;

	for (unsigned int row = 0; row < frame->rows; row++) {
		for (unsigned int column = 0; column < frame->columns; column++)
			end = charoled_put_utf8(end, frame->text[row][column]);
		*end++ = '\n';
	}
	return end - text;
}
