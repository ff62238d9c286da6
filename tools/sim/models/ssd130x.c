// SPDX-License-Identifier: GPL-2.0-only
/* The SSD1305, SSD1306 and SSD1309, whose datasheets differ in their columns and a few commands. */

#include <string.h>

#include "solomon.h"

#define SHARED_COMMANDS										\
	{ 0x00, 0x1f, 0 }, { 0x20, 0x20, 1, { 0x03 } }, { 0x21, 0x21, 2 },			\
	{ 0x22, 0x22, 2, { 0x07, 0x07 } }, { 0x2e, 0x2f, 0 }, { 0x40, 0x7f, 0 }, { 0x81, 0x81, 1 },	\
	{ 0xa0, 0xa1, 0 }, { 0xa3, 0xa3, 2, { 0x3f, 0x7f } }, { 0xa4, 0xa7, 0 },			\
	{ 0xa8, 0xa8, 1, { 0x3f } }, { 0xae, 0xb7, 0 }, { 0xc0, 0xc0, 0 }, { 0xc8, 0xc8, 0 },	\
	{ 0xd3, 0xd3, 1, { 0x3f } }, { 0xd5, 0xd5, 1 }, { 0xd9, 0xd9, 1 },			\
	{ 0xda, 0xda, 1, { 0x32 } }, { 0xe3, 0xe3, 0 }

/* Dimming and read-modify-write are not modelled, so they count as unknown. */
static const struct command ssd1305_commands[] = {
	SHARED_COMMANDS, { 0x26, 0x27, 4 }, { 0x29, 0x2a, 5 }, { 0x82, 0x82, 1 },
	{ 0x91, 0x91, 4, { 0x3f, 0x3f, 0x3f, 0x3f } }, { 0xad, 0xad, 1, { 0x8f } },
	{ 0xd8, 0xd8, 1, { 0x35 } }, { 0xdb, 0xdb, 1, { 0x7c } },
};

static const struct command ssd1306_commands[] = {
	SHARED_COMMANDS, { 0x26, 0x27, 6 }, { 0x29, 0x2a, 5 }, { 0x8d, 0x8d, 1, { 0x14 } },
	{ 0xdb, 0xdb, 1, { 0x70 } },
};

/* The one-column scroll is not modelled. */
static const struct command ssd1309_commands[] = {
	SHARED_COMMANDS, { 0x26, 0x27, 7 }, { 0x29, 0x2a, 7 }, { 0xdb, 0xdb, 1, { 0x3c } },
	{ 0xdc, 0xdc, 1, { 0x03 } }, { 0xfd, 0xfd, 1, { 0x16 } },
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
	default:
		break;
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
		return opcode == 0x21 ? solomon_set_range(&chip->column, values, chip->kind->columns) :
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
	case 0xfd:
		chip->locked = values[0] & 0x04;
		return NULL;
	default:
		return NULL;
	}
}

static const char *check_lit(const struct model *model)
{
	const struct solomon *chip = model->state;

	if (chip->registers[0xa3][0] || chip->registers[0xa3][1] != 64)
		return "what the start line does with a smaller scroll area is unknown";
	if (chip->kind->commands == ssd1306_commands && !(chip->registers[0x8d][0] & 0x04))
		return "the charge pump is off";
	return chip->registers[0xda][0] != model->glass.wiring ? "this glass needs other COM pins" :
								 NULL;
}

static bool pixel(const struct model *model, int x, int y, uint8_t *levels)
{
	const struct solomon *chip = model->state;
	int lines = (chip->registers[0xa8][0] & 63) + 1, com = common_at(&model->glass, y);
	int line = ((chip->REVERSED_SCAN ? lines - 1 - com : com) + chip->registers[0xd3][0]) & 63;
	int row = (line + chip->start_line) % 64;
	const struct cell *cell = &chip->ram[row / 8][segment_at(&model->glass, x)];

	memset(levels, line < lines && cell->bytes[0] >> row % 8 & 1, 3);
	return line >= lines || cell->written;
}

#define KIND(table, width) {									\
	.commands = (table), .command_count = COUNT_OF(table), .columns = (width), .rows = 8,	\
	.execute = execute, .check_lit = check_lit, .pixel = pixel, .full_level = 1,		\
}

static void reset(struct model *model, const struct solomon_kind *kind, uint8_t contrast)
{
	struct solomon *chip = model->state;

	solomon_reset(model, kind);
	chip->cell_bytes = 1;
	chip->wrap_in_row = true;
	chip->registers[0x81][0] = contrast;
	chip->registers[0xa3][1] = 64;
	chip->registers[0xa8][0] = 63;
	chip->registers[0xda][0] = 0x12;
}

static void reset_ssd1305(struct model *model)
{
	static const struct solomon_kind kind = KIND(ssd1305_commands, 132);

	reset(model, &kind, 0x80);
}

static void reset_ssd1306(struct model *model)
{
	static const struct solomon_kind kind = KIND(ssd1306_commands, 128);

	reset(model, &kind, 0x7f);
}

/* Glass beyond SEG127 means one of the look-alikes that have 132 columns. */
static void reset_ssd1309(struct model *model)
{
	static const struct solomon_kind kinds[] = {
		KIND(ssd1309_commands, 128), KIND(ssd1309_commands, 132)
	};

	reset(model, &kinds[model->glass.left > 127], 0x7f);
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
	SOLOMON_OPERATIONS, .reset = reset_ssd1305, .light = light,
};

const struct chip chip_ssd1306 = {
	.name = "SSD1306",
	.timing = {
		.serial_period = 100, .cycle = 300, .strobe_active = 60, .strobe_idle = 60,
		.data_setup = 40, .data_hold = 7, .address_setup = 10, .reset_pulse = 3000,
	},
	SOLOMON_OPERATIONS, .reset = reset_ssd1306, .light = light,
};

const struct chip chip_ssd1309 = {
	.name = "SSD1309",
	.timing = {
		.serial_period = 100, .cycle = 300, .strobe_active = 60, .strobe_idle = 60,
		.data_setup = 40, .data_hold = 20, .address_setup = 20, .reset_pulse = 3000,
	},
	SOLOMON_OPERATIONS, .reset = reset_ssd1309, .light = light,
};
