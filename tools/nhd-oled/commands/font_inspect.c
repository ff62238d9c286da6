// SPDX-License-Identifier: GPL-2.0-only
/* nhd-oled font list, font show and font dump */

#include <stdlib.h>
#include <string.h>

#include "commands.h"
#include "font/selection.h"
#include "font/tiles.h"
#include "text/input.h"
#include "text/typeface.h"

int run_font_list(const struct options *options)
{
	const struct multifont_layout *font;

	printf("%2s  %-17s %-6s %5s  %7s  %s\n",
	       "ID", "NAME", "CELL", "SLOTS", "ADDRESS", "LAYOUT");
	for (u32 id = 1; (font = multifont_layout(id)); id++) {
		char cell[16];

		snprintf(cell, sizeof(cell), "%ux%u%s", font->format->width, font->format->height,
			 font->format->proportional ? "*" : "");
		printf("%2u  %-17s %-6s %5u  %7u  %s\n", id, font->name, cell,
		       multifont_slots(font), font->address, font->inferred ? "inferred" : "known");
	}
	puts("\n* proportional. A name's first word, such as 5x7, stands for all that share it.");
	return EXIT_SUCCESS;
}

static void show_text(const struct options *options, struct rom *rom, struct tiles *row)
{
	struct text text = text_from_user(options);
	struct traits traits = traits_of(options, &text);
	struct typeface *face = typeface_open(options, rom, &traits, DEPTH_MONO);

	for (size_t i = 0; i < text.length; i++) {
		uint32_t code = text.codes[i] == '\t' ? ' ' : text.codes[i];
		const struct glyph *glyph;
		struct bitmap bitmap;

		if (code == '\n')
			continue;
		glyph = typeface_find(face, code) ?: typeface_substitute(face, code);
		if (glyph->font->find(glyph->font, glyph->code, &bitmap))
			tiles_add(row, &bitmap, code, basename(glyph->font->name));
	}
	tiles_flush(row);
	typeface_warn_of_missing(face);
	typeface_close(face);
	text_free(&text);
}

static void show_fonts(const struct options *options, struct rom *rom, struct tiles *row)
{
	struct font_list list = { };
	struct selection selection;

	for (int i = 0; i < options->fonts.count; i++)
		font_list_add_named(&list, rom, options->fonts.names[i]);
	selection = select_glyphs(&list, options->range);
	for (size_t i = 0; i < selection.count; i++) {
		const struct character *character = &selection.characters[i];

		tiles_add(row, &character->bitmap, character->code,
			  basename(character->font->name));
	}
	tiles_flush(row);
	free(selection.characters);
	font_list_close(&list);
}

int run_font_show(const struct options *options)
{
	struct tiles row = { };
	struct rom *rom;

	if (options->argument_count ? !!options->range : !options->fonts.count)
		fail(EXIT_USAGE, "font show needs either TEXT, or --font with or without --range");
	rom = rom_open_if_any(options);
	if (options->argument_count)
		show_text(options, rom, &row);
	else
		show_fonts(options, rom, &row);
	rom_close(rom);
	return EXIT_SUCCESS;
}

int run_font_dump(const struct options *options)
{
	struct rom *rom = rom_open(options);
	uint8_t *image = allocate(MULTIFONT_ROM_SIZE, 1);

	rom_read(rom, 0, image, MULTIFONT_ROM_SIZE);
	write_output(options->output, image, MULTIFONT_ROM_SIZE);
	free(image);
	rom_close(rom);
	return EXIT_SUCCESS;
}
