// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>

#include "font/font.h"

/* What stands for a glyph that no font has. */
void bitmap_draw_box(struct bitmap *bitmap, int width, int height)
{
	int top = height / 8, bottom = height - 1 - height / 8;
	uint32_t left = 0x80000000, right = left >> MAX(width - 2, 0);

	*bitmap = (struct bitmap) { width, height };
	for (int y = top; y <= bottom; y++)
		bitmap->rows[y] = y == top || y == bottom ? ~(right - 1) : left | right;
}

/* Enlarges by a whole number, and centres in the line. */
void bitmap_to_glyph(const struct bitmap *bitmap, int line_height, struct glyph *glyph)
{
	int scale = line_height / bitmap->height;

	*glyph = (struct glyph) {
		.pixels = allocate((size_t)bitmap->width * bitmap->height, sizeof(*glyph->pixels)),
		.width = bitmap->width,
		.height = bitmap->height,
		.scale = scale,
		.top = (line_height - scale * bitmap->height) / 2,
		.advance = scale * bitmap->width,
	};
	for (int y = 0; y < bitmap->height; y++)
		for (int x = 0; x < bitmap->width; x++)
			glyph->pixels[y * bitmap->width + x] =
				bitmap_pixel(bitmap, x, y) ? OPAQUE_WHITE : 0;
	glyph_find_ink(glyph, line_height);
}

/* A font that takes any size has to be fitted first. The caller frees the glyph's pixels. */
bool font_draw(struct font *font, uint32_t code, int line_height, struct glyph *glyph)
{
	struct bitmap bitmap;

	if (font->draw) {
		if (!font->draw(font, code, glyph))
			return false;
	} else {
		if (font->height > line_height || !font->find(font, code, &bitmap))
			return false;
		bitmap_to_glyph(&bitmap, line_height, glyph);
	}
	glyph->font = font;
	glyph->code = code;
	return true;
}

void font_list_add(struct font_list *list, struct font *font)
{
	list->fonts = make_room(list->fonts, list->count, sizeof(struct font *));
	list->fonts[list->count++] = font;
}

/* Returns the first font that has the glyph, or NULL. */
struct font *font_list_find(const struct font_list *list, uint32_t code, struct bitmap *bitmap)
{
	for (size_t i = 0; i < list->count; i++)
		if (list->fonts[i]->find(list->fonts[i], code, bitmap))
			return list->fonts[i];
	return NULL;
}

void font_list_close(struct font_list *list)
{
	for (size_t i = 0; i < list->count; i++)
		list->fonts[i]->close(list->fonts[i]);
	free(list->fonts);
}
