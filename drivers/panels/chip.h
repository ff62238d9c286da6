/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * How a file in panels/ describes a controller and the modules that are built on it. Those files
 * and chip.c only queue bytes on a bus, so the nhd-oled command compiles them too.
 */
#ifndef NHD_CHIP_H
#define NHD_CHIP_H

#include <linux/args.h>
#include <linux/array_size.h>

#include "../bus/bus.h"
#include "../picture/prices.h"

#define NHD_DISPLAY_OFFSET	0xa2	/* on the grey and colour chips */
#define NHD_DISPLAY_OFF		0xae
#define NHD_DISPLAY_ON		0xaf
#define NHD_MAX_GREY_LEVELS	63

/* How the rows are wired. With neither, they run down one side of the chip and then the other. */
#define NHD_COM_ALTERNATE	BIT(0)	/* odd rows on one side, and even rows on the other */
#define NHD_COM_SWAPPED		BIT(1)	/* the two sides are exchanged */

/* An opcode and its parameters. A list of them ends with an empty one. */
struct nhd_command {
	u8 length;
	u8 bytes[5];
};

#define NHD_COMMAND(...) { COUNT_ARGS(__VA_ARGS__), { __VA_ARGS__ } }

/**
 * struct nhd_module - a glass, and how it is wired to its chip
 * @width: in pixels
 * @height: in pixels
 * @diagonal: in hundredths of an inch, as in the part number
 * @format: of its rows
 * @cell_width: pixels in one column address
 * @first_column: the column address of the leftmost pixel
 * @line_offset: the start line that puts RAM row 0 at the top
 * @row_offset: the chip's display offset, which moves the scan to other row lines
 * @com_wiring: NHD_COM_ flags
 * @mirrored: its segments run the other way from those of the chip's usual glass
 * @turned: its picture must be turned by 180 degrees
 * @brightness: its maker's, if not the chip's default
 * @balance: red, green and blue currents, for a colour module
 * @init: a set-up, less what the chip's operations set
 * @changes: optional; its maker's commands that replace or add to those of @init
 */
struct nhd_module {
	u16 width;
	u16 height;
	u16 diagonal;
	enum nhd_format format;
	u8 cell_width;
	u8 first_column;
	u8 line_offset;
	u8 row_offset;
	u8 com_wiring;
	bool mirrored;
	bool turned;
	u8 brightness;
	u8 balance[3];
	const struct nhd_command *init;
	const struct nhd_command *changes;
};

/**
 * struct nhd_grey_limits - what a chip's table of pulse widths may hold; they must also rise
 * @levels: entries, for the levels from 1 up; 0 if the chip has no table
 * @max_first: the widest first entry
 * @max_step: the most that an entry may exceed the one before
 * @max_width: the widest entry
 * @usual_width: the last entry of the vendor's table
 */
struct nhd_grey_limits {
	u8 levels;
	u8 max_first;
	u8 max_step;
	u8 max_width;
	u8 usual_width;
};

struct nhd_link;

/**
 * struct nhd_chip - a controller
 * @bus: its electrical interface
 * @data_parameters: parameters go with D/C high
 * @ram_columns: column addresses
 * @spare_columns: how many more a look-alike that is sold under its name may have
 * @ram_rows: in pixels
 * @max_com_wiring: the NHD_COM_ flags that it has
 * @set_columns: opcode, followed by the first and last
 * @set_rows: likewise
 * @write_ram: opcode that must precede pixels, or 0
 * @nop: opcode that does nothing; needed only if parameters go with D/C low
 * @nop_after_pixels: the last pixel may not be stored until a command follows
 * @max_brightness: levels run from 1
 * @default_brightness: for a module that names none
 * @has_dimming: @set_brightness heeds &nhd_link.dimming
 * @grey: limits for @set_grey_table
 * @set_mapping: fits the scan to the glass
 * @set_start_line: shows RAM from that row
 * @set_brightness: sets the drive current
 * @set_grey_table: optional; @widths is NULL for the vendor's table
 * @set_colour: optional; notes the red, green and blue currents for @set_brightness
 */
struct nhd_chip {
	struct nhd_bus_spec bus;
	bool data_parameters;
	u8 ram_columns;
	u8 spare_columns;
	u8 ram_rows;
	u8 max_com_wiring;
	u8 set_columns;
	u8 set_rows;
	u8 write_ram;
	u8 nop;
	bool nop_after_pixels;
	u8 max_brightness;
	u8 default_brightness;
	bool has_dimming;
	struct nhd_grey_limits grey;
	void (*set_mapping)(struct nhd_link *link, const struct nhd_module *module);
	void (*set_start_line)(struct nhd_link *link, u8 line);
	void (*set_brightness)(struct nhd_link *link, u8 level);
	void (*set_grey_table)(struct nhd_link *link, const u8 *widths);
	void (*set_colour)(struct nhd_link *link, const u8 *balance);
};

/**
 * struct nhd_link - one module on one bus
 * @bus: where the bytes go
 * @chip: its controller
 * @module: its glass
 * @layout: its RAM
 * @held: the chip's window, with the write pointer at its start; empty if unknown
 * @writing: pixels were the last thing sent
 * @balance: the currents of a colour module
 * @dimming: 256ths of the light to take away
 */
struct nhd_link {
	struct nhd_bus *bus;
	const struct nhd_chip *chip;
	const struct nhd_module *module;
	struct nhd_layout layout;
	struct nhd_window held;
	bool writing;
	u8 balance[3];
	u8 dimming;
};

void nhd_link_init(struct nhd_link *link, struct nhd_bus *bus, const struct nhd_chip *chip,
		   const struct nhd_module *module, enum nhd_format format);
void nhd_link_command(struct nhd_link *link, const u8 *bytes, size_t length);
#define nhd_send(link, ...) \
	nhd_link_command(link, (const u8[]){ __VA_ARGS__ }, COUNT_ARGS(__VA_ARGS__))

void nhd_link_resync(struct nhd_link *link);
/* Sends the module's init, leaving out its display-off unless @dark. */
void nhd_link_configure(struct nhd_link *link, bool dark);
/* Each pointer is NULL for the vendor's values. Goes between the set-up and the brightness. */
void nhd_link_set_tone(struct nhd_link *link, const u8 *grey_table, const u8 *balance);
/* @ram is an image of the whole RAM, in the link's layout. */
void nhd_link_write(struct nhd_link *link, const struct nhd_window *window, const u8 *ram);
void nhd_link_end_frame(struct nhd_link *link);
void nhd_link_set_start_line(struct nhd_link *link, unsigned int row);
void nhd_link_set_lit(struct nhd_link *link, bool lit);

/* Operations in the form that several chips have. */
void nhd_link_send_start_line(struct nhd_link *link, u8 line);
void nhd_link_set_contrast(struct nhd_link *link, u8 level);
void nhd_link_set_pulse_widths(struct nhd_link *link, const u8 *widths);

static inline u8 nhd_usual_brightness(const struct nhd_chip *chip, const struct nhd_module *module)
{
	return module->brightness ?: chip->default_brightness;
}

/* What the planner must know of nhd_link_write(), on a bus of that @cost. */
static inline struct nhd_prices nhd_link_prices(const struct nhd_link *link,
						const struct nhd_bus_cost *cost)
{
	const struct nhd_chip *chip = link->chip;
	struct nhd_protocol protocol = {
		.data_parameters = chip->data_parameters,
		.closing_command = chip->nop_after_pixels,
	};

	return nhd_prices_for(&link->layout, cost, &protocol);
}

#endif
