// SPDX-License-Identifier: GPL-2.0-only
/*
 * The chip has three command sets, chosen by its RE and SD bits. Every function here leaves it in
 * the fundamental one. Documentation/developer/character-chip.md lists what this relies on.
 */

#include <linux/string.h>

#include "us2066.h"

/* The fundamental set */
#define US2066_CLEAR			0x01
#define US2066_HOME			0x02
#define US2066_ENTRY_INCREMENT		0x06
#define US2066_DISPLAY_CONTROL		0x08
#define  US2066_DISPLAY_ON		BIT(2)
#define  US2066_CURSOR_ON		BIT(1)
#define  US2066_BLINK_ON		BIT(0)
#define US2066_SHIFT_LEFT		0x18
#define US2066_SHIFT_RIGHT		0x1c
#define US2066_FUNDAMENTAL_SET		0x28	/* with N, for 4 lines and not 3 */
#define  US2066_DOUBLE_HEIGHT		BIT(2)
#define  US2066_SPECIAL_REGISTERS	BIT(0)
#define US2066_EXTENDED_SET		0x2a
#define  US2066_GLYPH_BLINK		BIT(2)
#define  US2066_REVERSE			BIT(0)
#define US2066_CGRAM_ADDRESS		0x40
#define US2066_DDRAM_ADDRESS		0x80
#define  US2066_ROW_SPACING		0x20

/* The extended set */
#define US2066_FOUR_LINES		0x09
#define  US2066_WIDE_FONT		BIT(2)
#define  US2066_INVERTING_CURSOR	BIT(1)
#define US2066_HEIGHT_FORMAT(format)	(0x10 | (format) << 2)
#define  US2066_MOVE_BY_CELLS		BIT(0)
#define US2066_MOVING_ROWS		0x10	/* in place of the height format, with IS */
#define US2066_SELECT_REGULATOR		0x71
#define  US2066_REGULATOR_ON		0x5c
#define  US2066_REGULATOR_OFF		0x00
#define US2066_SELECT_ROM		0x72
#define  US2066_ROM(rom)		((rom) << 2)
#define  US2066_ROM_FROM_CODE_8		0x01
#define US2066_LEAVE_OLED_SET		0x78
#define US2066_ENTER_OLED_SET		0x79
#define US2066_DOT_SCROLL		0x80

/* The OLED set, where each command has one parameter, which is also sent as a command */
#define US2066_FADE			0x23
#define  US2066_FADE_OUT		0x20
#define  US2066_FADE_OUT_AND_IN		0x30
#define US2066_CONTRAST			0x81
#define US2066_CLOCK			0xd5
#define US2066_PHASE_LENGTH		0xd9
#define US2066_SEG_PINS			0xda
#define US2066_VCOMH			0xdb
#define US2066_VSL_AND_GPIO		0xdc

/* No datasheet gives execution times. These are the HD44780's, with a third or so added. */
#define US2066_VALUE_US			50
#define US2066_CLEAR_US			2000

static void us2066_command_taking(struct us2066 *chip, u8 command, unsigned int microseconds)
{
	nhd_bus_command(chip->bus, &command, 1);
	nhd_bus_pause(chip->bus, microseconds);
}

static void us2066_command(struct us2066 *chip, u8 command)
{
	us2066_command_taking(chip, command, US2066_VALUE_US);
}

static void us2066_data(struct us2066 *chip, u8 value)
{
	nhd_bus_data(chip->bus, &value, 1);
	nhd_bus_pause(chip->bus, US2066_VALUE_US);
}

static void us2066_oled_command(struct us2066 *chip, u8 command, u8 parameter)
{
	us2066_command(chip, command);
	us2066_command(chip, parameter);
}

/* The commands that change sets also carry settings, so each must repeat its own. */
static void us2066_extended_set(struct us2066 *chip)
{
	us2066_command(chip, US2066_EXTENDED_SET | (chip->held.look.reverse ? US2066_REVERSE : 0) |
			     (chip->held.look.glyph_blink ? US2066_GLYPH_BLINK : 0));
}

static u8 us2066_function(const struct us2066 *chip)
{
	return US2066_FUNDAMENTAL_SET | (chip->held.look.tall ? US2066_DOUBLE_HEIGHT : 0);
}

static void us2066_fundamental_set(struct us2066 *chip)
{
	us2066_command(chip, us2066_function(chip));
}

