// SPDX-License-Identifier: GPL-2.0-only
/* What every model has: a chip that takes values, and the rules that it saw broken. */

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model.h"

void violation(struct model *model, const char *format, ...)
{
	char *text = model->violations[model->violation_count];
	size_t size = sizeof(*model->violations), used;
	va_list arguments;

	if (model->violation_count == MODEL_MAX_VIOLATIONS)
		return;
	model->violation_count++;
	used = snprintf(text, size, "%s at %.6f s: ", model->chip->name, (double)model->now / 1e9);
	va_start(arguments, format);
	vsnprintf(text + used, size - used, format, arguments);
	va_end(arguments);
}

void require_time(struct model *model, uint64_t since, uint64_t minimum, const char *what)
{
	if (model->now - since < minimum)
		violation(model, "%s was %" PRIu64 " ns, and must be %" PRIu64, what,
			  model->now - since, minimum);
}

bool pin_level(const struct model *model, int pin, bool if_unwired)
{
	return pin == MODEL_NO_PIN ? if_unwired : model->pins[pin / 64] >> pin % 64 & 1;
}

void reset_chip(struct model *model)
{
	memset(model->state, 0, model->chip->state_size);
	model->parallel.have_nibble = false;
	model->chip->reset(model);
}

void deliver(struct model *model, bool is_data, uint8_t value)
{
	if (!model->powered) {
		violation(model, "a byte came with the supply off");
		return;
	}
	if (!pin_level(model, model->wiring.reset, true)) {
		violation(model, "a byte came during reset");
		return;
	}
	require_time(model, model->powered_at, model->chip->timing.supply_to_command,
		     "the wait after power-on");
	model->counters.values++;
	model->counters.last_ns = model->now;
	model->chip->receive(model, is_data, value);
}

static void pull_up(struct model *model, int pin)
{
	if (pin != MODEL_NO_PIN)
		model->pins[pin / 64] |= 1ULL << pin % 64;
}

struct model *model_new(const struct chip *chip, int width, int height, const struct glass *glass,
			const struct wiring *wiring, uint64_t now)
{
	struct model *model = calloc(1, sizeof(*model) + chip->state_size);

	if (!model)
		return NULL;
	model->chip = chip;
	model->state = model + 1;
	model->width = width;
	model->height = height;
	model->glass = *glass;
	model->wiring = *wiring;
	model->now = now;
	model->powered_at = now;
	model->powered = wiring->supply == MODEL_NO_PIN;
	/* Until the host drives them, the active-low inputs rest high. */
	pull_up(model, wiring->reset);
	pull_up(model, wiring->cs);
	if (wiring->interface == IF_8080) {
		pull_up(model, wiring->write);
		pull_up(model, wiring->enable);
	}
	reset_chip(model);
	return model;
}

void model_free(struct model *model)
{
	free(model);
}

/* For bytes that come from no record: they are taken to arrive a second apart. */
void model_send(struct model *model, bool is_data, const uint8_t *values, size_t count)
{
	uint64_t now = model->now;

	for (size_t i = 0; i < count; i++) {
		model->now += 1000000000;
		model->chip->receive(model, is_data, values[i]);
	}
	model->now = now;
}

void model_brown_out(struct model *model)
{
	reset_chip(model);
}

bool model_lit(const struct model *model)
{
	return model->powered && model->chip->lit(model);
}

void model_glass(struct model *model, uint8_t *levels)
{
	memset(levels, 0, (size_t)model->width * model->height * 3);
	if (model_lit(model))
		model->chip->glass(model, levels);
}

/* Fills 3 x 64 entries. */
void model_light(const struct model *model, double *table)
{
	for (int i = 0; i < 3 * 64; i++)
		table[i] = model_lit(model) ? model->chip->light(model, i / 64, i % 64) : 0;
}

int model_inspect(const struct model *model, int key, uint8_t *out)
{
	return model->chip->inspect ? model->chip->inspect(model, key, out) : -1;
}

const struct counters *model_counters(const struct model *model)
{
	return &model->counters;
}

const char *model_take_violation(struct model *model)
{
	static _Thread_local char oldest[sizeof(*model->violations)];

	if (!model->violation_count)
		return NULL;
	memcpy(oldest, model->violations[0], sizeof(oldest));
	memmove(model->violations[0], model->violations[1], --model->violation_count * sizeof(oldest));
	return oldest;
}
