/* SPDX-License-Identifier: GPL-2.0-only */
/* The command decoder and write pointer that Solomon Systech's graphic controllers share. */
#ifndef SIM_SOLOMON_H
#define SIM_SOLOMON_H

#include "model.h"

#define SOLOMON_MAX_PARAMETERS 63

/* Opcodes @first to @last. Each parameter may set only the bits in its mask; 0 allows any. */
struct command {
	uint8_t first, last;
	uint8_t parameters;
	uint8_t masks[4];
};

struct cell {
	uint8_t bytes[3];
	bool written;
};

struct range {
	int start, end, at;
	bool known;
};

struct solomon;

struct solomon_kind {
	const struct command *commands;
	size_t command_count;
	bool parameters_are_data;
	int columns, rows;
	/* Carries out a whole command. Returns what is wrong with it, or NULL. */
	const char *(*execute)(struct solomon *chip, uint8_t opcode, const uint8_t *values);
	/* Returns why the glass cannot be predicted under these settings, or NULL. */
	const char *(*check_lit)(const struct model *model);
	/* Reads one pixel of glass. Returns false if it shows RAM that was never written. */
	bool (*pixel)(const struct model *model, int x, int y, uint8_t *levels);
	int full_level;
};

enum display_mode { SHOW_RAM, SHOW_INVERSE, SHOW_NOTHING, SHOW_EVERYTHING };

struct solomon {
	const struct solomon_kind *kind;
	/* The last parameters of each command, or their values at reset. */
	uint8_t registers[256][SOLOMON_MAX_PARAMETERS];
	int8_t register_lengths[256];

	const struct command *pending;
	uint8_t opcode;
	uint8_t values[SOLOMON_MAX_PARAMETERS];
	int value_count;
	bool was_cut;

	bool on, locked, accepts_pixels, vertical, mirror_writes, wrap_in_row, scan_changed;
	bool scrolling;
	/* How long the last scroll command keeps the RAM busy, and since when. */
	uint64_t busy_for, busy_since;
	enum display_mode mode;
	int start_line;
	uint8_t pulse_widths[64];

	struct range column, row;
	int cell_bytes, bytes_in_cell;
	bool inside_window;
	struct cell ram[128][132];
};

void solomon_reset(struct model *model, const struct solomon_kind *kind);
void solomon_receive(struct model *model, bool is_data, uint8_t value);
void solomon_cut(struct model *model);
bool solomon_lit(const struct model *model);
void solomon_glass(struct model *model, uint8_t *levels);
/* @key is an opcode; gives its last parameters, or -1 if it has not been sent. */
int solomon_inspect(const struct model *model, int key, uint8_t *out);

const char *solomon_set_range(struct range *range, const uint8_t *values, int size);
/* Whether a change of these bits acts on old pixels or only on new ones is not documented. */
void solomon_remap(struct solomon *chip, uint8_t old, uint8_t new, uint8_t column_bits);
/* Starts or stops the chip's own scroll, which turns its RAM. */
void solomon_scroll(struct solomon *chip, bool on);
const char *solomon_set_pulse_widths(struct solomon *chip, const uint8_t *values, int count);
/* The commands that the SSD1322 and SSD1351 have in common. */
const char *solomon_execute_128_row(struct solomon *chip, uint8_t opcode, const uint8_t *values);
/* Those that the SSD1325 and SSD1327 have in common, and their RAM, with two pixels a byte. */
const char *solomon_execute_nibbles(struct solomon *chip, uint8_t opcode, const uint8_t *values);
bool solomon_nibble_pixel(const struct model *model, int x, int y, uint8_t *levels);
/* For a chip whose odd and even COM split is this @bit of its remap. */
const char *solomon_check_split(const struct model *model, uint8_t bit);

#define SOLOMON_OPERATIONS							\
	.state_size = sizeof(struct solomon), .receive = solomon_receive,	\
	.cut = solomon_cut, .lit = solomon_lit, .glass = solomon_glass,		\
	.inspect = solomon_inspect

#endif
