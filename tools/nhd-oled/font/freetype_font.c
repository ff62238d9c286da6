// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <string.h>
#include <uniconv.h>

#include <linux/unaligned.h>

#include "font/freetype_font.h"
#include "util/library.h"
#include "util/unicode.h"

#include FT_BDF_H

#define MAX_GLYPH_SIDE		1024
#define SYMBOL_FONT_BASE	0xf000
/* The size of most fonts' letters in a line of 16, and where they stand. */
#define USUAL_ASCENT		13
/* The smallest that can be read, in pixels to the em. Without shades it takes one more. */
#define LEGIBLE_SIZE		7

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
		fail_out_of_memory();
	return library;
}

bool freetype_load_or_warn(const char *purpose)
{
	return library_load_or_warn(&freetype_library, purpose);
}

static void check(const char *name, bool failed)
{
	if (!failed)
		return;
	fail_if_out_of_memory();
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

static int centred_baseline(const struct freetype_font *font, int size)
{
	FT_Face face = font->face;
	int em = face->units_per_EM;

	return divide_rounding(font->line_height * em + (face->ascender + face->descender) * size,
			       2 * em);
}

/* A pixel font is sharp only at a multiple of its own size, for which its line gap can go. */
static int fit_pixels(struct freetype_font *font, int size)
{
	int own = pixel_grid_size(&font->grid), em = font->face->units_per_EM;
	int above = divide_rounding(font->grid.above * own, em);
	int below = divide_rounding(font->grid.below * own, em);
	int times = MAX(size / own, font->line_height / MAX(own, above + below));

	if (size % own && (times || font->line_height >= own)) {
		times = MAX(times, 1);
		size = times * own;
		font->baseline = MIN(centred_baseline(font, size),
				     font->line_height - times * below);
		font->baseline = MAX(font->baseline, times * above);
	}
	if (size % own == 0) {
		font->load_flags = FT_LOAD_COLOR | FT_LOAD_NO_HINTING;
		font->render_mode = FT_RENDER_MODE_MONO;
	}
	font->font.illegible = size % own;
	return size;
}

/* The largest whole size whose ascent and descent fit, since hinting needs a whole size. */
static void fit_outlines(struct freetype_font *font)
{
	FT_Face face = font->face;
	int height = font->line_height, em = face->units_per_EM;
	int extent = face->ascender > face->descender ? face->ascender - face->descender : em;
	int size = MAX(height * em / extent, 1), usual = height * USUAL_ASCENT / 16;

	/* Some pixel fonts have smooth outlines, and bitmaps for their own sizes. */
	for (int i = 0; i < face->num_fixed_sizes && !font->substitute; i++)
		if (face->available_sizes[i].y_ppem == 64L * height)
			size = height;
	font->baseline = centred_baseline(font, size);
	/* Fonts of many scripts leave room for stacks of marks, and would come out tiny. */
	if (font->substitute && size < usual) {
		size = usual;
		font->baseline = usual;
	}
	font->font.illegible = size < LEGIBLE_SIZE + font->mono;
	if (pixel_grid_size(&font->grid))
		size = fit_pixels(font, size);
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
	font->font.illegible = height > font->line_height &&
			       font->line_height <= LEGIBLE_SIZE + font->mono;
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
	font->render_mode = mono ? FT_RENDER_MODE_MONO : FT_RENDER_MODE_NORMAL;
	font->enlarged = 1;
	font->reduced = 1;
	if (FT_IS_SCALABLE(font->face))
		fit_outlines(font);
	else if (font->face->num_fixed_sizes)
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

static bool is_too_large(long width, long height)
{
	return labs(width) > MAX_GLYPH_SIDE || labs(height) > MAX_GLYPH_SIDE;
}

static void check_size(const char *name, long width, long height)
{
	if (is_too_large(width, height))
		fail(EXIT_BAD_INPUT, "%s has a glyph of %ldx%ld: the limit is %d a side", name, width,
		     height, MAX_GLYPH_SIDE);
}

/* A fault in a font that the user did not choose must not end the command. */
static bool has_fair_size(const struct freetype_font *font, FT_GlyphSlot slot)
{
	long width = MAX((long)slot->bitmap.width, labs(slot->advance.x / 64));

	if (!font->substitute)
		check_size(font->font.name, width, slot->bitmap.rows);
	return !is_too_large(width, slot->bitmap.rows);
}

static bool render_with(const struct freetype_font *font, uint32_t index, FT_Int32 flags)
{
	FT_GlyphSlot slot = font->face->glyph;

	return !freetype.FT_Load_Glyph(font->face, index, flags) && has_fair_size(font, slot) &&
	       !freetype.FT_Render_Glyph(slot, font->render_mode) && has_fair_size(font, slot);
}

/* FreeType paints only some kinds of colour glyph. For the others, this tries their outlines. */
static FT_GlyphSlot render(const struct freetype_font *font, uint32_t index)
{
	static FT_GlyphSlotRec blank;

	if (render_with(font, index, font->load_flags) ||
	    render_with(font, index, font->load_flags & ~FT_LOAD_COLOR))
		return font->face->glyph;
	fail_if_out_of_memory();
	check(font->font.name, !font->substitute && !FT_HAS_COLOR(font->face));
	return &blank;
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

bool freetype_has(const struct font *font, const uint32_t *codes, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (!index_of((const struct freetype_font *)font, codes[i]) &&
		    !is_invisible(codes[i]))
			return false;
	return true;
}

static bool has_dots(const FT_Bitmap *bitmap)
{
	for (int y = 0; y < bitmap->rows; y++)
		for (int x = 0; x < bitmap->width; x++)
			if (pixel_of(bitmap, x, y))
				return true;
	return false;
}

/* For a character that the font has. Warns once of a colour glyph that has no outline. */
enum ink freetype_ink(struct font *base, uint32_t code)
{
	const struct freetype_font *font = (struct freetype_font *)base;
	const FT_Bitmap *bitmap;
	static bool warned;
	char character[8];

	if (!FT_HAS_COLOR(font->face) || is_invisible(code) ||
	    uc_is_general_category_withtable(code, UC_CATEGORY_MASK_Z))
		return PLAIN_INK;
	if (font->face->num_fixed_sizes && !FT_IS_SCALABLE(font->face))
		return COLOURED_INK;
	bitmap = &render(font, index_of(font, code))->bitmap;
	if (has_dots(bitmap))
		return bitmap->pixel_mode == FT_PIXEL_MODE_BGRA ? COLOURED_INK : PLAIN_INK;
	if (!warned)
		warning("%s has U+%04X %s only as a kind of colour glyph that cannot be painted, so the next font is tried",
			base->name, code, printable(code, character));
	warned = true;
	return NO_INK;
}

static bool draw(struct font *font, uint32_t code, struct glyph *glyph)
{
	uint32_t index = index_of((struct freetype_font *)font, code);

	if (!index || freetype_ink(font, code) == NO_INK)
		return false;
	freetype_draw_index(font, index, glyph);
	return true;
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

/* Round letters come first, so that an ordinary font is known by its first glyph. */
static void find_grid(struct freetype_font *font)
{
	FT_Face face = font->face;

	for (const char *at = "oS0238AHaegjpy"; *at && ~font->grid.misses; at++) {
		uint32_t index = index_of(font, *at);

		if (index && !freetype.FT_Load_Glyph(face, index, FT_LOAD_NO_SCALE) &&
		    face->glyph->format == FT_GLYPH_FORMAT_OUTLINE)
			pixel_grid_add(&font->grid, &face->glyph->outline, face->units_per_EM);
	}
	font->font.height = MAX(font->font.height, pixel_grid_size(&font->grid));
}

static struct font *adopt(FT_Face face, const char *name, struct blob file, bool substitute)
{
	struct freetype_font *font = allocate(1, sizeof(*font));
	bool shapes = FT_IS_SCALABLE(face) || FT_HAS_COLOR(face);

	check(name, FT_IS_SCALABLE(face) ? !face->units_per_EM : !face->num_fixed_sizes && !shapes);
	for (int i = 0; !FT_IS_SCALABLE(face) && i < face->num_fixed_sizes; i++) {
		check(name, face->available_sizes[i].height < 1);
		check_size(name, 0, face->available_sizes[i].height);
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
	if (FT_IS_SCALABLE(face))
		find_grid(font);
	fit(&font->font, font->font.height, true);
	return &font->font;
}

/* Takes the file over. */
struct font *freetype_open_memory(const char *name, struct blob file)
{
	FT_Library library = engine();
	FT_Face face;

	if (freetype.FT_New_Memory_Face(library, file.data, (FT_Long)file.size, 0, &face)) {
		fail_if_out_of_memory();
		fail(EXIT_BAD_INPUT, "%s is not a whole PSF, TrueType, OpenType, BDF or PCF font%s",
		     name, file.size == MULTIFONT_ROM_SIZE ? "; a ROM dump goes with --rom" : "");
	}
	return adopt(face, name, file, false);
}

/* NULL if it cannot be opened. */
struct font *freetype_open_path(const char *path, int index, bool substitute)
{
	FT_Library library = engine();
	FT_Face face;

	if (freetype.FT_New_Face(library, path, index, &face)) {
		fail_if_out_of_memory();
		return NULL;
	}
	return adopt(face, path, (struct blob) { }, substitute);
}
