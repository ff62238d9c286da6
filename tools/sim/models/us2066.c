// SPDX-License-Identifier: GPL-2.0-only
/*
 * The US2066's command decoder. A value whose effect the datasheet leaves open makes all that it
 * could have touched unknown, and it is a violation to switch the display on while that shows.
 */

#include "us2066.h"

/* Cautious guesses; the datasheet has none. */
#define SHORT_COMMAND_NS	45000
#define LONG_COMMAND_NS		1830000

static const struct {
	uint8_t opcode;
	uint8_t allowed_bits;
	int at_reset;
} registers[REGISTER_COUNT] = {
	[REGULATOR] = { 0x71, 0x5c, 0x5c },
	[CHARACTER_SETS] = { 0x72, 0x0f, UNKNOWN },
	[CONTRAST] = { 0x81, 0xff, 0x7f },
	[OSCILLATOR] = { 0xd5, 0xff, 0x70 },
	[PHASES] = { 0xd9, 0xff, 0x78 },
	[SEGMENT_PINS] = { 0xda, 0x30, 0x10 },
	[DESELECT_LEVEL] = { 0xdb, 0x70, 0x20 },
	[VSL_GPIO] = { 0xdc, 0x83, 0x02 },
	[FADING] = { 0x23, 0x3f, 0x00 },
};

static int find_register(int opcode)
{
	for (int name = 0; name < REGISTER_COUNT; name++)
		if (registers[name].opcode == opcode)
			return name;
	return UNKNOWN;
}

static void fill(int *memory, size_t count, int value)
{
	while (count--)
		memory[count] = value;
}

static void forget_text(struct character_chip *chip)
{
	fill(chip->ddram, COUNT_OF(chip->ddram), UNKNOWN);
}

static void forget_memory(struct character_chip *chip)
{
	forget_text(chip);
	fill(chip->cgram, COUNT_OF(chip->cgram), UNKNOWN);
	chip->address = UNKNOWN;
}

static void reset(struct model *model)
{
	struct character_chip *chip = model->state;

	forget_memory(chip);
	for (int name = 0; name < REGISTER_COUNT; name++)
		chip->registers[name] = registers[name].at_reset;
	chip->awaited = UNKNOWN;
	chip->increment = true;
	chip->ud = 3;
	chip->ds = EVERY_LINE;
	chip->hs = EVERY_LINE;
}

static bool is_allowed(int name, uint8_t value)
{
	if (value & ~registers[name].allowed_bits)
		return false;
	switch (name) {
	case REGULATOR:
		return !value || value == 0x5c;
	case CHARACTER_SETS:
		return value >> 2 != 3;
	case PHASES:
		return value >> 4;
	case DESELECT_LEVEL:
		return value <= 0x40;
	case FADING:
		return value >> 4 != 1;
	default:
		return true;
	}
}

static void take_parameter(struct model *model, bool is_data, uint8_t value)
{
	struct character_chip *chip = model->state;
	int name = chip->awaited;

	/* A wrong value here could take the power from the chip's logic. */
	if (name == REGULATOR && !(is_data && is_allowed(name, value)))
		violation(model, "%02X came where the regulator's data byte was due", value);
	if (is_data == chip->sd) {
		/* The worst that the wrong kind of byte could do. */
		chip->registers[name] = UNKNOWN;
		forget_memory(chip);
		return;
	}
	if (name == SEGMENT_PINS && value != chip->registers[name])
		forget_text(chip);
	if (is_data)
		chip->address = UNKNOWN;
	chip->registers[name] = is_allowed(name, value) ? value : UNKNOWN;
	chip->awaited = UNKNOWN;
}

static void set_address(struct character_chip *chip, bool in_cgram, int address)
{
	bool exists = in_cgram ? address < (int)COUNT_OF(chip->cgram) :
				 address % line_spacing(chip) < cells_in_line(chip);

	chip->in_cgram = in_cgram;
	chip->address = address >= 0 && exists ? address : UNKNOWN;
}

