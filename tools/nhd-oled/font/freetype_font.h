/* SPDX-License-Identifier: GPL-2.0-only */
/* TrueType, OpenType, BDF, PCF and whatever else FreeType reads. */
#ifndef FONT_FREETYPE_FONT_H
#define FONT_FREETYPE_FONT_H

#include "font/font.h"
#include "font/pixel_grid.h"

struct freetype_font {
	struct font font;
	FT_Face face;
	struct blob file;
	/* An X11 name for its character set, unless that is Unicode or unknown. */
	char *charset;
	/* It stands beside other fonts, so its size is to match theirs. */
	bool substitute;
	struct pixel_grid grid;

	int line_height;
	bool mono;
	FT_Int32 load_flags;
	FT_Render_Mode render_mode;
	/* In screen pixels, from the top of the line. */
	int baseline;
	/* A bitmap font is @enlarged / @reduced times its own size. */
	int enlarged;
	int reduced;

	/* Kept here by the shaper. */
	void *shaping_tables;
	void (*release_tables)(void *tables);
};

bool freetype_load_or_warn(const char *purpose);
struct font *freetype_open_memory(const char *name, struct blob file);
struct font *freetype_open_path(const char *path, int index, bool substitute);
bool freetype_has(const struct font *font, const uint32_t *codes, size_t count);
enum ink freetype_ink(struct font *font, uint32_t code);
void freetype_draw_index(struct font *font, uint32_t index, struct glyph *glyph);
int freetype_to_screen(const struct font *font, long sixty_fourths);

#endif
