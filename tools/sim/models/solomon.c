// SPDX-License-Identifier: GPL-2.0-only

#include <string.h>

#include "solomon.h"

#define UNLOCK_OPCODE	0xfd
/* This and the next, on the SSD1351. */
#define SCROLL_OPCODES	0x9e

void solomon_reset(struct model *model, const struct solomon_kind *kind)
{
	struct solomon *chip = model->state;
	uint32_t noise = 1;

	chip->kind = kind;
	chip->accepts_pixels = !kind->parameters_are_data;
	chip->column = (struct range){ .end = kind->columns - 1, .known = true };
	chip->row = (struct range){ .end = kind->rows - 1, .known = true };
	memset(chip->register_lengths, -1, sizeof(chip->register_lengths));
	for (int row = 0; row < kind->rows; row++)
		for (int i = 0; i < kind->columns * 3; i++) {
			noise = noise * 1664525 + 1013904223;
			chip->ram[row][i / 3].bytes[i % 3] = noise >> 24;
		}
}

static bool advance(struct range *range)
{
	bool wrapped = range->at >= range->end;

	range->at = wrapped ? range->start : range->at + 1;
	return wrapped;
}

static struct cell *cell_at_pointer(struct solomon *chip)
{
	int column = chip->column.at % chip->kind->columns;

	return &chip->ram[chip->row.at % chip->kind->rows]
			 [chip->mirror_writes ? chip->kind->columns - 1 - column : column];
}

static void store(struct model *model, uint8_t value)
{
	struct solomon *chip = model->state;
	struct range *inner = chip->vertical ? &chip->row : &chip->column;
	struct range *outer = chip->vertical ? &chip->column : &chip->row;
	struct cell *cell = cell_at_pointer(chip);

	if (!chip->accepts_pixels || chip->locked) {
		violation(model, "data byte %02X follows no command that takes it", value);
		return;
	}
	if (chip->scrolling) {
		violation(model, "pixels came during a hardware scroll");
		return;
	}
	require_time(model, chip->busy_since, chip->busy_for, "the wait after a scroll command");
	chip->busy_for = 0;
	if (!chip->column.known || !chip->row.known) {
		violation(model, "pixels came while the write pointer was unknown");
		chip->column.known = true;
		chip->row.known = true;
	}
	cell->bytes[chip->bytes_in_cell++] = value;
	chip->inside_window = !chip->wrap_in_row;
	if (chip->bytes_in_cell < chip->cell_bytes)
		return;
	chip->bytes_in_cell = 0;
	cell->written = true;
	if (advance(inner) && !chip->wrap_in_row && advance(outer))
		chip->inside_window = false;
}

static void check_glass(struct model *model)
{
	const struct solomon *chip = model->state;
	const char *problem = chip->kind->check_lit(model);
	uint8_t levels[3];

	if (problem)
		violation(model, "lit, but %s", problem);
	if (chip->mode != SHOW_RAM && chip->mode != SHOW_INVERSE)
		return;
	for (int i = 0; i < model->width * model->height; i++)
		if (!chip->kind->pixel(model, i % model->width, i / model->width, levels)) {
			violation(model, "unwritten RAM is lit at (%d, %d)", i % model->width,
				  i / model->width);
			return;
		}
}

static void finish_command(struct model *model)
{
	struct solomon *chip = model->state;
	const struct command *command = chip->pending;
	/* The rest of a command that a fault cut short can only be filler. */
	bool excused = chip->was_cut && command->parameters;
	const char *problem = NULL;

	chip->pending = NULL;
	chip->was_cut = false;
	if (chip->locked && chip->opcode != UNLOCK_OPCODE) {
		violation(model, "command %02X came while locked", chip->opcode);
		return;
	}
	for (size_t i = 0; i < command->parameters && i < COUNT_OF(command->masks); i++)
		if (command->masks[i] && chip->values[i] & ~command->masks[i])
			problem = "a parameter sets a reserved bit";
	problem = chip->kind->execute(chip, chip->opcode, chip->values) ?: problem;
	memcpy(chip->registers[chip->opcode], chip->values, command->parameters);
	chip->register_lengths[chip->opcode] = (int8_t)command->parameters;
	if (chip->opcode >> 1 == SCROLL_OPCODES >> 1)
		chip->busy_since = model->now;

	if (problem && !excused)
		violation(model, "command %02X: %s", chip->opcode, problem);
	if (chip->on && chip->scan_changed && !excused)
		check_glass(model);
	chip->scan_changed = false;
}