/* It runs on from a line's end to the next line. Nothing is said of the last, or of going back. */
static void step_address(struct character_chip *chip, bool up)
{
	int next = chip->address + (up ? 1 : -1);

	if (chip->address == UNKNOWN)
		return;
	if (up && !chip->in_cgram && next % line_spacing(chip) == cells_in_line(chip))
		next += line_spacing(chip) - cells_in_line(chip);
	set_address(chip, chip->in_cgram, next < (int)COUNT_OF(chip->ddram) ? next : UNKNOWN);
}

/* Choosing among the lines is only described with DH' set. */
static int shifting_lines(const struct character_chip *chip)
{
	return chip->shift_mode || chip->ds == EVERY_LINE ? chip->ds : UNKNOWN;
}

static void shift_display(struct character_chip *chip, bool left)
{
	int lines = shifting_lines(chip);

	for (int line = 0; line < LINES; line++) {
		int *shift = &chip->shift[line];

		if (lines == UNKNOWN)
			*shift = UNKNOWN;
		else if (lines >> line & 1 && *shift != UNKNOWN)
			*shift = (*shift + (left ? 1 : 39)) % 40;
	}
}

/* The shift of the lines that are @sure ends, and that of the others may or may not. */
static void end_shifts(struct character_chip *chip, int sure)
{
	for (int line = 0; line < LINES; line++)
		if (chip->shift[line])
			chip->shift[line] = sure != UNKNOWN && sure >> line & 1 ? 0 : UNKNOWN;
}

/* DS and HS have one opcode, so they may be one register. */
static void choose_lines(struct character_chip *chip, int lines)
{
	int *other = chip->shift_mode ? &chip->hs : &chip->ds;

	*(chip->shift_mode ? &chip->ds : &chip->hs) = lines;
	if (*other != lines)
		*other = UNKNOWN;
}

static void set_height_and_mode(struct character_chip *chip, uint8_t value)
{
	if (chip->shift_mode && !(value & 1))
		end_shifts(chip, 0);
	chip->ud = value >> 2 & 3;
	chip->shift_mode = value & 1;
}

static void write_memory(struct character_chip *chip, uint8_t value)
{
	if (chip->sd || chip->address == UNKNOWN) {
		forget_memory(chip);
		return;
	}
	(chip->in_cgram ? chip->cgram : chip->ddram)[chip->address] = value;
	step_address(chip, chip->increment);
	if (chip->shift_on_write && !chip->in_cgram)
		shift_display(chip, chip->increment);
}

static void set_function(struct character_chip *chip, uint8_t value)
{
	chip->n = value & 8;
	chip->re = value & 2;
	*(chip->re ? &chip->be : &chip->dh) = value & 4;
	*(chip->re ? &chip->rev : &chip->is) = value & 1;
}

static void control_display(struct model *model, uint8_t value)
{
	struct character_chip *chip = model->state;

	chip->d = value & 4;
	chip->c = value & 2;
	chip->b = value & 1;
	if (chip->d && undefined_picture(model))
		violation(model, "the display was switched on, but %s", undefined_picture(model));
}

static bool run_fundamental(struct model *model, uint8_t value)
{
	struct character_chip *chip = model->state;

	if (value >= 0x80) {
		set_address(chip, false, value - 0x80);
	} else if (value >= 0x40) {
		/* The table has nothing here while IS is set. */
		set_address(chip, true, chip->is ? UNKNOWN : value - 0x40);
	} else if (value >= 0x10) {
		if (value & 8)
			shift_display(chip, !(value & 4));
		else
			step_address(chip, value & 4);
		return !chip->is;
	} else if (value >= 0x08) {
		control_display(model, value);
	} else if (value >= 0x04) {
		chip->increment = value & 2;
		chip->shift_on_write = value & 1;
	} else if (value >= 0x02) {
		set_address(chip, false, 0);
		end_shifts(chip, shifting_lines(chip));
		chip->busy_for = LONG_COMMAND_NS;
	}
	return value;
}

