// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <string.h>
#include <uniconv.h>

#include <linux/unaligned.h>

#include "font/freetype_font.h"
#include "util/library.h"

#include FT_BDF_H

#define MAX_GLYPH_SIDE		1024
#define SYMBOL_FONT_BASE	0xf000
/* The size of most fonts' letters in a line of 16, and where they stand. */
#define USUAL_ASCENT		13

#define FREETYPE_FUNCTIONS(F)								\
	F(FT_Done_Face) F(FT_Get_BDF_Charset_ID) F(FT_Get_Char_Index) F(FT_Init_FreeType)	\
	F(FT_Load_Glyph) F(FT_New_Face) F(FT_New_Memory_Face) F(FT_Render_Glyph)	\
	F(FT_Select_Size) F(FT_Set_Charmap) F(FT_Set_Pixel_Sizes)

DEFINE_LIBRARY(freetype, "libfreetype.so.6", "libfreetype6", FREETYPE_FUNCTIONS);

static FT_Library engine(void)
{
	static FT_Library library;

	library_require(&freetype_library, "a font that is not PSF");
	if (!library && freetype.FT_Init_FreeType(&library))
		fail(EXIT_FAILURE, "FreeType cannot start");
	return library;
}

bool freetype_load_or_warn(const char *purpose)
{
	return library_load_or_warn(&freetype_library, purpose);
}

static void check(const char *name, bool failed)
{
	if (failed)
		fail(EXIT_BAD_INPUT, "%s: the font is truncated or damaged", name);
}

static int divide_rounding(int64_t number, int divisor)
{
	return (int)((number + (number < 0 ? -divisor : divisor) / 2) / divisor);
}

/* From FreeType's unit, at the size that it was asked for. */
int freetype_to_screen(const struct font *base, long sixty_fourths)
{
	const struct freetype_font *font = (const struct freetype_font *)base;

	return divide_rounding((int64_t)sixty_fourths * font->enlarged, 64 * font->reduced);
}

/* The largest whole size whose ascent and descent fit, since hinting needs a whole size. */
static void fit_outlines(struct freetype_font *font)
{
	FT_Face face = font->face;
	int height = font->line_height, em = face->units_per_EM;
	int extent = face->ascender > face->descender ? face->ascender - face->descender : em;
	int size = MAX(height * em / extent, 1), usual = height * USUAL_ASCENT / 16;

	font->baseline = divide_rounding(height * em + (face->ascender + face->descender) * size,
					 2 * em);
	/* Fonts of many scripts leave room for stacks of marks, and would come out tiny. */
	if (font->substitute && size < usual) {
		size = usual;
		font->baseline = usual;
	}
	check(font->font.name, freetype.FT_Set_Pixel_Sizes(face, 0, size));
}

/* The size that fills the line best when enlarged by a whole number, or else the smallest. */
static int choose_strike(FT_Face face, int line_height)
{
	int best = 0;

	for (int i = 1; i < face->num_fixed_sizes; i++) {
		int height = face->available_sizes[i].height;
		int so_far = face->available_sizes[best].height;
		int gain = line_height % so_far - line_height % height;

		if (gain > 0 || (!gain && (height > so_far) == (so_far <= line_height)))
			best = i;
	}
	return best;
}

static void fit_bitmaps(struct freetype_font *font)
{
	int strike = choose_strike(font->face, font->line_height);
	int height = font->face->available_sizes[strike].height;

	check(font->font.name, freetype.FT_Select_Size(font->face, strike));
	if (height > font->line_height || FT_HAS_COLOR(font->face)) {
		font->enlarged = font->line_height;
		font->reduced = height;
	} else {
		font->enlarged = font->line_height / height;
	}
	font->baseline = (font->line_height - height * font->enlarged / font->reduced) / 2 +
			 freetype_to_screen(&font->font, font->face->size->metrics.ascender);
}

static void fit(struct font *base, int line_height, bool mono)
{
	struct freetype_font *font = (struct freetype_font *)base;

	font->line_height = line_height;
	font->mono = mono;
	font->load_flags = FT_LOAD_COLOR | (mono ? FT_LOAD_TARGET_MONO : FT_LOAD_TARGET_NORMAL);
	font->enlarged = 1;
	font->reduced = 1;
	if (FT_IS_SCALABLE(font->face))
		fit_outlines(font);
	else
		fit_bitmaps(font);
}

