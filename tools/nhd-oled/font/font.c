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
