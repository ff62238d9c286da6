// SPDX-License-Identifier: GPL-2.0-only
/*
 * Notes which of a chip's memory the last frame wrote, for nhdsim/views/live.py. The wires do not say
 * where a frame starts, so that is taken to be after a pause, or when a cell is written again.
 */

#include <stdlib.h>
#include <string.h>

#include "solomon.h"
#include "us2066.h"

#define PAUSE_NS	8000000
#define NO_CELL		(-1)

/* Takes the chip's place in the model. */
struct tracer {
	struct chip chip;
	const struct chip *traced;
	uint64_t last_ns;
	bool paused;
	bool sent[sizeof(((struct solomon *)0)->ram) / sizeof(struct cell)];
};

static bool is_graphic(const struct tracer *tracer)
{
	return tracer->traced->receive == solomon_receive;
}

/* The cell that a data byte would begin. */
static int graphic_cell(const struct solomon *chip)
{
	int columns = chip->kind->columns, column = chip->column.at % columns;

	if (chip->pending || chip->bytes_in_cell)
		return NO_CELL;
	return chip->row.at % chip->kind->rows * (int)COUNT_OF(*chip->ram) +
	       (chip->mirror_writes ? columns - 1 - column : column);
}

static int character_cell(const struct character_chip *chip)
{
	return chip->awaited != UNKNOWN || chip->in_cgram ? NO_CELL : chip->address;
}

static void receive(struct model *model, bool is_data, uint8_t value)
{
	struct tracer *tracer = (struct tracer *)model->chip;
	int cell = is_graphic(tracer) ? graphic_cell(model->state) : character_cell(model->state);

	/* A transfer is timed by its end, so a long one of data would look like a pause. */
	tracer->paused |= !is_data && model->now - tracer->last_ns > PAUSE_NS;
	tracer->last_ns = model->now;
	if (is_data && cell >= 0) {
		if (tracer->paused || tracer->sent[cell])
			memset(tracer->sent, 0, sizeof(tracer->sent));
		tracer->paused = false;
		tracer->sent[cell] = true;
	}
	tracer->traced->receive(model, is_data, value);
}

static void graphic_mask(const struct tracer *tracer, struct model *copy, bool *mask)
{
	struct solomon *chip = copy->state;
	size_t columns = COUNT_OF(*chip->ram);
	uint8_t levels[3];

	for (size_t i = 0; i < COUNT_OF(tracer->sent); i++)
		chip->ram[i / columns][i % columns].written = tracer->sent[i];
	for (int i = 0; i < copy->width * copy->height; i++)
		mask[i] = chip->kind->pixel(copy, i % copy->width, i / copy->width, levels);
}

/* Shows a solid glyph in each cell that was sent, and an empty one in the rest. */
static void character_mask(const struct tracer *tracer, struct model *copy, bool *mask)
{
	struct character_chip *chip = copy->state;
	uint8_t levels[copy->width * copy->height][3];

	chip->registers[CHARACTER_SETS] = 0;
	chip->c = chip->b = chip->bw = chip->rev = false;
	for (size_t i = 0; i < COUNT_OF(chip->cgram); i++)
		chip->cgram[i] = i < DOTS_DOWN ? 0 : (1 << DOTS_ACROSS) - 1;
	for (size_t i = 0; i < COUNT_OF(chip->ddram); i++)
		chip->ddram[i] = tracer->sent[i];
	memset(levels, 0, sizeof(levels));
	draw_characters(copy, *levels);
	for (size_t i = 0; i < COUNT_OF(levels); i++)
		mask[i] = levels[i][0];
}

size_t sent_tracer_size(void)
{
	return sizeof(struct tracer);
}

/* @tracer is zeroed memory that lasts as long as the model. */
void sent_trace(struct model *model, struct tracer *tracer)
{
	tracer->traced = model->chip;
	tracer->chip = *model->chip;
	tracer->chip.receive = receive;
	model->chip = &tracer->chip;
}

/* Fills height x width: whether each pixel shows memory that the last frame wrote. */
bool sent_mask(const struct model *model, bool *mask)
{
	const struct tracer *tracer = (const struct tracer *)model->chip;
	struct model copy = *model;

	copy.state = malloc(model->chip->state_size);
	if (!copy.state)
		return false;
	memcpy(copy.state, model->state, model->chip->state_size);
	(is_graphic(tracer) ? graphic_mask : character_mask)(tracer, &copy, mask);
	free(copy.state);
	return true;
}

uint64_t sent_cycle_ns(const struct model *model)
{
	return model->chip->timing.cycle;
}