static uint32_t pixel_of(const FT_Bitmap *bitmap, int x, int y)
{
	const uint8_t *row = bitmap->buffer + (ptrdiff_t)y * bitmap->pitch;
	int bits = 8, top_level;

	if (bitmap->pixel_mode == FT_PIXEL_MODE_BGRA)
		return get_unaligned_le32(row + 4 * x);
	if (bitmap->pixel_mode == FT_PIXEL_MODE_MONO)
		bits = 1;
	else if (bitmap->pixel_mode == FT_PIXEL_MODE_GRAY2)
		bits = 2;
	else if (bitmap->pixel_mode == FT_PIXEL_MODE_GRAY4)
		bits = 4;
	top_level = (1 << bits) - 1;
	return (row[x * bits / 8] >> (8 - bits - x * bits % 8) & top_level) *
	       (OPAQUE_WHITE / top_level);
}

static void check_size(const struct font *font, long width, long height)
{
	if (labs(width) > MAX_GLYPH_SIDE || labs(height) > MAX_GLYPH_SIDE)
		fail(EXIT_BAD_INPUT, "%s has a glyph of %ldx%ld: the limit is %d a side", font->name,
		     width, height, MAX_GLYPH_SIDE);
}

static FT_GlyphSlot render(const struct freetype_font *font, uint32_t index)
{
	FT_GlyphSlot slot = font->face->glyph;

	check(font->font.name, freetype.FT_Load_Glyph(font->face, index, font->load_flags));
	check_size(&font->font, slot->bitmap.width, slot->bitmap.rows);
	check_size(&font->font, slot->advance.x / 64, 0);
	check(font->font.name, freetype.FT_Render_Glyph(slot, font->mono ? FT_RENDER_MODE_MONO :
									   FT_RENDER_MODE_NORMAL));
	check_size(&font->font, slot->bitmap.width, slot->bitmap.rows);
	return slot;
}

void freetype_draw_index(struct font *base, uint32_t index, struct glyph *glyph)
{
	const struct freetype_font *font = (struct freetype_font *)base;
	FT_GlyphSlot slot = render(font, index);
	int width = (int)slot->bitmap.width, height = (int)slot->bitmap.rows;

	*glyph = (struct glyph) {
		.font = base,
		.pixels = allocate((size_t)width * height, sizeof(*glyph->pixels)),
		.width = width,
		.height = height,
		.coloured = slot->bitmap.pixel_mode == FT_PIXEL_MODE_BGRA,
		.scale = font->reduced == 1 ? font->enlarged : 1,
		.left = freetype_to_screen(base, 64L * slot->bitmap_left),
		.top = font->baseline - freetype_to_screen(base, 64L * slot->bitmap_top),
		.advance = MAX(freetype_to_screen(base, slot->advance.x), 0),
	};
	for (int y = 0; y < height; y++)
		for (int x = 0; x < width; x++)
			glyph->pixels[y * width + x] = pixel_of(&slot->bitmap, x, y);
	if (font->reduced > 1)
		glyph_resample(glyph, MAX(freetype_to_screen(base, 64L * width), 1),
			       MAX(freetype_to_screen(base, 64L * height), 1));
	if (font->mono)
		glyph_sharpen(glyph);
	glyph_find_ink(glyph, font->line_height);
}

/* 0 if it has none. */
static uint32_t index_of(const struct freetype_font *font, uint32_t code)
{
	char buffer[8], *bytes;
	size_t size = sizeof(buffer);
	bool is_one_byte;

	if (font->face->charmap->encoding == FT_ENCODING_MS_SYMBOL && code <= UINT8_MAX)
		return freetype.FT_Get_Char_Index(font->face, SYMBOL_FONT_BASE + code) ?:
		       freetype.FT_Get_Char_Index(font->face, code);
	if (!font->charset || code < 0x80)
		return freetype.FT_Get_Char_Index(font->face, code);

	bytes = u32_conv_to_encoding(font->charset, iconveh_error, &code, 1, NULL, buffer, &size);
	is_one_byte = bytes == buffer && size == 1;
	if (bytes != buffer)
		free(bytes);
	return is_one_byte ? freetype.FT_Get_Char_Index(font->face, (uint8_t)*buffer) : 0;
}

