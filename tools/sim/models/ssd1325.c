// SPDX-License-Identifier: GPL-2.0-only
/* The SSD1325. */

#include "solomon.h"

/* The drawing commands are left out: how long they take is unknown, so none may be used. */
static const struct command commands[] = {
	{ 0x15, 0x15, 2 }, { 0x26, 0x26, 3 }, { 0x2e, 0x2f, 0 },
	{ 0x75, 0x75, 2 }, { 0x81, 0x81, 1, { 0x7f } }, { 0x84, 0x86, 0 },
	{ 0xa0, 0xa0, 1, { 0x57 } }, { 0xa1, 0xa2, 1 }, { 0xa4, 0xa7, 0 }, { 0xa8, 0xa8, 1 },
	{ 0xad, 0xad, 1, { 0x02 } }, { 0xae, 0xaf, 0 }, { 0xb0, 0xb0, 1, { 0x3f } },
	{ 0xb1, 0xb3, 1 }, { 0xb4, 0xb4, 1, { 0x07 } },
	{ 0xb8, 0xb8, 8, { 0x07, 0x77, 0x77, 0x77 } }, { 0xbc, 0xbc, 1 },
	{ 0xbe, 0xbe, 1, { 0x1f } }, { 0xbf, 0xbf, 1, { 0x0f } }, { 0xe3, 0xe3, 0 },
};

#define CURRENT_RANGE registers[0x84][0]

static const char *set_grey_table(struct solomon *chip, const uint8_t *values)
{
	uint8_t used_bits = 0;

	chip->pulse_widths[1] = values[0] & 7;
	for (int level = 2; level < 16; level++) {
		used_bits |= values[level / 2];
		chip->pulse_widths[level] =
			chip->pulse_widths[level - 1] + 1 + (values[level / 2] >> level % 2 * 4 & 7);
	}
	return used_bits & 0x88 ? "a step is more than 8" : NULL;
}

static const char *execute(struct solomon *chip, uint8_t opcode, const uint8_t *values)
{
	const char *problem = solomon_execute_nibbles(chip, opcode, values);

	switch (opcode) {
	case 0x84 ... 0x86:
		chip->CURRENT_RANGE = opcode & 3;
		return NULL;
	case 0xb2:
		return values[0] < 2 || values[0] > 158 ? "the row period is out of range" : NULL;
	case 0xb8:
		return set_grey_table(chip, values);
	default:
		return problem;
	}
}

static const char *check_lit(const struct model *model)
{
	const struct solomon *chip = model->state;
	int phases = chip->registers[0xb1][0];

	if (chip->registers[0xad][0] & 1)
		return "the external supply is not selected";
	if ((phases & 15) + (phases >> 4) + chip->pulse_widths[15] > chip->registers[0xb2][0])
		return "the widest pulse does not fit the row period";
	return solomon_check_split(model, 0x40);
}

static const struct solomon_kind kind = {
	.commands = commands, .command_count = COUNT_OF(commands), .columns = 64, .rows = 80,
	.execute = execute, .check_lit = check_lit, .pixel = solomon_nibble_pixel, .full_level = 15,
};

static void reset(struct model *model)
{
	struct solomon *chip = model->state;

	solomon_reset(model, &kind);
	chip->cell_bytes = 1;
	chip->registers[0x81][0] = 0x40;
	chip->registers[0xa8][0] = 79;
	chip->registers[0xad][0] = 0x03;
	chip->registers[0xb1][0] = 0x53;
	chip->registers[0xb2][0] = 37;
	for (int level = 1; level < 16; level++)
		chip->pulse_widths[level] = 2 * level - 1;
}

static double light(const struct model *model, int channel, int level)
{
	const struct solomon *chip = model->state;

	return chip->pulse_widths[level] / 66.0 * (chip->registers[0x81][0] + 1) / 128 *
	       (1 << chip->CURRENT_RANGE) / 4;
}

const struct chip chip_ssd1325 = {
	.name = "SSD1325",
	.timing = {
		.serial_period = 250, .cycle = 300, .strobe_active = 60, .strobe_idle = 60,
		.data_setup = 40, .data_hold = 15, .address_setup = 10, .reset_pulse = 3000,
	},
	SOLOMON_OPERATIONS, .reset = reset, .light = light,
};
