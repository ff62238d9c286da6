// SPDX-License-Identifier: GPL-2.0-only
/* Plays the record's events to the models: to the supply, the reset pin and each bus's decoder. */

#include <string.h>

#include "model.h"

/* For the glass's voltage, after display-off. The font ROM has no glass, nor a reset pin. */
#define DRAINING_NS 100000000

static void follow_supply(struct model *model)
{
	bool powered = pin_level(model, model->wiring.supply, true);

	if (powered == model->powered)
		return;
	if (model_lit(model))
		violation(model, "the supply was cut with the display on");
	if (!powered && model->chip->timing.reset_pulse)
		require_time(model, model->counters.last_ns, DRAINING_NS, "the wait before power-off");
	model->powered = powered;
	model->powered_at = model->now;
	reset_chip(model);
}

static void follow_reset(struct model *model, bool was_high)
{
	const struct timing *timing = &model->chip->timing;
	bool high = pin_level(model, model->wiring.reset, true);

	if (high == was_high || !model->powered)
		return;
	if (high) {
		require_time(model, model->reset_at, timing->reset_pulse, "the reset pulse");
		model->counters.resets++;
		return;
	}
	require_time(model, model->powered_at, timing->supply_to_reset, "the wait before reset");
	model->reset_at = model->now;
	reset_chip(model);
}

static void decode_gpio(struct model *model, const struct sim_event *event)
{
	bool reset_was_high = pin_level(model, model->wiring.reset, true);
	uint64_t before[MODEL_GPIO_CHIPS];

	memcpy(before, model->pins, sizeof(before));
	model->pins[event->port] = (before[event->port] & ~event->gpio.lines) | event->gpio.levels;
	follow_supply(model);
	follow_reset(model, reset_was_high);
	if (model->wiring.interface >= IF_6800)
		decode_parallel(model, event, before);
}

static void decode(struct model *model, const struct sim_event *event)
{
	const struct wiring *wiring = &model->wiring;
	bool addressed = event->port == wiring->port && event->unit == wiring->unit;

	model->now = event->time_ns;
	if (event->type == SIM_GPIO)
		decode_gpio(model, event);
	else if (event->type == SIM_SPI && addressed && wiring->interface <= IF_3WIRE)
		decode_spi(model, event);
	else if (event->type == SIM_I2C && addressed && wiring->interface == IF_I2C)
		decode_i2c(model, event);
}

size_t model_play(struct model **models, int count, const uint8_t *record, size_t length,
		  uint64_t until_ns)
{
	size_t used = 0;

	while (used < length) {
		const struct sim_event *event = (const struct sim_event *)(record + used);

		if (event->type == SIM_MARK || event->type == SIM_REFUSAL || event->time_ns > until_ns)
			break;
		for (int i = 0; i < count && event->type != SIM_PADDING; i++)
			decode(models[i], event);
		used += sim_event_size(event->length);
	}
	return used;
}
