// SPDX-License-Identifier: GPL-2.0-only
/* The SSD1305, with 128x32 glass on SEG0..127 and COM0..31; SEG127 and COM31 are top left. */

#include <string.h>

#include "solomon.h"

/* Dimming and read-modify-write are not modelled, so they count as unknown. */
static const struct command commands[] = {
	{ 0x00, 0x1f, 0 }, { 0x20, 0x20, 1, { 0x03 } }, { 0x21, 0x21, 2 },
	{ 0x22, 0x22, 2, { 0x07, 0x07 } }, { 0x26, 0x27, 4 }, { 0x29, 0x2a, 5 },
	{ 0x2e, 0x2f, 0 }, { 0x40, 0x7f, 0 }, { 0x81, 0x82, 1 }, { 0xa3, 0xa3, 2, { 0x3f, 0x7f } },
	{ 0x91, 0x91, 4, { 0x3f, 0x3f, 0x3f, 0x3f } }, { 0xa0, 0xa1, 0 }, { 0xa4, 0xa7, 0 },
	{ 0xa8, 0xa8, 1, { 0x3f } }, { 0xad, 0xad, 1, { 0x8f } }, { 0xae, 0xb7, 0 },
	{ 0xc0, 0xc0, 0 }, { 0xc8, 0xc8, 0 }, { 0xd3, 0xd3, 1, { 0x3f } }, { 0xd5, 0xd5, 1 },
	{ 0xd8, 0xd8, 1, { 0x35 } }, { 0xd9, 0xd9, 1 }, { 0xda, 0xda, 1, { 0x32 } },
	{ 0xdb, 0xdb, 1, { 0x7c } }, { 0xe3, 0xe3, 0 },
};

/* Settings whose opcodes have no parameter are kept in a spare register of their own. */
#define REVERSED_SCAN	registers[0xc0][0]
#define INVERSE		registers[0xa6][0]
#define ALL_ON		registers[0xa4][0]

static const char *set_page_pointer(struct solomon *chip, uint8_t opcode)
{
	if (opcode >= 0xb0)
		chip->row.at = opcode & 7;
	else if (opcode >= 0x10)
		chip->column.at = (chip->column.at & 0x0f) | (opcode & 15) << 4;
	else
		chip->column.at = (chip->column.at & 0xf0) | opcode;
	return chip->wrap_in_row ? NULL : "it is for page mode only";
}

static const char *execute(struct solomon *chip, uint8_t opcode, const uint8_t *values)
{
	chip->scan_changed = true;
	switch (opcode) {
	case 0x40 ... 0x7f:
		chip->start_line = opcode & 0x3f;
		return NULL;
	case 0xa4 ... 0xa7:
		chip->registers[opcode & ~1][0] = opcode & 1;
		chip->mode = chip->ALL_ON ? SHOW_EVERYTHING : chip->INVERSE ? SHOW_INVERSE : SHOW_RAM;
		return NULL;
	case 0xa8:
		return values[0] < 15 ? "fewer than 16 lines" : NULL;
	case 0xae ... 0xaf:
		chip->on = opcode & 1;
		return NULL;
	case 0xc0:
	case 0xc8:
		chip->REVERSED_SCAN = opcode & 8;
		return NULL;
	case 0xd3:
	case 0xda:
		return NULL;
	}

	chip->scan_changed = false;
	switch (opcode) {
	case 0x00 ... 0x1f:
	case 0xb0 ... 0xb7:
		return set_page_pointer(chip, opcode);
	case 0x20:
		chip->vertical = (values[0] & 3) == 1;
		chip->wrap_in_row = (values[0] & 3) == 2;
		return values[0] == 3 ? "no such addressing mode" : NULL;
	case 0x21:
	case 0x22:
		if (chip->wrap_in_row)
			return "it is not for page mode";
		return opcode == 0x21 ? solomon_set_range(&chip->column, values, 132) :
					solomon_set_range(&chip->row, values, 8);
	case 0x2e ... 0x2f:
		solomon_scroll(chip, opcode & 1);
		return NULL;
	case 0xa0 ... 0xa1:
		chip->mirror_writes = opcode & 1;
		return NULL;
	case 0xad:
		return values[0] != 0x8e ? "the module needs the external supply, 8E" : NULL;
	case 0xd9:
		return !(values[0] & 15) || !(values[0] >> 4) ? "a phase is zero" : NULL;
	default:
		return NULL;
	}
}

static const char *check_lit(const struct solomon *chip)
{
	if (chip->registers[0xa3][0] || chip->registers[0xa3][1] != 64)
		return "what the start line does with a smaller scroll area is unknown";
	return chip->registers[0xda][0] != 0x12 ? "this glass needs COM pins 12" : NULL;
}

static bool pixel(const struct model *model, int x, int y, uint8_t *levels)
{
	const struct solomon *chip = model->state;
	int lines = (chip->registers[0xa8][0] & 63) + 1, com = 31 - y;
	int line = ((chip->REVERSED_SCAN ? lines - 1 - com : com) + chip->registers[0xd3][0]) & 63;
	int row = (line + chip->start_line) % 64;
	const struct cell *cell = &chip->ram[row / 8][127 - x];

	memset(levels, line < lines && cell->bytes[0] >> row % 8 & 1, 3);
	return line >= lines || cell->written;
}

static const struct solomon_kind kind = {
	.commands = commands, .command_count = COUNT_OF(commands), .columns = 132, .rows = 8,
	.execute = execute, .check_lit = check_lit, .pixel = pixel, .full_level = 1,
};

static void reset(struct model *model)
{
	struct solomon *chip = model->state;

	solomon_reset(model, &kind);
	chip->cell_bytes = 1;
	chip->wrap_in_row = true;
	chip->registers[0x81][0] = 0x80;
	chip->registers[0xa3][1] = 64;
	chip->registers[0xa8][0] = 63;
	chip->registers[0xda][0] = 0x12;
}

static double light(const struct model *model, int channel, int level)
{
	const struct solomon *chip = model->state;

	return level ? (chip->registers[0x81][0] + 1) / 256.0 : 0;
}

const struct chip chip_ssd1305 = {
	.name = "SSD1305",
	.timing = {
		.serial_period = 250, .cycle = 300, .strobe_active = 60, .strobe_idle = 60,
		.data_setup = 40, .data_hold = 7, .address_setup = 10, .reset_pulse = 3000,
	},
	SOLOMON_OPERATIONS, .reset = reset, .light = light,
};
