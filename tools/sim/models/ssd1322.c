// SPDX-License-Identifier: GPL-2.0-only
/* The SSD1322, with glass that has dual COM lines, and one or two segments a pixel. */

#include <stdlib.h>
#include <string.h>

#include "solomon.h"

/* Reading and partial display are not modelled, so they count as unknown. */
static const struct command commands[] = {
	{ 0x00, 0x00, 0 }, { 0x15, 0x15, 2 }, { 0x5c, 0x5c, 0 }, { 0x75, 0x75, 2 },
	{ 0xa0, 0xa0, 2, { 0x37, 0x11 } }, { 0xa1, 0xa2, 1, { 0x7f } }, { 0xa4, 0xa7, 0 },
	{ 0xa9, 0xa9, 0 }, { 0xab, 0xab, 1, { 0x01 } }, { 0xae, 0xaf, 0 }, { 0xb1, 0xb1, 1 },
	{ 0xb3, 0xb3, 1 }, { 0xb4, 0xb4, 2, { 0xa3, 0xfd } }, { 0xb5, 0xb6, 1, { 0x0f } },
	{ 0xb8, 0xb8, 15 }, { 0xb9, 0xb9, 0 }, { 0xbb, 0xbb, 1, { 0x1f } },
	{ 0xbe, 0xbe, 1, { 0x07 } }, { 0xc1, 0xc1, 1 }, { 0xc7, 0xc7, 1, { 0x0f } },
	{ 0xca, 0xca, 1, { 0x7f } }, { 0xd1, 0xd1, 2, { 0xb2, 0x20 } }, { 0xfd, 0xfd, 1, { 0x16 } },
};

static void use_linear_table(struct solomon *chip)
{
	for (int level = 1; level < 16; level++)
		chip->pulse_widths[level] = 8 * (level - 1);
}

static const char *execute(struct solomon *chip, uint8_t opcode, const uint8_t *values)
{
	switch (opcode) {
	case 0x00:
		if (chip->register_lengths[0xb8] < 0)
			return "it enables a grey table, and none was sent";
		return solomon_set_pulse_widths(chip, chip->registers[0xb8], 15);
	case 0xa0:
		solomon_remap(chip, chip->registers[0xa0][0], values[0], 0x06);
		chip->vertical = values[0] & 0x01;
		return NULL;
	case 0xb9:
		use_linear_table(chip);
		chip->register_lengths[0xb8] = -1;
		return NULL;
	case 0xfd:
		chip->locked = values[0] & 0x04;
		return NULL;
	default:
		return solomon_execute_128_row(chip, opcode, values);
	}
}

static const char *check_lit(const struct model *model)
{
	const struct solomon *chip = model->state;

	if (chip->registers[0xa0][1] != 0x11)
		return "this glass needs dual COM lines";
	if (chip->registers[0xca][0] > 63)
		return "dual COM mode has at most 64 lines";
	return solomon_check_split(model, 0x20);
}

static int segment_level(const struct solomon *chip, int row, int segment, bool *written)
{
	int remap = chip->registers[0xa0][0], position = remap & 0x02 ? 479 - segment : segment;
	int nibble = remap & 0x04 ? position % 4 : 3 - position % 4;
	const struct cell *cell = &chip->ram[row][position / 4];

	*written = cell->written;
	return cell->bytes[nibble / 2] >> (nibble % 2 ? 0 : 4) & 15;
}

static bool pixel(const struct model *model, int x, int y, uint8_t *levels)
{
	const struct solomon *chip = model->state;
	int last = chip->registers[0xca][0], com = common_at(&model->glass, y);
	int line = ((chip->registers[0xa0][0] & 0x10 ? last - com : com) +
		    chip->registers[0xa2][0]) & 127;
	int row = (line + chip->start_line) % 128;
	int segment = segment_at(&model->glass, x);
	bool written;
	int level = segment_level(chip, row, segment, &written);

	if (abs(model->glass.across) == 2) {
		/* Which of the two is wired is unknown, so only the dimmer can be counted on. */
		int other = segment_level(chip, row, segment ^ 1, &written);

		level = other < level ? other : level;
	}
	memset(levels, line <= last ? level : 0, 3);
	return line > last || written;
}

static const struct solomon_kind kind = {
	.commands = commands, .command_count = COUNT_OF(commands), .parameters_are_data = true,
	.columns = 120, .rows = 128,
	.execute = execute, .check_lit = check_lit, .pixel = pixel, .full_level = 15,
};

static void reset(struct model *model)
{
	struct solomon *chip = model->state;

	solomon_reset(model, &kind);
	chip->cell_bytes = 2;
	chip->mode = SHOW_RAM;
	chip->registers[0xa0][1] = 0x01;
	chip->registers[0xc1][0] = 0x7f;
	chip->registers[0xc7][0] = 0x0f;
	chip->registers[0xca][0] = 127;
	use_linear_table(chip);
}

static double light(const struct model *model, int channel, int level)
{
	const struct solomon *chip = model->state;

	return chip->pulse_widths[level] / 112.0 * (chip->registers[0xc1][0] + 1) / 256 *
	       (chip->registers[0xc7][0] + 1) / 16;
}

const struct chip chip_ssd1322 = {
	.name = "SSD1322",
	.timing = {
		.serial_period = 100, .cycle = 300, .strobe_active = 60, .strobe_idle = 60,
		.data_setup = 40, .data_hold = 7, .address_setup = 10, .reset_pulse = 100000,
		.supply_to_reset = 1000000, .supply_to_command = 300000000,
	},
	SOLOMON_OPERATIONS, .reset = reset, .light = light,
};
