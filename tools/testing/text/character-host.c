// SPDX-License-Identifier: GPL-2.0-only
/*
 * The character driver's pure files, run on the host. Each line of input is one of
 *
 *   new COLUMNS ROWS     a display that has just been probed
 *   rom NUMBER
 *   write HEX
 *   set-up again         as refresh_interval does
 *
 * and is answered by a line: what goes on the bus (c or d, then hex), a colon, and the text in hex.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <linux/hex.h>

#include "drivers/text/parser.h"
#include "drivers/text/modules.h"

static struct charoled_parser parser;
static struct charoled_screen screen, aside;
static struct charoled_frame frame;
static struct us2066 chip;
static enum charoled_rom rom;

static void print_bytes(const char *prefix, const u8 *bytes, size_t count)
{
	for (size_t i = 0; i < count; i++)
		printf("%s%02x ", prefix, bytes[i]);
}

void nhd_bus_command(struct nhd_bus *bus, const u8 *bytes, size_t count)
{
	print_bytes("c", bytes, count);
}

void nhd_bus_data(struct nhd_bus *bus, const u8 *bytes, size_t count)
{
	print_bytes("d", bytes, count);
}

void nhd_bus_pause(struct nhd_bus *bus, unsigned int microseconds)
{
}

static void probe(char *arguments)
{
	struct charoled_size size;

	size.columns = strtoul(arguments, &arguments, 10);
	size.rows = strtoul(arguments, NULL, 10);
	parser = (struct charoled_parser) { };
	frame = (struct charoled_frame) { };
	chip = (struct us2066) { .module = nhd_0420 };
	chip.module.size = size;
	rom = CHAROLED_ROM_B;
	charoled_screen_init(&screen, size, &aside);
	charoled_compose(&frame, &screen, rom);
	us2066_resync(&chip);
	us2066_configure(&chip, &frame, true);
	us2066_set_lit(&chip, true);
}

static void write_hex(char *hex)
{
	size_t count = strlen(hex) / 2;

	for (size_t i = 0; i < count; i++)
		hex[i] = (char)(hex_to_bin(hex[2 * i]) * 16 + hex_to_bin(hex[2 * i + 1]));
	charoled_parse(&parser, &screen, (const u8 *)hex, count);
}

int main(void)
{
	u8 text[CHAROLED_TEXT_SIZE];
	char *line = NULL;
	size_t size = 0;

	while (getline(&line, &size, stdin) > 0) {
		char *arguments = strchr(line, ' ') + 1;

		if (line[0] == 'n')
			probe(arguments);
		else if (line[0] == 'r')
			rom = strtoul(arguments, NULL, 10);
		else if (line[0] == 's')
			us2066_configure(&chip, &frame, false);
		else
			write_hex(arguments);
		charoled_compose(&frame, &screen, rom);
		us2066_paint(&chip, &frame);
		putchar(':');
		print_bytes("", text, charoled_frame_text(&frame, text));
		putchar('\n');
		if (fflush(stdout))
			break;
	}
	free(line);
	return 0;
}
