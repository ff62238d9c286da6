// SPDX-License-Identifier: GPL-2.0-only

#include "font/freetype_font.h"
#include "font/shaper.h"
#include "util/library.h"

/*
 * The little that is used of HarfBuzz's stable interface. Its own headers would add ICU's and
 * GLib's development packages to every installation.
 */
enum { HB_DIRECTION_LTR = 4, HB_DIRECTION_RTL = 5 };

struct hb_font;
struct hb_buffer;

struct hb_glyph_info {
	uint32_t index;
	uint32_t mask;
	uint32_t cluster;
	uint32_t internal[2];
};

struct hb_glyph_position {
	int32_t x_advance;
	int32_t y_advance;
	int32_t x_offset;
	int32_t y_offset;
	uint32_t internal;
};

struct hb_font *hb_ft_font_create(FT_Face face, void (*destroy)(void *face));
void hb_ft_font_set_load_flags(struct hb_font *font, int flags);
void hb_font_destroy(struct hb_font *font);
struct hb_buffer *hb_buffer_create(void);
void hb_buffer_add_utf32(struct hb_buffer *buffer, const uint32_t *text, int length,
			 unsigned int start, int count);
void hb_buffer_set_direction(struct hb_buffer *buffer, int direction);
void hb_buffer_guess_segment_properties(struct hb_buffer *buffer);
void hb_shape(struct hb_font *font, struct hb_buffer *buffer, const void *features,
	      unsigned int count);
struct hb_glyph_info *hb_buffer_get_glyph_infos(struct hb_buffer *buffer, unsigned int *count);
struct hb_glyph_position *hb_buffer_get_glyph_positions(struct hb_buffer *buffer,
							unsigned int *count);
void hb_buffer_destroy(struct hb_buffer *buffer);

#define HARFBUZZ_FUNCTIONS(F)								\
	F(hb_buffer_add_utf32) F(hb_buffer_create) F(hb_buffer_destroy)			\
	F(hb_buffer_get_glyph_infos) F(hb_buffer_get_glyph_positions)			\
	F(hb_buffer_guess_segment_properties) F(hb_buffer_set_direction) F(hb_font_destroy)	\
	F(hb_ft_font_create) F(hb_ft_font_set_load_flags) F(hb_shape)

DEFINE_LIBRARY(harfbuzz, "libharfbuzz.so.0", "libharfbuzz0b", HARFBUZZ_FUNCTIONS);

bool shaper_is_available(void)
{
	return library_load_or_warn(&harfbuzz_library, "kerning and shaping");
}

static void release(void *tables)
{
	harfbuzz.hb_font_destroy(tables);
}

/* Reading them costs more than most texts do, so they stay with the face and go when it does. */
static struct hb_font *tables_of(struct freetype_font *font)
{
	if (!font->shaping_tables) {
		font->shaping_tables = harfbuzz.hb_ft_font_create(font->face, NULL);
		font->release_tables = release;
		harfbuzz.hb_ft_font_set_load_flags(font->shaping_tables, font->load_flags);
	}
	return font->shaping_tables;
}

/* Returns the glyphs from left to right, for the caller to free. */
struct shaped_glyph *shaper_run(struct font *font, const struct stretch *stretch, size_t *count)
{
	struct hb_buffer *buffer = harfbuzz.hb_buffer_create();
	const struct hb_glyph_position *positions;
	const struct hb_glyph_info *infos;
	struct shaped_glyph *glyphs;
	unsigned int length;

	harfbuzz.hb_buffer_add_utf32(buffer, stretch->codes, stretch->length, stretch->start,
				     stretch->end - stretch->start);
	harfbuzz.hb_buffer_set_direction(buffer, stretch->right_to_left ? HB_DIRECTION_RTL :
									  HB_DIRECTION_LTR);
	harfbuzz.hb_buffer_guess_segment_properties(buffer);
	harfbuzz.hb_shape(tables_of((struct freetype_font *)font), buffer, NULL, 0);
	fail_if_out_of_memory();
	infos = harfbuzz.hb_buffer_get_glyph_infos(buffer, &length);
	positions = harfbuzz.hb_buffer_get_glyph_positions(buffer, &length);

	glyphs = allocate(length, sizeof(*glyphs));
	for (size_t i = 0; i < length; i++)
		glyphs[i] = (struct shaped_glyph) {
			.index = infos[i].index,
			.cluster = (int)infos[i].cluster,
			.x = freetype_to_screen(font, positions[i].x_offset),
			.y = -freetype_to_screen(font, positions[i].y_offset),
			.advance = MAX(freetype_to_screen(font, positions[i].x_advance), 0),
		};
	harfbuzz.hb_buffer_destroy(buffer);
	*count = length;
	return glyphs;
}