static bool run_extended(struct character_chip *chip, uint8_t value)
{
	if (value >= 0x80) {
		chip->sq = (value & 0x30) == 0x30 ? 48 : value & 0x3f;
	} else if (value == 0x71 || value == 0x72) {
		chip->awaited = find_register(value);
	} else if (value >= 0x40 || value < 0x04) {
		return false;
	} else if (value >= 0x10) {
		if (chip->is)
			choose_lines(chip, value & EVERY_LINE);
		else
			set_height_and_mode(chip, value);
	} else if (value >= 0x08) {
		chip->fw = value & 4;
		chip->bw = value & 2;
		chip->nw = value & 1;
	} else {
		/* On the makers' other chips, this mirror applies as data is written. */
		if (chip->bds != (value & 1))
			forget_text(chip);
		chip->bdc = value & 2;
		chip->bds = value & 1;
	}
	return true;
}

/* Returns false if the present command set has no such command. */
static bool run_command(struct model *model, uint8_t value)
{
	struct character_chip *chip = model->state;

	if (chip->re && (value == 0x78 || value == 0x79)) {
		chip->sd = value & 1;
	} else if (chip->sd) {
		chip->awaited = find_register(value) >= CONTRAST ? find_register(value) : UNKNOWN;
		return chip->awaited != UNKNOWN;
	} else if (value == 0x01) {
		fill(chip->ddram, COUNT_OF(chip->ddram), ' ');
		set_address(chip, false, 0);
		end_shifts(chip, 0);
		chip->increment = true;
		chip->busy_for = LONG_COMMAND_NS;
	} else if (value >> 5 == 1) {
		set_function(chip, value);
	} else {
		return chip->re ? run_extended(chip, value) : run_fundamental(model, value);
	}
	return true;
}

static void receive(struct model *model, bool is_data, uint8_t value)
{
	struct character_chip *chip = model->state;

	/* Only a value that came by wire has a real time. */
	if (model->counters.last_ns == model->now) {
		require_time(model, chip->busy_since, chip->busy_for, "the wait between values");
		chip->busy_since = model->now;
	}
	chip->busy_for = SHORT_COMMAND_NS;

	if (chip->awaited != UNKNOWN)
		take_parameter(model, is_data, value);
	else if (is_data)
		write_memory(chip, value);
	else if (!run_command(model, value))
		violation(model, "%02X is no command with RE=%d, SD=%d and IS=%d", value, chip->re,
			  chip->sd, chip->is);
}

void us2066_leave_half_a_byte(struct model *model)
{
	model->parallel.have_nibble = true;
	model->parallel.nibble = 2;
}

static bool lit(const struct model *model)
{
	const struct character_chip *chip = model->state;

	return chip->d && (!model->glass.needs_gpio || (chip->registers[VSL_GPIO] & 3) == 3);
}

/* Level 2 is a dot that blinks. Fading takes time, so it is only recorded. */
static double light(const struct model *model, int channel, int level)
{
	const struct character_chip *chip = model->state;
	/* Inferred: with half as many lines to scan, each is lit for twice as long. */
	double duty = chip->nw ? 1 : 2;

	return level == 1 || level == 2 ? duty * (chip->registers[CONTRAST] + 1) / 256 / level : 0;
}

/* The key is the opcode that sets a register. */
static int inspect(const struct model *model, int key, uint8_t *out)
{
	const struct character_chip *chip = model->state;
	int name = find_register(key);

	if (name == UNKNOWN || chip->registers[name] == UNKNOWN)
		return -1;
	*out = chip->registers[name];
	return 1;
}

const struct chip chip_us2066 = {
	.name = "US2066",
	.state_size = sizeof(struct character_chip),
	.timing = {
		.serial_period = 1000,
		.serial_period_most = 20000,
		.cycle = 400, .strobe_active = 50, .strobe_idle = 55,
		.data_setup = 35, .data_hold = 18, .address_setup = 13,
		.reset_pulse = 3000,
		.supply_to_reset = 1000000, .supply_to_command = 1000000,
	},
	.start_byte = true,
	.reset = reset,
	.receive = receive,
	.lit = lit,
	.glass = draw_characters,
	.light = light,
	.inspect = inspect,
};
