// SPDX-License-Identifier: GPL-2.0-only

#include <langinfo.h>
#include <locale.h>
#include <string.h>
#include <uniwidth.h>

#include "font/tiles.h"
#include "util/unicode.h"

#define TERMINAL_COLUMNS	80
#define GAP			2

static bool terminal_has_utf8(void)
{
	setlocale(LC_CTYPE, "");
	return !strcmp(nl_langinfo(CODESET), "UTF-8");
}

static int label_columns(const char *label)
{
	return u8_strwidth((const uint8_t *)label, "UTF-8");
}

/* Half blocks put two rows in a line, which makes the pixels about square. */
static void print_pixels(const struct tile *tile, int y, bool halves)
{
	static const char *const blocks[] = { "·", "▀", "▄", "█" };
	const struct bitmap *bitmap = &tile->bitmap;
	int width = y < bitmap->height ? bitmap->width : 0;

	for (int x = 0; x < width; x++) {
		bool upper = bitmap_pixel(bitmap, x, y);

		if (halves)
			fputs(blocks[upper | bitmap_pixel(bitmap, x, y + 1) << 1], stdout);
		else
			putchar(upper ? '#' : '.');
	}
	printf("%*s", tile->columns - width, "");
}

void tiles_flush(struct tiles *row)
{
	const struct tile *end = row->tiles + row->count;
	bool halves = terminal_has_utf8();
	int height = 0;

	if (!row->count)
		return;
	for (int line = 0; line < LABEL_LINES; line++) {
		for (const struct tile *tile = row->tiles; tile < end; tile++) {
			printf("%s%*s", tile->labels[line],
			       tile->columns - label_columns(tile->labels[line]), "");
			height = MAX(height, tile->bitmap.height);
		}
		putchar('\n');
	}
	for (int y = 0; y < height; y += 1 + halves) {
		for (const struct tile *tile = row->tiles; tile < end; tile++)
			print_pixels(tile, y, halves);
		putchar('\n');
	}
	putchar('\n');
	row->count = 0;
	row->columns = 0;
}

void tiles_add(struct tiles *row, const struct bitmap *bitmap, uint32_t code, const char *note)
{
	struct tile tile = { .bitmap = *bitmap, .columns = bitmap->width };
	char character[8];

	snprintf(tile.labels[0], LABEL_SIZE, "U+%04X %s", code, printable(code, character));
	snprintf(tile.labels[1], LABEL_SIZE, "%s", note);
	for (int line = 0; line < LABEL_LINES; line++) {
		disarm(tile.labels[line]);
		tile.columns = MAX(tile.columns, label_columns(tile.labels[line]));
	}
	tile.columns += GAP;

	if (row->count == MAX_TILES || row->columns + tile.columns > TERMINAL_COLUMNS)
		tiles_flush(row);
	row->tiles[row->count++] = tile;
	row->columns += tile.columns;
}