/* No datasheet says what a command does to the pointer in a part-filled window. */
static void leave_window(struct model *model, uint8_t opcode)
{
	struct solomon *chip = model->state;

	if (!chip->was_cut)
		violation(model, "command %02X split a window's pixels", opcode);
	chip->inside_window = false;
	chip->bytes_in_cell = 0;
	chip->column.known = false;
	chip->row.known = false;
}

static void begin_command(struct model *model, uint8_t opcode)
{
	struct solomon *chip = model->state;
	const struct solomon_kind *kind = chip->kind;

	if (chip->pending && !chip->was_cut)
		violation(model, "%02X came with D/C low before command %02X had its parameters",
			  opcode, chip->opcode);
	if (chip->inside_window)
		leave_window(model, opcode);
	chip->was_cut = false;
	chip->accepts_pixels = !kind->parameters_are_data;
	chip->pending = NULL;
	chip->opcode = opcode;
	chip->value_count = 0;
	for (size_t i = 0; i < kind->command_count; i++)
		if (opcode >= kind->commands[i].first && opcode <= kind->commands[i].last)
			chip->pending = &kind->commands[i];
	if (!chip->pending)
		violation(model, "unknown command %02X", opcode);
}

void solomon_receive(struct model *model, bool is_data, uint8_t value)
{
	struct solomon *chip = model->state;

	if (chip->pending && is_data == chip->kind->parameters_are_data)
		chip->values[chip->value_count++] = value;
	else if (!is_data)
		begin_command(model, value);
	else if (chip->pending)
		violation(model, "a parameter of command %02X came with D/C high", chip->opcode);
	else
		store(model, value);

	if (chip->pending && chip->value_count == chip->pending->parameters)
		finish_command(model);
}

void solomon_cut(struct model *model)
{
	struct solomon *chip = model->state;

	chip->was_cut = true;
}

bool solomon_lit(const struct model *model)
{
	const struct solomon *chip = model->state;

	return chip->on;
}

void solomon_glass(struct model *model, uint8_t *levels)
{
	const struct solomon *chip = model->state;
	size_t pixels = (size_t)model->width * model->height;
	int full = chip->kind->full_level;
	/* A scroll's speed and rows are not modelled, only that the picture is out of place. */
	int shift = chip->scrolling ? model->width / 3 : 0;

	if (chip->mode == SHOW_NOTHING || chip->mode == SHOW_EVERYTHING) {
		memset(levels, chip->mode == SHOW_NOTHING ? 0 : full, pixels * 3);
		return;
	}
	for (int y = 0; y < model->height; y++)
		for (int x = 0; x < model->width; x++)
			chip->kind->pixel(model, (x + shift) % model->width, y,
					  levels + 3 * ((size_t)y * model->width + x));
	for (size_t i = 0; i < pixels * 3 && chip->mode == SHOW_INVERSE; i++)
		levels[i] = full - levels[i];
}

int solomon_inspect(const struct model *model, int key, uint8_t *out)
{
	const struct solomon *chip = model->state;

	memcpy(out, chip->registers[key & 0xff], SOLOMON_MAX_PARAMETERS);
	return chip->register_lengths[key & 0xff];
}

const char *solomon_set_range(struct range *range, const uint8_t *values, int size)
{
	*range = (struct range){ values[0], values[1], values[0], true };
	return values[0] > values[1] || values[1] >= size ? "the window is out of range" : NULL;
}

static void spoil_ram(struct solomon *chip)
{
	for (int row = 0; row < chip->kind->rows; row++)
		for (int column = 0; column < chip->kind->columns; column++)
			chip->ram[row][column].written = false;
}

void solomon_remap(struct solomon *chip, uint8_t old, uint8_t new, uint8_t column_bits)
{
	chip->scan_changed = true;
	if ((old ^ new) & column_bits)
		spoil_ram(chip);
}

void solomon_scroll(struct solomon *chip, bool on)
{
	if (chip->scrolling && !on) {
		spoil_ram(chip);
		chip->scan_changed = true;
	}
	chip->scrolling = on;
}