bool freetype_has(const struct font *font, uint32_t code)
{
	return index_of((const struct freetype_font *)font, code);
}

static bool draw(struct font *font, uint32_t code, struct glyph *glyph)
{
	uint32_t index = index_of((struct freetype_font *)font, code);

	if (index)
		freetype_draw_index(font, index, glyph);
	return index;
}

/* The glyph's cell, or as much of it as a bitmap holds. */
static bool find(struct font *font, uint32_t code, struct bitmap *bitmap)
{
	int line_height = ((struct freetype_font *)font)->line_height;
	struct glyph glyph;

	if (!draw(font, code, &glyph))
		return false;
	*bitmap = (struct bitmap) {
		MIN(MAX(glyph.advance, 1), GLYPH_MAX_WIDTH), MIN(line_height, GLYPH_MAX_HEIGHT),
	};
	for (int y = MAX(glyph.ink.top, 0); y < MIN(glyph.ink.bottom, bitmap->height); y++)
		for (int x = MAX(glyph.ink.left, 0); x < MIN(glyph.ink.right, bitmap->width); x++)
			if (glyph.pixels[(y - glyph.top) / glyph.scale * glyph.width +
					 (x - glyph.left) / glyph.scale])
				bitmap->rows[y] |= 0x80000000 >> x;
	free(glyph.pixels);
	return true;
}

static void close_font(struct font *base)
{
	struct freetype_font *font = (struct freetype_font *)base;

	if (font->shaping_tables)
		font->release_tables(font->shaping_tables);
	freetype.FT_Done_Face(font->face);
	free(font->file.data);
	free(font->charset);
	free((char *)base->name);
	free(font);
}

/* FreeType has chosen Unicode, if the font has that. */
static void choose_charset(struct freetype_font *font)
{
	const char *registry, *encoding;

	if (font->face->charmap)
		return;
	check(font->font.name, !font->face->num_charmaps ||
			       freetype.FT_Set_Charmap(font->face, *font->face->charmaps));
	if (!freetype.FT_Get_BDF_Charset_ID(font->face, &encoding, &registry) && registry &&
	    encoding && strcasecmp(encoding, "fontspecific") != 0)
		font->charset = strcasecmp(registry, "microsoft") ?
				formatted("%s-%s", registry, encoding) : formatted("%s", encoding);
}

static struct font *adopt(FT_Face face, const char *name, struct blob file, bool substitute)
{
	struct freetype_font *font = allocate(1, sizeof(*font));
	bool shapes = FT_IS_SCALABLE(face) || FT_HAS_COLOR(face);

	check(name, FT_IS_SCALABLE(face) ? !face->units_per_EM : !face->num_fixed_sizes);
	for (int i = 0; !FT_IS_SCALABLE(face) && i < face->num_fixed_sizes; i++) {
		check(name, face->available_sizes[i].height < 1);
		check_size(&(struct font) { name }, 0, face->available_sizes[i].height);
	}
	*font = (struct freetype_font) {
		.font = {
			.name = formatted("%s", name),
			.height = shapes ? DEFAULT_LINE_HEIGHT : face->available_sizes->height,
			.find = find, .close = close_font, .fit = fit, .draw = draw,
			.shapes = shapes,
		},
		.face = face,
		.file = file,
		.substitute = substitute,
	};
	choose_charset(font);
	fit(&font->font, font->font.height, true);
	return &font->font;
}

/* Takes the file over. */
struct font *freetype_open_memory(const char *name, struct blob file)
{
	FT_Library library = engine();
	FT_Face face;

	if (freetype.FT_New_Memory_Face(library, file.data, (FT_Long)file.size, 0, &face))
		fail(EXIT_BAD_INPUT, "%s is not a whole PSF, TrueType, OpenType, BDF or PCF font%s",
		     name, file.size == MULTIFONT_ROM_SIZE ? "; a ROM dump goes with --rom" : "");
	return adopt(face, name, file, false);
}

/* NULL if it cannot be opened. */
struct font *freetype_open_path(const char *path, int index, bool substitute)
{
	FT_Library library = engine();
	FT_Face face;

	if (freetype.FT_New_Face(library, path, index, &face))
		return NULL;
	return adopt(face, path, (struct blob) { }, substitute);
}
