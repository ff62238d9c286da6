// SPDX-License-Identifier: GPL-2.0-only
/* The SSD1351, with glass whose segments A, B and C are blue, green and red. */

#include <string.h>

#include "solomon.h"

/* 500 ns for each pixel of the RAM. */
#define SCROLL_NS 8192000

/* Reading is not modelled, so it counts as unknown. */
static const struct command commands[] = {
	{ 0x15, 0x15, 2 }, { 0x5c, 0x5c, 0 }, { 0x75, 0x75, 2 }, { 0x96, 0x96, 5 },
	{ 0x9e, 0x9f, 0 }, { 0xa0, 0xa0, 1, { 0xf7 } },
	{ 0xa1, 0xa2, 1, { 0x7f } }, { 0xa4, 0xa7, 0 }, { 0xab, 0xab, 1, { 0x01 } },
	{ 0xad, 0xb0, 0 }, { 0xb1, 0xb1, 1 }, { 0xb2, 0xb2, 3, { 0xa4 } }, { 0xb3, 0xb3, 1 },
	{ 0xb4, 0xb4, 3, { 0xa0, 0xb5, 0x55 } }, { 0xb5, 0xb6, 1, { 0x0f } }, { 0xb8, 0xb8, 63 },
	{ 0xb9, 0xb9, 0 }, { 0xbb, 0xbb, 1, { 0x1f } }, { 0xbe, 0xbe, 1, { 0x07 } },
	{ 0xc1, 0xc1, 3 }, { 0xc7, 0xc7, 1, { 0x0f } }, { 0xca, 0xca, 1, { 0x7f } },
	{ 0xd1, 0xd1, 0 }, { 0xe3, 0xe3, 0 }, { 0xfd, 0xfd, 1 },
};

static const uint8_t guarded_opcodes[] = { 0xa2, 0xb1, 0xb3, 0xbb, 0xbe, 0xc1 };

/* The lock command has one parameter, so its second register is spare. */
#define GUARD_LIFTED registers[0xfd][1]

static void use_linear_table(struct solomon *chip)
{
	for (int level = 1; level < 64; level++)
		chip->pulse_widths[level] = 2 * (level - 1);
}

static const char *set_lock(struct solomon *chip, uint8_t value)
{
	if (value == 0x12 || value == 0x16)
		chip->locked = value == 0x16;
	else if (value == 0xb0 || value == 0xb1)
		chip->GUARD_LIFTED = value & 1;
	else
		return "no such lock setting";
	return NULL;
}

static const char *execute(struct solomon *chip, uint8_t opcode, const uint8_t *values)
{
	if (!chip->GUARD_LIFTED && memchr(guarded_opcodes, opcode, sizeof(guarded_opcodes)))
		return "it is locked until FD B1";
	switch (opcode) {
	case 0x9e ... 0x9f:
		solomon_scroll(chip, opcode & 1);
		chip->busy_for = SCROLL_NS;
		return NULL;
	case 0xa0:
		solomon_remap(chip, chip->registers[0xa0][0], values[0], 0x86);
		chip->vertical = values[0] & 0x01;
		chip->cell_bytes = values[0] & 0x80 ? 3 : 2;
		return values[0] >> 6 == 3 ? "that format is for a 16-bit bus" : NULL;
	case 0xb8:
		return solomon_set_pulse_widths(chip, values, 63);
	case 0xb9:
		use_linear_table(chip);
		return NULL;
	case 0xfd:
		return set_lock(chip, values[0]);
	default:
		return solomon_execute_128_row(chip, opcode, values);
	}
}

static const char *check_lit(const struct model *model)
{
	const struct solomon *chip = model->state;

	if (chip->registers[0xa0][0] & 0x10 && chip->registers[0xca][0] != 127)
		return "a reversed scan of fewer than 128 lines is unconfirmed";
	return solomon_check_split(model, 0x20);
}

static bool pixel(const struct model *model, int x, int y, uint8_t *levels)
{
	const struct solomon *chip = model->state;
	int remap = chip->registers[0xa0][0], com = common_at(&model->glass, y);
	int segment = segment_at(&model->glass, x);
	int line = ((remap & 0x10 ? 127 - com : com) + chip->registers[0xa2][0]) % 128;
	const struct cell *cell =
		&chip->ram[(line + chip->start_line) % 128][remap & 0x02 ? 127 - segment : segment];
	int sent[3] = { cell->bytes[0] & 63, cell->bytes[1] & 63, cell->bytes[2] & 63 };
	bool scanned = line <= chip->registers[0xca][0];

	if (chip->cell_bytes == 2) {
		int word = cell->bytes[0] << 8 | cell->bytes[1];

		sent[0] = (word >> 10 & 62) | word >> 15;
		sent[1] = word >> 5 & 63;
		sent[2] = (word << 1 & 62) | (word >> 4 & 1);
	}
	for (int channel = 0; channel < 3; channel++)
		levels[channel] = scanned ? sent[remap & 0x04 ? channel : 2 - channel] : 0;
	return !scanned || cell->written;
}

static const struct solomon_kind kind = {
	.commands = commands, .command_count = COUNT_OF(commands), .parameters_are_data = true,
	.columns = 128, .rows = 128,
	.execute = execute, .check_lit = check_lit, .pixel = pixel, .full_level = 63,
};

static void reset(struct model *model)
{
	struct solomon *chip = model->state;

	solomon_reset(model, &kind);
	chip->cell_bytes = 2;
	chip->registers[0xa0][0] = 0x20;
	chip->registers[0xa2][0] = 0x60;
	memcpy(chip->registers[0xc1], (uint8_t[]){ 0x8a, 0x51, 0x8a }, 3);
	chip->registers[0xc7][0] = 0x0f;
	chip->registers[0xca][0] = 127;
	use_linear_table(chip);
}

static double light(const struct model *model, int channel, int level)
{
	const struct solomon *chip = model->state;

	return chip->pulse_widths[level] / 124.0 * chip->registers[0xc1][2 - channel] / 255 *
	       (chip->registers[0xc7][0] + 1) / 16;
}

const struct chip chip_ssd1351 = {
	.name = "SSD1351",
	.timing = {
		.serial_period = 220, .cycle = 300, .strobe_active = 60, .strobe_idle = 60,
		.data_setup = 40, .data_hold = 7, .address_setup = 24, .reset_pulse = 2000,
		.supply_to_reset = 1000000,
	},
	SOLOMON_OPERATIONS, .reset = reset, .light = light,
};
