// SPDX-License-Identifier: GPL-2.0-only
/*
 * The commands that all the graphic controllers have in one form or another.
 *
 * No datasheet says where a window command or a write-RAM command leaves the other pointer. So
 * every window is filled exactly, which puts both pointers back at its start under any answer,
 * and only for that reason may an unchanged window command be left out.
 */

#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "chip.h"

#define NHD_CONTRAST		0x81
#define NHD_START_LINE		0xa1
#define NHD_GREY_TABLE		0xb8
#define NHD_LINEAR_GREY_TABLE	0xb9

/* The SSD1327's grey table has the most parameters that go with D/C low. */
#define NHD_LONGEST_PARAMETERS 15

void nhd_link_init(struct nhd_link *link, struct nhd_bus *bus, const struct nhd_chip *chip,
		   const struct nhd_module *module, enum nhd_format format)
{
	*link = (struct nhd_link) {
		.bus = bus,
		.chip = chip,
		.module = module,
		.layout = nhd_make_layout(format, module->width, module->height, chip->ram_rows,
					  module->cell_width),
	};
}

void nhd_link_command(struct nhd_link *link, const u8 *bytes, size_t length)
{
	size_t low = link->chip->data_parameters ? 1 : length;

	nhd_bus_command(link->bus, bytes, low);
	nhd_bus_data(link->bus, bytes + low, length - low);
	link->writing = false;
}
EXPORT_SYMBOL_GPL(nhd_link_command);

/*
 * Where parameters look like commands, feed the chip all that it can still be waiting for; the
 * init that follows overwrites them. On the other chips any opcode starts a new command.
 */
void nhd_link_resync(struct nhd_link *link)
{
	if (link->chip->data_parameters)
		return;
	for (int i = 0; i < NHD_LONGEST_PARAMETERS; i++)
		nhd_send(link, link->chip->nop);
}

static bool nhd_has_opcode(const struct nhd_command *list, u8 opcode)
{
	for (; list && list->length; list++)
		if (list->bytes[0] == opcode)
			return true;
	return false;
}

void nhd_link_configure(struct nhd_link *link, bool dark)
{
	const struct nhd_module *module = link->module;
	const struct nhd_command *command;

	/* A lit panel would flicker if it were sent a value and then its replacement. */
	for (command = module->init; command->length; command++)
		if ((dark || command->bytes[0] != NHD_DISPLAY_OFF) &&
		    !nhd_has_opcode(module->changes, command->bytes[0]))
			nhd_link_command(link, command->bytes, command->length);
	for (command = module->changes; command && command->length; command++)
		nhd_link_command(link, command->bytes, command->length);
	link->chip->set_mapping(link, module);
	link->held = (struct nhd_window){ };
}

void nhd_link_set_tone(struct nhd_link *link, const u8 *grey_table, const u8 *balance)
{
	if (link->chip->set_colour)
		link->chip->set_colour(link, balance ? balance : link->module->balance);
	if (link->chip->set_grey_table)
		link->chip->set_grey_table(link, grey_table);
}

/* Turns eight rows of eight pixels into eight columns, by swapping ever larger corners. */
static u64 nhd_transpose(const u8 *rows, size_t pitch)
{
	u64 bits = 0, swapped;

#pragma GCC unroll 8
	for (size_t y = 0; y < 8; y++)
		bits |= (u64)rows[y * pitch] << 8 * y;
	swapped = (bits ^ bits >> 7) & 0x00aa00aa00aa00aaULL;
	bits ^= swapped ^ swapped << 7;
	swapped = (bits ^ bits >> 14) & 0x0000cccc0000ccccULL;
	bits ^= swapped ^ swapped << 14;
	swapped = (bits ^ bits >> 28) & 0x00000000f0f0f0f0ULL;
	return bits ^ swapped ^ swapped << 28;
}

static void nhd_link_write_page(struct nhd_link *link, const u8 *rows, unsigned int x1,
				unsigned int x2)
{
	for (unsigned int left = x1 & ~63U; left < x2; left += 64) {
		unsigned int first = max(x1, left) - left, end = min(x2 - left, 64U);
		__le64 columns[8];

		for (unsigned int i = first / 8; i * 8 < end; i++)
			columns[i] = cpu_to_le64(nhd_transpose(rows + left / 8 + i,
							       link->layout.row_bytes));
		nhd_bus_data(link->bus, (u8 *)columns + first, end - first);
	}
}

void nhd_link_write(struct nhd_link *link, const struct nhd_window *window, const u8 *ram)
{
	const struct nhd_layout *layout = &link->layout;
	size_t cell_bytes = layout->cell_bytes;
	const struct nhd_chip *chip = link->chip;
	u8 left = link->module->first_column;

	if (!nhd_same_columns(window, &link->held))
		nhd_send(link, chip->set_columns, left + window->x1, left + window->x2 - 1);
	if (!nhd_same_rows(window, &link->held))
		nhd_send(link, chip->set_rows, window->y1, window->y2 - 1);
	if (chip->write_ram && !link->writing)
		nhd_send(link, chip->write_ram);

	for (size_t y = window->y1; y < window->y2; y++) {
		const u8 *row = ram + y * layout->cell_rows * layout->row_bytes;

		if (layout->format == NHD_MONO)
			nhd_link_write_page(link, row, window->x1, window->x2);
		else
			nhd_bus_data(link->bus, row + window->x1 * cell_bytes,
				     (window->x2 - window->x1) * cell_bytes);
	}
	link->held = *window;
	link->writing = true;
}

void nhd_link_end_frame(struct nhd_link *link)
{
	if (link->chip->nop_after_pixels && link->writing)
		nhd_send(link, link->chip->nop);
}

void nhd_link_set_start_line(struct nhd_link *link, unsigned int row)
{
	link->chip->set_start_line(link, (row + link->module->line_offset) % link->chip->ram_rows);
}

void nhd_link_set_lit(struct nhd_link *link, bool lit)
{
	nhd_send(link, lit ? NHD_DISPLAY_ON : NHD_DISPLAY_OFF);
}

void nhd_link_send_start_line(struct nhd_link *link, u8 line)
{
	nhd_send(link, NHD_START_LINE, line);
}
EXPORT_SYMBOL_GPL(nhd_link_send_start_line);

void nhd_link_set_contrast(struct nhd_link *link, u8 level)
{
	nhd_send(link, NHD_CONTRAST, level);
}
EXPORT_SYMBOL_GPL(nhd_link_set_contrast);

void nhd_link_set_pulse_widths(struct nhd_link *link, const u8 *widths)
{
	u8 command[1 + NHD_MAX_GREY_LEVELS] = { NHD_GREY_TABLE };
	size_t levels = link->chip->grey.levels;

	if (!widths) {
		nhd_send(link, NHD_LINEAR_GREY_TABLE);
		return;
	}
	memcpy(command + 1, widths, levels);
	nhd_link_command(link, command, 1 + levels);
}
EXPORT_SYMBOL_GPL(nhd_link_set_pulse_widths);
