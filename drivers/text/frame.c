// SPDX-License-Identifier: GPL-2.0-only

#include <linux/minmax.h>
#include <linux/string.h>

#include "alphabet.h"
#include "frame.h"

#define CHAROLED_REPLACEMENT_CODE	'?'
#define CHAROLED_NO_SLOT		(-1)

static bool charoled_is_text(u32 cell)
{
	return cell >= CHAROLED_GLYPHS && !(cell & CHAROLED_RAW);
}

/* Leaves the screen's own cells in @frame->text. */
static void charoled_place_cells(struct charoled_frame *frame, const struct charoled_screen *screen)
{
	/* A dot scroll brings more of a row into sight. */
	unsigned int span = frame->look.dot_rows ? CHAROLED_MAX_COLUMNS : frame->columns;

	for (unsigned int row = 0; row < CHAROLED_MAX_ROWS; row++)
		for (unsigned int column = 0; column < CHAROLED_MAX_COLUMNS; column++)
			frame->text[row][column] = ' ';
	frame->slots = 0;
	for (unsigned int row = 0; row < frame->rows; row++) {
		for (unsigned int column = 0; column < screen->size.columns; column++) {
			unsigned int x = charoled_shifted(screen, row, column);
			u32 cell = screen->cells[row][column];

			if (x >= span)
				continue;
			frame->text[row][x] = cell;
			if (cell < CHAROLED_GLYPHS)
				frame->slots |= BIT(cell);
		}
	}
}

/* Returns how many slots are left. */
static unsigned int charoled_place_glyphs(struct charoled_frame *frame,
					  const struct charoled_screen *screen)
{
	unsigned int room = CHAROLED_GLYPHS;
	u8 bits = CHAROLED_GLYPH_DOTS;

	if (frame->look.wide)
		bits |= CHAROLED_GLYPH_WIDE_DOT;
	if (frame->look.glyph_blink)
		bits |= CHAROLED_GLYPH_FIRST_BLINKS | CHAROLED_GLYPH_ROW_BLINKS;
	for (unsigned int slot = 0; slot < CHAROLED_GLYPHS; slot++) {
		if (!(frame->slots & BIT(slot)))
			continue;
		for (unsigned int row = 0; row < CHAROLED_GLYPH_ROWS; row++)
			frame->glyphs[slot][row] = screen->glyphs[slot][row] & bits;
		room--;
	}
	return room;
}

static void charoled_choose_alphabet(struct charoled_alphabet *alphabet,
				     const struct charoled_frame *frame, unsigned int room)
{
	u32 lacking[CHAROLED_MAX_ROWS * CHAROLED_MAX_COLUMNS] = { };
	unsigned int count = 0;

	for (unsigned int row = 0; row < frame->rows; row++) {
		for (unsigned int column = 0; column < CHAROLED_MAX_COLUMNS; column++) {
			u32 cell = frame->text[row][column];
			unsigned int i = 0;

			while (i < count && lacking[i] != cell)
				i++;
			if (i == count && charoled_is_text(cell) &&
			    charoled_alphabet_code(alphabet, cell) == CHAROLED_NO_CODE)
				lacking[count++] = cell;
		}
	}
	charoled_alphabet_extend(alphabet, lacking, count, room);
}

/* From the top, because programs number their own glyphs from 0. */
static int charoled_take_slot(struct charoled_frame *frame, const u8 *holding)
{
	for (int slot = CHAROLED_GLYPHS - 1; slot >= 0; slot--) {
		if (!(frame->slots & BIT(slot)) &&
		    (!holding || !memcmp(frame->glyphs[slot], holding, CHAROLED_GLYPH_ROWS))) {
			frame->slots |= BIT(slot);
			return slot;
		}
	}
	return CHAROLED_NO_SLOT;
}

/* Those that are in a slot already go first, so that no other takes it. */
static void charoled_place_drawn(struct charoled_frame *frame,
				 const struct charoled_alphabet *alphabet, int *slots)
{
	for (unsigned int i = 0; i < alphabet->count; i++)
		slots[i] = charoled_take_slot(frame, alphabet->dots[i]);
	for (unsigned int i = 0; i < alphabet->count; i++) {
		if (slots[i] == CHAROLED_NO_SLOT)
			slots[i] = charoled_take_slot(frame, NULL);
		memcpy(frame->glyphs[slots[i]], alphabet->dots[i], CHAROLED_GLYPH_ROWS);
	}
}

/* Returns the chip's code for *@cell, and changes that to the text that the code shows. */
static u8 charoled_encode(const struct charoled_alphabet *alphabet, const int *slots, u32 *cell)
{
	u8 code = *cell;
	int drawn;

	if (!charoled_is_text(*cell)) {
		if (*cell & CHAROLED_RAW)
			*cell = charoled_rom_character(alphabet->rom, code);
		return code;
	}
	*cell = charoled_alphabet_nearest(alphabet, *cell);
	if (*cell == CHAROLED_REPLACEMENT)
		return CHAROLED_REPLACEMENT_CODE;
	drawn = charoled_alphabet_drawn(alphabet, *cell);
	return drawn == CHAROLED_NO_CODE ? charoled_alphabet_code(alphabet, *cell) : slots[drawn];
}

static void charoled_set_cursor(struct charoled_frame *frame, const struct charoled_screen *screen)
{
	unsigned int column = min(screen->x + 0, frame->columns - 1);
	unsigned int x = charoled_shifted(screen, screen->y, column);
	bool shows = x < frame->columns && charoled_has_cursor(&screen->look) &&
		     !screen->cursor_hidden;

	frame->look.underline &= shows;
	frame->look.blink &= shows;
	frame->look.inverting &= shows;
	frame->cursor_x = shows ? x : 0;
	frame->cursor_y = shows ? screen->y : 0;
}

void charoled_compose(struct charoled_frame *frame, const struct charoled_screen *screen,
		      enum charoled_rom rom)
{
	struct charoled_alphabet alphabet = { .rom = rom };
	int slots[CHAROLED_GLYPHS] = { };

	frame->look = screen->look;
	/* The sources differ on how the chip numbers its rows when some are tall. */
	if (frame->look.tall && frame->look.dot_rows)
		frame->look.dot_rows = CHAROLED_ALL_ROWS;
	frame->rom = rom;
	frame->columns = charoled_columns(screen);
	frame->rows = charoled_rows(screen);
	charoled_set_cursor(frame, screen);

	charoled_place_cells(frame, screen);
	charoled_choose_alphabet(&alphabet, frame, charoled_place_glyphs(frame, screen));
	charoled_place_drawn(frame, &alphabet, slots);
	for (unsigned int row = 0; row < CHAROLED_MAX_ROWS; row++)
		for (unsigned int x = 0; x < CHAROLED_MAX_COLUMNS; x++)
			frame->codes[row][x] = charoled_encode(&alphabet, slots,
							       &frame->text[row][x]);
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
		for (unsigned int column = 0; column < frame->columns; column++) {
			u32 cell = frame->text[row][column];

			end = charoled_put_utf8(end, cell & CHAROLED_CODE_POINT);
			if (charoled_loose_mark(cell))
				end = charoled_put_utf8(end, charoled_loose_mark(cell));
		}
		*end++ = '\n';
	}
	return end - text;
}