static void us2066_choose_rows(struct us2066 *chip, u8 rows)
{
	if (rows == chip->moving_rows)
		return;
	chip->moving_rows = rows;
	us2066_command(chip, us2066_function(chip) | US2066_SPECIAL_REGISTERS);
	us2066_extended_set(chip);
	us2066_command(chip, US2066_MOVING_ROWS | rows);
	us2066_fundamental_set(chip);
}

static u8 us2066_regulator(const struct us2066 *chip)
{
	return chip->five_volt ? US2066_REGULATOR_ON : US2066_REGULATOR_OFF;
}

static void us2066_send_rom(struct us2066 *chip)
{
	us2066_command(chip, US2066_SELECT_ROM);
	us2066_data(chip, US2066_ROM(chip->held.rom) | US2066_ROM_FROM_CODE_8);
}

static void us2066_send_height_format(struct us2066 *chip)
{
	static const u8 formats[] = {
		[CHAROLED_TALL_NONE] = 3,
		[CHAROLED_TALL_TOP] = 3,
		[CHAROLED_TALL_MIDDLE] = 1,
		[CHAROLED_TALL_BOTTOM] = 0,
		[CHAROLED_TALL_BOTH] = 2,
	};

	us2066_command(chip, US2066_HEIGHT_FORMAT(formats[chip->held.look.tall]) |
			     (chip->held.look.dot_rows ? 0 : US2066_MOVE_BY_CELLS));
}

/* Two rows take four-line mode too, as Newhaven has it: two-line mode would drive them harder. */
static u8 us2066_font(const struct charoled_look *look)
{
	return US2066_FOUR_LINES | (look->wide ? US2066_WIDE_FONT : 0) |
	       (look->inverting ? US2066_INVERTING_CURSOR : 0);
}

/* Only Home is documented to undo a shift, and perhaps only of the rows that can move. */
static void us2066_home(struct us2066 *chip)
{
	us2066_choose_rows(chip, chip->held.look.dot_rows ?: CHAROLED_ALL_ROWS);
	us2066_command_taking(chip, US2066_HOME, US2066_CLEAR_US);
	memset(chip->rings.shift, 0, sizeof(chip->rings.shift));
	chip->address = 0;
}

static bool us2066_is_shifted(const struct us2066 *chip)
{
	for (unsigned int row = 0; row < CHAROLED_MAX_ROWS; row++)
		if (chip->rings.shift[row])
			return true;
	return false;
}

static u8 us2066_fade(const struct charoled_look *look)
{
	if (!look->fade)
		return 0;
	return (look->pulse ? US2066_FADE_OUT_AND_IN : US2066_FADE_OUT) | (look->fade - 1);
}

static void us2066_set_oled_register(struct us2066 *chip, u8 command, u8 parameter)
{
	us2066_extended_set(chip);
	us2066_command(chip, US2066_ENTER_OLED_SET);
	us2066_oled_command(chip, command, parameter);
	us2066_command(chip, US2066_LEAVE_OLED_SET);
	us2066_fundamental_set(chip);
}

/*
 * Two extended commands wait for a data byte, so one goes first. It is the regulator's, which
 * must never get a wrong value. An OLED command may then take one command as its parameter,
 * and the next leaves that set; in the fundamental set both only move the address counter.
 * Configuring mends whichever register or cell these bytes reach.
 */
void us2066_resync(struct us2066 *chip)
{
	us2066_data(chip, us2066_regulator(chip));
	us2066_command(chip, US2066_LEAVE_OLED_SET);
	us2066_command(chip, US2066_LEAVE_OLED_SET);
}

static u8 us2066_display_control(const struct us2066 *chip, bool lit)
{
	const struct charoled_look *look = &chip->held.look;

	if (!lit)
		return US2066_DISPLAY_CONTROL;
	return US2066_DISPLAY_CONTROL | US2066_DISPLAY_ON |
	       (look->underline ? US2066_CURSOR_ON : 0) | (look->blink ? US2066_BLINK_ON : 0);
}

void us2066_set_lit(struct us2066 *chip, bool lit)
{
	chip->display_control = us2066_display_control(chip, lit);
	us2066_command(chip, chip->display_control);
}

void us2066_set_contrast(struct us2066 *chip, u8 contrast)
{
	us2066_set_oled_register(chip, US2066_CONTRAST, contrast);
}

