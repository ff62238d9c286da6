/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A panel model: wires in, glass out. The models are written from the datasheets and share
 * nothing with the drivers. Relying on what no datasheet promises counts as a violation.
 */
#ifndef SIM_MODEL_H
#define SIM_MODEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "../board/record.h"
#include "glass.h"

#define MODEL_NO_PIN		(-1)
#define MODEL_GPIO_CHIPS	2
#define MODEL_MAX_VIOLATIONS	16
#define COUNT_OF(array)		(sizeof(array) / sizeof(*(array)))

/* What the module's BS jumpers select. */
enum interface { IF_SPI, IF_3WIRE, IF_I2C, IF_6800, IF_8080 };

/* Pins are numbered 64 * chip + line. */
struct wiring {
	int interface;
	int port, unit;
	int dc, reset, supply, cs;
	int write;		/* module pin 5: /WR or R/W */
	int enable;		/* module pin 6: /RD or E */
	int data_lines;
	int data[8];
};

/* Minimum times, in nanoseconds. */
struct timing {
	uint64_t serial_period;
	uint64_t serial_period_most;	/* the one maximum; 0 for none */
	uint64_t cycle, strobe_active, strobe_idle;
	uint64_t data_setup, data_hold, address_setup;
	uint64_t reset_pulse;
	uint64_t supply_to_reset, supply_to_command;
};

struct counters {
	uint64_t bytes;		/* on the wire; a 9-bit word is one */
	uint64_t clocks;	/* serial */
	uint64_t messages;	/* chip selects, I2C transfers, or runs on a parallel bus */
	uint64_t polled_messages, dma_messages;	/* as the record marks them */
	uint64_t values;	/* commands, parameters and data that reached the chip */
	uint64_t faults;
	uint64_t resets;
	uint64_t array_writes, strobe_writes, data_line_writes;
	uint64_t fastest_hz;
	uint64_t last_ns;	/* when the last value arrived */
};

struct model;

struct chip {
	const char *name;
	size_t state_size;
	struct timing timing;
	bool start_byte;	/* SPI is framed as on the US2066 */

	/* A reset or power-on. The state is zeroed first. */
	void (*reset)(struct model *model);
	void (*receive)(struct model *model, bool is_data, uint8_t value);
	/* Optional. An injected fault ended a transfer, so a half-sent command is no one's error. */
	void (*cut)(struct model *model);
	/* Optional. Chip select has risen. */
	void (*deselect)(struct model *model);
	bool (*lit)(const struct model *model);
	/* Fills height x width x 3 levels: red, green and blue, or the one level three times. */
	void (*glass)(struct model *model, uint8_t *levels);
	/* The light that @level gives in @channel, where 1 is the most with the vendor's table. */
	double (*light)(const struct model *model, int channel, int level);
	/* Optional. Copies out what @key stands for on this chip, and returns its length or -1. */
	int (*inspect)(const struct model *model, int key, uint8_t *out);
};

struct parallel_state {
	uint64_t data_changed, address_changed, strobe_began, latched;
	bool have_nibble, array_counted;
	uint8_t nibble;
};

struct model {
	const struct chip *chip;
	void *state;
	int width, height;
	struct glass glass;
	struct wiring wiring;
	struct counters counters;

	uint64_t now;
	uint64_t pins[MODEL_GPIO_CHIPS];
	bool powered;
	uint64_t powered_at, reset_at;

	/* Serial decoding. */
	uint32_t shifted;
	int shifted_bits;
	int frame_position;
	bool frame_is_data;
	struct parallel_state parallel;

	int violation_count;
	char violations[MODEL_MAX_VIOLATIONS][160];
};

void violation(struct model *model, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Reports @what if less than @minimum has passed since @since. */
void require_time(struct model *model, uint64_t since, uint64_t minimum, const char *what);
bool pin_level(const struct model *model, int pin, bool if_unwired);
void reset_chip(struct model *model);
void deliver(struct model *model, bool is_data, uint8_t value);

void decode_spi(struct model *model, const struct sim_event *event);
void decode_i2c(struct model *model, const struct sim_event *event);
void decode_parallel(struct model *model, const struct sim_event *event, const uint64_t *before);

/* The interface for nhdsim/standins/model.py. @chip is the address of one of the chip_ symbols. */
struct model *model_new(const struct chip *chip, int width, int height, const struct glass *glass,
			const struct wiring *wiring, uint64_t now);
void model_free(struct model *model);
/* Plays events up to the next mark or refusal, or until @until_ns. Returns the bytes used. */
size_t model_play(struct model **models, int count, const uint8_t *record, size_t length,
		  uint64_t until_ns);
void model_send(struct model *model, bool is_data, const uint8_t *values, size_t count);
void model_brown_out(struct model *model);
bool model_lit(const struct model *model);
void model_glass(struct model *model, uint8_t *levels);
void model_light(const struct model *model, double *table);
int model_inspect(const struct model *model, int key, uint8_t *out);
const struct counters *model_counters(const struct model *model);
/* Removes and returns the oldest violation, or NULL. */
const char *model_take_violation(struct model *model);

#endif