const char *solomon_set_pulse_widths(struct solomon *chip, const uint8_t *values, int count)
{
	memcpy(chip->pulse_widths + 1, values, count);
	for (int i = 1; i < count; i++)
		if (values[i] <= values[i - 1])
			return "the pulse widths do not rise";
	return values[count - 1] > 180 ? "a pulse is wider than 180 clocks" : NULL;
}

const char *solomon_execute_128_row(struct solomon *chip, uint8_t opcode, const uint8_t *values)
{
	static const enum display_mode modes[] = {
		SHOW_NOTHING, SHOW_EVERYTHING, SHOW_RAM, SHOW_INVERSE
	};

	chip->scan_changed |= (opcode >= 0xa1 && opcode <= 0xa7) || opcode == 0xaf || opcode == 0xca;
	switch (opcode) {
	case 0x15:
		return solomon_set_range(&chip->column, values, chip->kind->columns);
	case 0x75:
		return solomon_set_range(&chip->row, values, chip->kind->rows);
	case 0x5c:
		chip->accepts_pixels = true;
		return NULL;
	case 0xa1:
		chip->start_line = values[0];
		return NULL;
	case 0xa4 ... 0xa7:
		chip->mode = modes[opcode - 0xa4];
		return NULL;
	case 0xae ... 0xaf:
		chip->on = opcode & 1;
		return NULL;
	case 0xb1:
		return (values[0] & 15) < 2 || values[0] >> 4 < 3 ? "a phase is too short" : NULL;
	case 0xb3:
		return (values[0] & 15) > 10 ? "no such clock divider" : NULL;
	case 0xca:
		return values[0] < 15 ? "fewer than 16 lines" : NULL;
	default:
		return NULL;
	}
}

const char *solomon_execute_nibbles(struct solomon *chip, uint8_t opcode, const uint8_t *values)
{
	/* The first and third are the other way round on the SSD1322. */
	static const enum display_mode modes[] = {
		SHOW_RAM, SHOW_EVERYTHING, SHOW_NOTHING, SHOW_INVERSE
	};

	chip->scan_changed = opcode >= 0xa0 && opcode <= 0xb8;
	switch (opcode) {
	case 0x15:
		return solomon_set_range(&chip->column, values, chip->kind->columns);
	case 0x2e ... 0x2f:
		solomon_scroll(chip, opcode & 1);
		return NULL;
	case 0x75:
		return solomon_set_range(&chip->row, values, chip->kind->rows);
	case 0xa0:
		solomon_remap(chip, chip->registers[0xa0][0], values[0], 0x03);
		chip->vertical = values[0] & 0x04;
		return NULL;
	case 0xa1:
		chip->start_line = values[0];
		/* fall through */
	case 0xa2:
	case 0xa8:
		return values[0] >= chip->kind->rows ? "there are not so many rows" : NULL;
	case 0xa4 ... 0xa7:
		chip->mode = modes[opcode - 0xa4];
		return NULL;
	case 0xae ... 0xaf:
		chip->on = opcode & 1;
		return NULL;
	case 0xb1:
		return !(values[0] & 15) || !(values[0] >> 4) ? "a phase is zero" : NULL;
	default:
		return NULL;
	}
}

bool solomon_nibble_pixel(const struct model *model, int x, int y, uint8_t *levels)
{
	const struct solomon *chip = model->state;
	int remap = chip->registers[0xa0][0], rows = chip->kind->rows;
	int segment = segment_at(&model->glass, x), com = common_at(&model->glass, y);
	int line = ((remap & 0x10 ? rows - 1 - com : com) + chip->registers[0xa2][0]) % rows;
	bool scanned = line <= chip->registers[0xa8][0], high = segment % 2 != !!(remap & 0x02);
	const struct cell *cell = &chip->ram[(line + chip->start_line) % rows]
					    [remap & 0x01 ? 63 - segment / 2 : segment / 2];

	memset(levels, scanned ? cell->bytes[0] >> (high ? 4 : 0) & 15 : 0, 3);
	return !scanned || cell->written;
}

const char *solomon_check_split(const struct model *model, uint8_t bit)
{
	const struct solomon *chip = model->state;

	if (!(chip->registers[0xa0][0] & bit) == !model->glass.wiring)
		return NULL;
	return model->glass.wiring ? "this glass needs the odd and even COM split" :
				     "this glass needs no COM split";
}