static void us2066_configure_drive(struct us2066 *chip)
{
	us2066_command(chip, US2066_ENTER_OLED_SET);
	us2066_oled_command(chip, US2066_CLOCK, 0x70);
	us2066_oled_command(chip, US2066_SEG_PINS, chip->module.seg_pins);
	us2066_oled_command(chip, US2066_VSL_AND_GPIO, chip->module.vsl_gpio);
	us2066_oled_command(chip, US2066_PHASE_LENGTH, chip->module.phases);
	us2066_oled_command(chip, US2066_VCOMH, chip->module.vcomh);
	us2066_oled_command(chip, US2066_FADE, us2066_fade(&chip->held.look));
	us2066_command(chip, US2066_LEAVE_OLED_SET);
}

void us2066_configure(struct us2066 *chip, const struct charoled_frame *frame, bool dark)
{
	/* A dot scroll needs rows that are not shifted, so painting starts it, after Home. */
	bool scrolling = !dark && chip->held.look.dot_rows;

	chip->held.look = frame->look;
	if (!scrolling) {
		chip->held.look.dot_rows = 0;
		chip->held.look.dots = 0;
	}
	chip->held.rom = frame->rom;
	chip->codes_known = dark;
	chip->slots_known = 0;
	chip->moving_rows = 0;

	/* This also clears the IS bit, which would give the height format another meaning. */
	us2066_fundamental_set(chip);
	if (dark)
		us2066_set_lit(chip, false);

	us2066_extended_set(chip);
	us2066_command(chip, US2066_SELECT_REGULATOR);
	us2066_data(chip, us2066_regulator(chip));
	us2066_command(chip, us2066_font(&chip->held.look));
	us2066_command(chip, US2066_SCAN_UPRIGHT ^ chip->module.mirror);
	us2066_send_rom(chip);
	us2066_command(chip, US2066_DOT_SCROLL | chip->held.look.dots);
	us2066_send_height_format(chip);
	us2066_configure_drive(chip);

	us2066_home(chip);
	us2066_command(chip, US2066_ENTRY_INCREMENT);
	if (dark) {
		us2066_command_taking(chip, US2066_CLEAR, US2066_CLEAR_US);
		memset(chip->rings.codes, ' ', sizeof(chip->rings.codes));
	}
}

static void us2066_seek(struct us2066 *chip, u8 address)
{
	if (address != chip->address)
		us2066_command(chip, address);
	chip->address = address;
}

static unsigned int us2066_place(const struct us2066 *chip, unsigned int row, unsigned int column)
{
	return (column + chip->rings.shift[row]) % CHAROLED_MAX_COLUMNS;
}

static u8 us2066_cell_address(unsigned int row, unsigned int place)
{
	return US2066_DDRAM_ADDRESS + row * US2066_ROW_SPACING + place;
}

/* Returns whether it was sent. Where the counter goes from the @last of a row is not relied on. */
static bool us2066_update_byte(struct us2066 *chip, u8 address, u8 *held, u8 wanted, bool known,
			       bool last)
{
	if (known && *held == wanted)
		return false;
	us2066_seek(chip, address);
	us2066_data(chip, wanted);
	*held = wanted;
	chip->address = last ? 0 : address + 1;
	return true;
}

static bool us2066_paint_glyphs(struct us2066 *chip, const struct charoled_frame *frame)
{
	bool sent = false;

	for (unsigned int i = 0; i < CHAROLED_GLYPHS * CHAROLED_GLYPH_ROWS; i++) {
		unsigned int slot = i / CHAROLED_GLYPH_ROWS, row = i % CHAROLED_GLYPH_ROWS;

		if (frame->slots & BIT(slot))
			sent |= us2066_update_byte(chip, US2066_CGRAM_ADDRESS + i,
						   &chip->held.glyphs[slot][row],
						   frame->glyphs[slot][row],
						   chip->slots_known & BIT(slot),
						   row == CHAROLED_GLYPH_ROWS - 1);
	}
	chip->slots_known |= frame->slots;
	return sent;
}

/* How many cells of a row have any dot on the glass. */
static unsigned int us2066_span(const struct us2066 *chip)
{
	if (chip->held.look.dot_rows || !chip->codes_known)
		return CHAROLED_MAX_COLUMNS;
	if (chip->held.look.wide)
		return chip->module.size.columns * CHAROLED_NARROW_DOTS / CHAROLED_WIDE_DOTS + 1;
	return chip->module.size.columns;
}

