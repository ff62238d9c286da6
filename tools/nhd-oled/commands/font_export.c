// SPDX-License-Identifier: GPL-2.0-only
/* nhd-oled font export */

#include <endian.h>
#include <stdlib.h>
#include <string.h>

#include "commands.h"
#include "font/psf.h"
#include "font/selection.h"
#include "util/unicode.h"

/* The console takes fonts of these two sizes alone. */
#define PSF_SMALL		256
#define PSF_LARGE		512
#define BDF_DOTS_PER_INCH	72

static void print_rows(FILE *stream, const struct bitmap *bitmap, bool as_text)
{
	for (int y = 0; y < bitmap->height; y++) {
		for (int x = 0; x < bitmap->width; x += 8)
			fprintf(stream, as_text ? "%02X" : "%c",
				bitmap->rows[y] >> (24 - x) & 0xff);
		if (as_text)
			fputc('\n', stream);
	}
}

/*
 * Latin-1 keeps its own positions: the console erases with glyph 32, whatever the table says.
 * The console cannot overlay marks, so they are left out.
 */
static size_t assign_slots(const struct selection *selection, const struct character **slots)
{
	size_t next = 0, used = PSF_SMALL;

	for (size_t i = 0; i < selection->count; i++) {
		const struct character *character = &selection->characters[i];

		if (character->code < PSF_SMALL) {
			slots[character->code] = character;
			continue;
		}
		if (is_mark(character->code))
			continue;
		while (next < PSF_LARGE && slots[next])
			next++;
		if (next == PSF_LARGE) {
			warning("a console font holds %d glyphs, so those from U+%04X on are left out; --range chooses others",
				PSF_LARGE, character->code);
			break;
		}
		slots[next] = character;
		used = next < PSF_SMALL ? PSF_SMALL : PSF_LARGE;
	}
	return used;
}

static void print_psf(FILE *stream, const struct selection *selection)
{
	int width = selection->characters->bitmap.width;
	int height = selection->characters->bitmap.height;
	struct character blank = { .code = ' ', .bitmap = { width, height } };
	struct character unknown = { .code = REPLACEMENT_CHARACTER };
	const struct character *slots[PSF_LARGE] = { [0] = &unknown, [' '] = &blank };
	size_t count = assign_slots(selection, slots);
	const struct psf2_header header = {
		.magic = htole32(PSF2_MAGIC),
		.header_size = htole32(sizeof(header)),
		.flags = htole32(PSF2_HAS_TABLE),
		.count = htole32(count),
		.glyph_size = htole32(height * howmany(width, 8)),
		.height = htole32(height),
		.width = htole32(width),
	};

	bitmap_draw_box(&unknown.bitmap, width, height);
	fwrite(&header, sizeof(header), 1, stream);
	for (size_t i = 0; i < count; i++)
		print_rows(stream, slots[i] ? &slots[i]->bitmap : &blank.bitmap, false);
	for (size_t i = 0; i < count; i++) {
		if (slots[i])
			print_utf8(stream, slots[i]->code);
		fputc(PSF2_END_ENTRY, stream);
	}
}

static void print_bdf_header(FILE *stream, const struct selection *selection, int descent)
{
	int height = selection->characters->bitmap.height, widest = 0;
	char *family = formatted("%s", selection->characters->font->name);
	size_t total = 0;
	char spacing;

	for (size_t i = 0; i < selection->count; i++) {
		widest = MAX(widest, selection->characters[i].bitmap.width);
		total += selection->characters[i].bitmap.width;
	}
	spacing = total == widest * selection->count ? 'C' : 'P';
	/* Hyphens separate the fields of an X font name. */
	for (char *hyphen = family; (hyphen = strchr(hyphen, '-'));)
		*hyphen = ' ';

	fprintf(stream, "STARTFONT 2.1\n"
		"FONT -Newhaven-%s-Medium-R-Normal--%d-%d-%d-%d-%c-%zu-ISO10646-1\n",
		family, height, 10 * height, BDF_DOTS_PER_INCH, BDF_DOTS_PER_INCH, spacing,
		10 * total / MAX(selection->count, 1));
	fprintf(stream, "SIZE %d %d %d\nFONTBOUNDINGBOX %d %d 0 %d\n", height, BDF_DOTS_PER_INCH,
		BDF_DOTS_PER_INCH, widest, height, -descent);
	fprintf(stream, "STARTPROPERTIES 7\nFAMILY_NAME \"%s\"\nPIXEL_SIZE %d\nSPACING \"%c\"\n"
		"FONT_ASCENT %d\nFONT_DESCENT %d\n"
		"CHARSET_REGISTRY \"ISO10646\"\nCHARSET_ENCODING \"1\"\nENDPROPERTIES\nCHARS %zu\n",
		family, height, spacing, height - descent, descent, selection->count);
	free(family);
}

static void print_bdf(FILE *stream, const struct selection *selection)
{
	/* The known capitals stand on the last row but one. */
	int descent = 1;

	print_bdf_header(stream, selection, descent);
	for (size_t i = 0; i < selection->count; i++) {
		const struct character *character = &selection->characters[i];
		const struct bitmap *bitmap = &character->bitmap;

		fprintf(stream, "STARTCHAR uni%04X\nENCODING %u\nSWIDTH %d 0\nDWIDTH %d 0\n"
			"BBX %d %d 0 %d\nBITMAP\n", character->code, character->code,
			1000 * bitmap->width / bitmap->height, bitmap->width, bitmap->width,
			bitmap->height, -descent);
		print_rows(stream, bitmap, true);
		fputs("ENDCHAR\n", stream);
	}
	fputs("ENDFONT\n", stream);
}

static void check_sizes(const struct selection *selection, enum font_format format)
{
	const struct character *first = selection->characters;

	for (const struct character *at = first; at < first + selection->count; at++) {
		if (at->bitmap.height != first->bitmap.height)
			fail(EXIT_USAGE, "%s and %s differ in height, so one file cannot hold both",
			     first->font->name, at->font->name);
		if (format == FORMAT_PSF && at->bitmap.width != first->bitmap.width)
			fail(EXIT_USAGE, "a console font needs glyphs of one width; --format bdf takes these");
	}
}

void export_fonts(const struct font_list *list, const char *range, enum font_format format,
		  const char *path)
{
	struct selection selection = select_glyphs(list, range);
	struct draft draft;

	check_sizes(&selection, format);
	if (format == FORMAT_PSF)
		print_psf(draft_open(&draft), &selection);
	else
		print_bdf(draft_open(&draft), &selection);
	draft_save(&draft, path);
	free(selection.characters);
}

int run_font_export(const struct options *options)
{
	bool named_bdf = options->output && ends_with(options->output, ".bdf");
	enum font_format format = or_default(options->format, named_bdf ? FORMAT_BDF : FORMAT_PSF);
	struct rom *rom = rom_open(options);
	struct font_list list = { };

	for (int i = 0; i < options->argument_count; i++) {
		if (!rom_has_font(options->arguments[i]))
			fail(EXIT_USAGE, "no font '%s'; see 'nhd-oled font list'",
			     options->arguments[i]);
		rom_add_fonts(&list, rom, options->arguments[i]);
	}
	export_fonts(&list, options->range, format, options->output);
	font_list_close(&list);
	rom_close(rom);
	return EXIT_SUCCESS;
}
