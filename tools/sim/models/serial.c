// SPDX-License-Identifier: GPL-2.0-only
/* Decodes the three kinds of SPI, and I2C. */

#include "model.h"

#define I2C_FASTEST_HZ		400000
#define I2C_ONE_BYTE_FOLLOWS	0x80
#define I2C_DATA_FOLLOWS	0x40

static void count_transfer(struct model *model, const struct sim_event *event, size_t words)
{
	struct counters *counters = &model->counters;

	counters->bytes += words;
	counters->clocks += words * event->serial.word_bits;
	if (event->flags & SIM_FIRST) {
		counters->messages++;
		counters->polled_messages += !!(event->flags & SIM_POLLED);
		counters->dma_messages += !!(event->flags & SIM_DMA);
	}
	if (event->serial.hz > counters->fastest_hz)
		counters->fastest_hz = event->serial.hz;
}

static void end_transfer(struct model *model, const struct sim_event *event)
{
	if (event->flags & SIM_CUT) {
		model->counters.faults++;
		if (model->chip->cut)
			model->chip->cut(model);
	}
	if (event->flags & SIM_LAST && model->chip->deselect)
		model->chip->deselect(model);
}

/* Four data bits, least significant first, then four zeros. */
static uint8_t framed_nibble(struct model *model, uint8_t byte)
{
	if (byte & 0x0f)
		violation(model, "the padding of %02X is not zero", byte);
	return (byte >> 7 & 1) | (byte >> 5 & 2) | (byte >> 3 & 4) | (byte >> 1 & 8);
}

/* Five ones, R/W, D/C and a zero start a frame. Values follow in two halves each. */
static void framed_byte(struct model *model, uint8_t byte, uint8_t previous)
{
	if (byte >> 3 == 0x1f) {
		if (byte & 0x05)
			violation(model, "start byte %02X is not a write", byte);
		if (model->frame_position == 2)
			violation(model, "a start byte came in the middle of a value");
		model->frame_is_data = byte & 0x02;
		model->frame_position = 1;
	} else if (!model->frame_position) {
		violation(model, "%02X came before any start byte", byte);
	} else if (model->frame_position == 1) {
		model->frame_position = 2;
	} else {
		model->frame_position = 1;
		deliver(model, model->frame_is_data,
			framed_nibble(model, previous) | framed_nibble(model, byte) << 4);
	}
}

static void shift_in(struct model *model, unsigned int word, int bits)
{
	int wanted = model->wiring.interface == IF_3WIRE ? 9 : 8;

	model->shifted = model->shifted << bits | (word & ((1U << bits) - 1));
	for (model->shifted_bits += bits; model->shifted_bits >= wanted;) {
		uint32_t value = model->shifted >> (model->shifted_bits -= wanted);

		if (model->chip->start_byte)
			framed_byte(model, value, value >> 8);
		else if (wanted == 9)
			deliver(model, value & 0x100, value);
		else
			deliver(model, pin_level(model, model->wiring.dc, false), value);
	}
}

void decode_spi(struct model *model, const struct sim_event *event)
{
	size_t step = event->serial.word_bits > 8 ? 2 : 1;
	uint64_t longest_period = model->chip->timing.serial_period_most;
	int mode = event->serial.mode;

	count_transfer(model, event, event->length / step);
	if (event->serial.hz * model->chip->timing.serial_period > 1000000000 &&
	    event->serial.hz > (uint32_t)model->glass.spi_hz)
		violation(model, "the clock of %u Hz is too fast", event->serial.hz);
	if (longest_period && event->serial.hz * longest_period < 1000000000)
		violation(model, "the clock of %u Hz is too slow", event->serial.hz);
	if (mode != 0 && mode != 3)
		violation(model, "SPI mode %#x is not one that it takes", mode);

	if (event->flags & SIM_FALSE_EDGE)
		shift_in(model, 0, 1);
	for (size_t i = 0; i < event->length; i += step)
		shift_in(model, event->payload[i] | (step > 1 ? event->payload[i + 1] << 8 : 0),
			 event->serial.word_bits);

	if (event->flags & SIM_LAST) {
		if ((model->shifted_bits || model->frame_position == 2) && !(event->flags & SIM_CUT))
			violation(model, "chip select rose in the middle of a word");
		model->shifted_bits = 0;
		model->frame_position = 0;
	}
	end_transfer(model, event);
}

void decode_i2c(struct model *model, const struct sim_event *event)
{
	bool expect_control = true;
	uint8_t control = 0;

	count_transfer(model, event, event->length);
	/* Each acknowledge, then the start, the address and the stop. */
	model->counters.clocks += event->length + 11;
	if (event->serial.hz > I2C_FASTEST_HZ)
		violation(model, "the clock of %u Hz is too fast", event->serial.hz);

	for (size_t i = 0; i < event->length; i++) {
		if (!expect_control) {
			deliver(model, control & I2C_DATA_FOLLOWS, event->payload[i]);
			expect_control = control & I2C_ONE_BYTE_FOLLOWS;
			continue;
		}
		control = event->payload[i];
		expect_control = false;
		if (control & ~(I2C_ONE_BYTE_FOLLOWS | I2C_DATA_FOLLOWS))
			violation(model, "%02X is not a control byte", control);
	}
	end_transfer(model, event);
}
