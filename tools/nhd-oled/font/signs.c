// SPDX-License-Identifier: GPL-2.0-only

#include "font/signs.h"
#include "util/unicode.h"

#define FIRST_BLOCK	0x2580
#define FIRST_QUADRANTS	0x2596
#define LAST_BLOCK	0x259f

/* From left to right: triangles, a bar, a square and a gap. */
static const struct {
	uint16_t code;
	char parts[6];
} shapes[] = {
	{ 0x25b6, ">" }, { 0x25ba, ">" }, { 0x23f5, ">" }, { 0x25c0, "<" }, { 0x25c4, "<" },
	{ 0x23f4, "<" }, { 0x25b2, "^" }, { 0x25bc, "v" }, { 0x23f8, "| |" }, { 0x23f9, "#" },
	{ 0x23e9, ">>" }, { 0x23ea, "<<" }, { 0x23ed, ">>|" }, { 0x23ee, "|<<" },
	{ 0x23ef, ">| |" },
};

static const char *parts_of(uint32_t code)
{
	for (size_t i = 0; i < ARRAY_SIZE(shapes); i++)
		if (shapes[i].code == code)
			return shapes[i].parts;
	return NULL;
}

static bool is_block(uint32_t code)
{
	return code >= FIRST_BLOCK && code <= LAST_BLOCK;
}

bool is_drawn_sign(uint32_t code)
{
	return is_block(code) || parts_of(code);
}

/* Rounded, but never to nothing. */
static int eighths(int count, int whole)
{
	return MAX((count * whole + 4) / 8, 1);
}

static bool block_covers(uint32_t code, int x, int y, int width, int height)
{
	/* The bits are upper left, upper right, lower left and lower right. */
	static const uint8_t quadrants[] = { 4, 8, 1, 13, 9, 7, 11, 2, 6, 14 };
	bool right = x >= width / 2, lower = y >= height / 2;
	int number = (int)(code - FIRST_BLOCK);

	if (code >= FIRST_QUADRANTS)
		return quadrants[code - FIRST_QUADRANTS] >> (2 * lower + right) & 1;
	if (!number)
		return !lower;
	if (code <= FULL_BLOCK)
		return height - y <= eighths(number, height);
	if (code < U'▐')
		return x < eighths(16 - number, width);
	if (code == U'▔')
		return y < eighths(1, height);
	if (code == U'▕')
		return width - x <= eighths(1, width);
	if (code == U'▐')
		return right;
	return code == U'▒' ? (x + y) % 2 : ((x + 2 * y) % 4 == 0) == (code == U'░');
}

/* In a square whose @side is odd, so that a triangle has a point. */
static bool part_covers(char part, int x, int y, int side)
{
	int half = side / 2, from_middle = y > half ? y - half : half - y;
	int from_centre = x > half ? x - half : half - x, row = y - half / 2;

	if (part == '>' || part == '<')
		return (part == '>' ? x : half - x) <= half - from_middle;
	if (part == '^' || part == 'v')
		return row >= 0 && row <= half && from_centre <= (part == '^' ? row : half - row);
	return part != ' ';
}

static void draw_parts(const char *parts, struct bitmap *bitmap)
{
	int side = MIN(bitmap->height / 2, 15) | 1, left = 1;
	int top = (bitmap->height - side) / 2 + bitmap->height / 16;

	for (const char *part = parts; *part; part++) {
		int width = *part == '>' || *part == '<' ? side / 2 + 1 : side;

		if (*part == '|' || *part == ' ')
			width = (side + 3) / 4 - (*part == ' ' && side > 7);
		for (int y = 0; y < side; y++)
			for (int x = 0; x < width; x++)
				bitmap->rows[top + y] |= (uint32_t)part_covers(*part, x, y, side) <<
							 (GLYPH_MAX_WIDTH - 1 - left - x);
		left += width;
	}
	/* Whole columns, so that what follows stays on a fixed font's grid. */
	bitmap->width = MIN(roundup(left + 1, bitmap->width), GLYPH_MAX_WIDTH);
}

static bool find(struct font *font, uint32_t code, struct bitmap *bitmap)
{
	*bitmap = (struct bitmap) { ((struct signs *)font)->width, font->height };
	if (parts_of(code))
		draw_parts(parts_of(code), bitmap);
	for (int y = 0; is_block(code) && y < bitmap->height; y++)
		for (int x = 0; x < bitmap->width; x++)
			if (block_covers(code, x, y, bitmap->width, bitmap->height))
				bitmap->rows[y] |= 0x80000000 >> x;
	return is_drawn_sign(code);
}

struct signs signs_of_size(int width, int height)
{
	return (struct signs) { { "signs", height, find }, width };
}