/* What a shift does to tall rows or to a dot scroll is not settled, so those never have one. */
static bool us2066_can_shift(const struct charoled_look *look)
{
	return !look->tall && !look->dot_rows;
}

static bool us2066_paint_shift(struct us2066 *chip, const struct charoled_frame *frame)
{
	struct us2066_turn turn;

	if (!chip->codes_known || !us2066_can_shift(&frame->look))
		return false;
	turn = us2066_best_turn(&chip->rings, frame, us2066_span(chip), chip->moving_rows);
	if (!turn.left)
		return false;

	us2066_choose_rows(chip, turn.rows);
	for (int step = turn.left; step > 0; step--)
		us2066_command(chip, US2066_SHIFT_LEFT);
	for (int step = turn.left; step < 0; step++)
		us2066_command(chip, US2066_SHIFT_RIGHT);
	us2066_turn(&chip->rings, turn);
	return true;
}

static bool us2066_paint_codes(struct us2066 *chip, const struct charoled_frame *frame)
{
	bool sent = false;

	for (unsigned int row = 0; row < chip->module.size.rows; row++) {
		for (unsigned int column = 0; column < us2066_span(chip); column++) {
			unsigned int place = us2066_place(chip, row, column);

			sent |= us2066_update_byte(chip, us2066_cell_address(row, place),
						   &chip->rings.codes[row][place],
						   frame->codes[row][column], chip->codes_known,
						   place == CHAROLED_MAX_COLUMNS - 1);
		}
	}
	chip->codes_known = true;
	return sent;
}

static bool us2066_paint_look(struct us2066 *chip, const struct charoled_frame *frame)
{
	const struct charoled_look old = chip->held.look, *look = &frame->look;
	bool new_rom = frame->rom != chip->held.rom, new_dots = look->dots != old.dots;
	bool new_font = us2066_font(look) != us2066_font(&old);
	bool new_fade = us2066_fade(look) != us2066_fade(&old);
	bool new_mode = !look->dot_rows != !old.dot_rows;
	bool new_format = new_mode || look->tall != old.tall;
	bool extended = new_rom || new_font || new_format || new_dots ||
			look->reverse != old.reverse || look->glyph_blink != old.glyph_blink;

	chip->held.look = *look;
	chip->held.rom = frame->rom;
	if (extended) {
		us2066_extended_set(chip);
		if (new_rom)
			us2066_send_rom(chip);
		if (new_font)
			us2066_command(chip, us2066_font(look));
		/* No row may be scrolled before it is known which. */
		if (new_dots)
			us2066_command(chip, US2066_DOT_SCROLL | (new_mode ? 0 : look->dots));
		if (new_format)
			us2066_send_height_format(chip);
		us2066_fundamental_set(chip);
	}
	/* The ROM's data byte may count as a write. */
	if (new_rom)
		chip->address = 0;
	if (new_mode)
		chip->moving_rows = 0;
	if (look->dot_rows)
		us2066_choose_rows(chip, look->dot_rows);
	if (new_mode && look->dots) {
		us2066_extended_set(chip);
		us2066_command(chip, US2066_DOT_SCROLL | look->dots);
		us2066_fundamental_set(chip);
	}
	if (new_fade)
		us2066_set_oled_register(chip, US2066_FADE, us2066_fade(look));
	return extended || new_fade || look->dot_rows != old.dot_rows;
}

bool us2066_paint(struct us2066 *chip, const struct charoled_frame *frame)
{
	bool lit = chip->display_control & US2066_DISPLAY_ON;
	unsigned int y = frame->cursor_y;
	bool sent;

	if (us2066_is_shifted(chip) && !us2066_can_shift(&frame->look))
		us2066_home(chip);
	sent = us2066_paint_look(chip, frame);
	sent |= us2066_paint_glyphs(chip, frame);
	sent |= us2066_paint_shift(chip, frame);
	sent |= us2066_paint_codes(chip, frame);
	if (charoled_has_cursor(&frame->look))
		us2066_seek(chip, us2066_cell_address(y, us2066_place(chip, y, frame->cursor_x)));
	if (us2066_display_control(chip, lit) != chip->display_control)
		us2066_set_lit(chip, lit);
	return sent;
}
