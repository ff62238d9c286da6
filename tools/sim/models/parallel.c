// SPDX-License-Identifier: GPL-2.0-only
/* Decodes 6800 and 8080 write cycles from the edges on the pins, and times them. */

#include "model.h"

static bool changed(const struct model *model, const uint64_t *before, int pin)
{
	return pin != MODEL_NO_PIN && (model->pins[pin / 64] ^ before[pin / 64]) >> pin % 64 & 1;
}

static bool written(const struct sim_event *event, int pin)
{
	return pin != MODEL_NO_PIN && pin / 64 == event->port && event->gpio.lines >> pin % 64 & 1;
}

static void latch(struct model *model)
{
	const struct timing *timing = &model->chip->timing;
	struct parallel_state *state = &model->parallel;
	const struct wiring *wiring = &model->wiring;
	bool reading = wiring->interface == IF_8080 ? !pin_level(model, wiring->enable, true) :
						      pin_level(model, wiring->write, false);
	uint8_t value = 0;

	if (reading)
		violation(model, "a write cycle came with the read signal active");
	require_time(model, state->strobe_began, timing->strobe_active, "the strobe");
	require_time(model, state->data_changed, timing->data_setup, "the data set-up");
	require_time(model, state->latched, timing->cycle, "the write cycle");
	state->latched = model->now;

	for (int bit = 0; bit < wiring->data_lines; bit++)
		value |= pin_level(model, wiring->data[bit], false) << bit;
	if (wiring->data_lines == 4) {
		state->have_nibble = !state->have_nibble;
		if (state->have_nibble) {
			state->nibble = value;
			return;
		}
		value |= state->nibble << 4;
	}
	model->counters.bytes++;
	deliver(model, pin_level(model, wiring->dc, false), value);
}

static void follow_data(struct model *model, const struct sim_event *event, const uint64_t *before)
{
	bool any_written = false, any_changed = false;

	for (int bit = 0; bit < model->wiring.data_lines; bit++) {
		any_written |= written(event, model->wiring.data[bit]);
		any_changed |= changed(model, before, model->wiring.data[bit]);
	}
	if (event->flags & SIM_FIRST)
		model->parallel.array_counted = false;
	if (any_written && event->flags & SIM_ARRAY) {
		model->counters.array_writes += !model->parallel.array_counted;
		model->parallel.array_counted = true;
	} else if (any_written) {
		model->counters.data_line_writes++;
	}
	if (any_changed) {
		require_time(model, model->parallel.latched, model->chip->timing.data_hold,
			     "the data hold");
		model->parallel.data_changed = model->now;
	}
}

void decode_parallel(struct model *model, const struct sim_event *event, const uint64_t *before)
{
	const struct timing *timing = &model->chip->timing;
	struct parallel_state *state = &model->parallel;
	const struct wiring *wiring = &model->wiring;
	/* /WR is active low and E active high; each latches as it goes inactive. */
	int strobe = wiring->interface == IF_8080 ? wiring->write : wiring->enable;
	bool active = pin_level(model, strobe, false) == (wiring->interface == IF_6800);
	bool selected = !pin_level(model, wiring->cs, false);

	model->counters.strobe_writes += written(event, strobe);
	model->counters.messages += selected && (changed(model, before, wiring->cs) ||
						 changed(model, before, wiring->dc));
	follow_data(model, event, before);
	if (changed(model, before, wiring->dc)) {
		if (active && selected)
			violation(model, "D/C changed during a strobe");
		require_time(model, state->latched, timing->data_hold, "the address hold");
		state->address_changed = model->now;
	}
	if (!selected || !changed(model, before, strobe))
		return;
	if (active) {
		require_time(model, state->address_changed, timing->address_setup,
			     "the address set-up");
		require_time(model, state->latched, timing->strobe_idle, "the gap between strobes");
		state->strobe_began = model->now;
	} else {
		latch(model);
	}
}
