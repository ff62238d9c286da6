/* SPDX-License-Identifier: GPL-2.0-only */
/* A source of glyphs by Unicode code point: one of the ROM's fonts, or a font file. */
#ifndef FONT_FONT_H
#define FONT_FONT_H

#include "font/glyph.h"
#include "font/rom.h"

#define GLYPH_MAX_WIDTH		32
#define GLYPH_MAX_HEIGHT	64
#define DEFAULT_LINE_HEIGHT	16

struct bitmap {
	int width;
	int height;
	/* Bit 31 is the leftmost pixel. */
	uint32_t rows[GLYPH_MAX_HEIGHT];
};

/* By height. */
enum built_in { BUILT_IN_8, BUILT_IN_MORE_8, BUILT_IN_12, BUILT_IN_16 };

/* What a font can make of a character, from worst to best. */
enum ink { NO_INK, PLAIN_INK, COLOURED_INK };

struct font {
	const char *name;
	int height;
	bool (*find)(struct font *font, uint32_t code, struct bitmap *bitmap);
	void (*close)(struct font *font);
	/* The same for fonts that match, so that they can share a word. NULL if there are none. */
	const void *family;
	/* Whether what it has for @code is only another character's glyph. May be NULL. */
	bool (*has_stand_in)(struct font *font, uint32_t code);
	/* Its glyphs are too small to read, or say nothing. */
	bool illegible;

	/* The rest is for a font that takes any size; its @height is only what suits it best. */
	void (*fit)(struct font *font, int line_height, bool mono);
	bool (*draw)(struct font *font, uint32_t code, struct glyph *glyph);
	/* It may have tables that join, kern and place its glyphs. */
	bool shapes;
};

struct font_list {
	struct font **fonts;
	size_t count;
};

static inline bool same_family(const struct font *one, const struct font *other)
{
	return one == other || (one->family && one->family == other->family);
}

static inline bool bitmap_pixel(const struct bitmap *bitmap, int x, int y)
{
	return y < bitmap->height && x < bitmap->width && bitmap->rows[y] << x >> 31;
}

void bitmap_draw_box(struct bitmap *bitmap, int width, int height);
void bitmap_to_glyph(const struct bitmap *bitmap, int line_height, struct glyph *glyph);
bool font_draw(struct font *font, uint32_t code, int line_height, struct glyph *glyph);

void font_list_add(struct font_list *list, struct font *font);
void font_list_add_named(struct font_list *list, struct rom *rom, const char *name);
struct font *font_list_find(const struct font_list *list, uint32_t code, struct bitmap *bitmap);
void font_list_close(struct font_list *list);

bool rom_has_font(const char *name);
void rom_add_fonts(struct font_list *list, struct rom *rom, const char *name);
void rom_read_bitmap(struct rom *rom, const struct multifont_layout *layout, uint32_t address,
		     struct bitmap *bitmap);
const struct multifont_layout *rom_font_layout(const struct font *font);
int rom_font_locate(struct font *font, uint32_t code);

bool is_psf(const struct blob *file);
struct font *psf_open(const char *name, struct blob file);
struct font *psf_built_in(enum built_in which);

#endif
