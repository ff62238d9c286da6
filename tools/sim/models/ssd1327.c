// SPDX-License-Identifier: GPL-2.0-only
/* The SSD1327. It has no E3, and its 84 to 86 do nothing. */

#include "solomon.h"

static const struct command commands[] = {
	{ 0x15, 0x15, 2 }, { 0x26, 0x27, 7 }, { 0x2e, 0x2f, 0 }, { 0x75, 0x75, 2 },
	{ 0x81, 0x81, 1 }, { 0x84, 0x86, 0 }, { 0xa0, 0xa0, 1, { 0x57 } },
	{ 0xa1, 0xa2, 1, { 0x7f } }, { 0xa4, 0xa7, 0 }, { 0xa8, 0xa8, 1, { 0x7f } },
	{ 0xab, 0xab, 1, { 0x01 } }, { 0xae, 0xaf, 0 }, { 0xb1, 0xb1, 1 }, { 0xb2, 0xb2, 0 },
	{ 0xb3, 0xb3, 1 }, { 0xb5, 0xb5, 1, { 0x03 } }, { 0xb6, 0xb6, 1, { 0x0f } },
	{ 0xb8, 0xb8, 15 }, { 0xb9, 0xb9, 0 }, { 0xbb, 0xbb, 0 }, { 0xbc, 0xbc, 1, { 0x0f } },
	{ 0xbe, 0xbe, 1, { 0x07 } }, { 0xd5, 0xd5, 1, { 0x63 } }, { 0xfd, 0xfd, 1, { 0x16 } },
};

static void use_linear_table(struct solomon *chip)
{
	for (int level = 1; level < 16; level++)
		chip->pulse_widths[level] = 2 * (level - 1);
}

static const char *execute(struct solomon *chip, uint8_t opcode, const uint8_t *values)
{
	const char *problem = solomon_execute_nibbles(chip, opcode, values);

	switch (opcode) {
	case 0xa8:
		return values[0] < 15 ? "fewer than 16 lines" : NULL;
	case 0xb8:
		return solomon_set_pulse_widths(chip, values, 15) ?:
		       values[14] > 63 ? "a pulse is wider than 63 clocks" : NULL;
	case 0xb9:
		use_linear_table(chip);
		return NULL;
	case 0xfd:
		chip->locked = values[0] & 0x04;
		return NULL;
	default:
		return problem;
	}
}

static const char *check_lit(const struct model *model)
{
	const struct solomon *chip = model->state;
	int phases = chip->registers[0xb1][0];

	if (!(chip->registers[0xab][0] & 1))
		return "the internal regulator is off";
	if (chip->registers[0xa0][0] & 0x10 && chip->registers[0xa8][0] != 127)
		return "a reversed scan of fewer than 128 lines is not described";
	if (chip->pulse_widths[15] <= (phases & 15) + (phases >> 4))
		return "the widest pulse is no longer than the two phases";
	return solomon_check_split(model, 0x40);
}

static const struct solomon_kind kind = {
	.commands = commands, .command_count = COUNT_OF(commands), .columns = 64, .rows = 128,
	.execute = execute, .check_lit = check_lit, .pixel = solomon_nibble_pixel, .full_level = 15,
};

static void reset(struct model *model)
{
	struct solomon *chip = model->state;

	solomon_reset(model, &kind);
	chip->cell_bytes = 1;
	chip->registers[0x81][0] = 0x7f;
	chip->registers[0xa8][0] = 127;
	chip->registers[0xab][0] = 0x01;
	chip->registers[0xb1][0] = 0x74;
	use_linear_table(chip);
}

static double light(const struct model *model, int channel, int level)
{
	const struct solomon *chip = model->state;

	return chip->pulse_widths[level] / 28.0 * (chip->registers[0x81][0] + 1) / 256;
}

/* The times are those for a supply above 2.1 V. */
const struct chip chip_ssd1327 = {
	.name = "SSD1327",
	.timing = {
		.serial_period = 160, .cycle = 300, .strobe_active = 60, .strobe_idle = 60,
		.data_setup = 40, .data_hold = 20, .address_setup = 18, .reset_pulse = 100000,
		.supply_to_reset = 1000000, .supply_to_command = 300000000,
	},
	SOLOMON_OPERATIONS, .reset = reset, .light = light,
};
