// SPDX-License-Identifier: GPL-2.0-only
/* nhd-oled clear and nhd-oled pattern */

#include <stdlib.h>

#include "commands.h"
#include "screen/screen.h"

#define MARGIN	3
#define DOT	2

enum { BORDER = 1 << 0, RAMP = 1 << 1, ORIENTATION = 1 << 2, EVERYTHING = (1 << 3) - 1 };

static void draw_border(struct canvas *canvas, uint32_t value)
{
	canvas_fill(canvas, 0, 0, canvas->width, 1, value);
	canvas_fill(canvas, 0, canvas->height - 1, canvas->width, 1, value);
	canvas_fill(canvas, 0, 0, 1, canvas->height, value);
	canvas_fill(canvas, canvas->width - 1, 0, 1, canvas->height, value);
}

/* Dark on the left. A colour panel gets red, green, blue and white, from the top. */
static void draw_ramp(struct canvas *canvas, int left, int top, int width, int height)
{
	static const uint32_t tints[] = { 0x010000, 0x000100, 0x000001, 0x010101 };
	int bands = canvas->depth == DEPTH_COLOUR ? ARRAY_SIZE(tints) : 1;
	int levels = canvas->depth == DEPTH_GREY ? 16 : MIN(width, 256);

	for (int y = 0; y < height; y++) {
		uint32_t tint = tints[ARRAY_SIZE(tints) - bands + y * bands / height];

		for (int x = 0; x < width; x++)
			*canvas_at(canvas, left + x, top + y) =
				tint * (x * levels / width * 0xff / MAX(levels - 1, 1));
	}
	canvas_dither(canvas, canvas->depth == DEPTH_MONO ? DITHER_ORDERED : DITHER_NONE);
}

/* An F, which reads right only one way round, and one to four dots, clockwise from the top left. */
static void draw_orientation(struct canvas *canvas, int centre)
{
	int stroke = MAX(MIN(canvas->width, canvas->height) / 12, 1);
	int left = centre - 2 * stroke, top = (canvas->height - 5 * stroke) / 2;

	canvas_fill(canvas, left, top, stroke, 5 * stroke, WHITE);
	canvas_fill(canvas, left, top, 4 * stroke, stroke, WHITE);
	canvas_fill(canvas, left, top + 2 * stroke, 3 * stroke, stroke, WHITE);

	for (int corner = 0; corner < 4; corner++) {
		int y = corner < 2 ? MARGIN : canvas->height - MARGIN - DOT;

		for (int dot = 0; dot <= corner; dot++) {
			int x = MARGIN + dot * (DOT + 1);

			canvas_fill(canvas, corner % 3 ? canvas->width - x - DOT : x, y, DOT, DOT,
				    WHITE);
		}
	}
}

static void draw_pixels(struct canvas *canvas, int parts)
{
	int width = canvas->width, height = canvas->height;

	if (parts == RAMP)
		draw_ramp(canvas, 0, 0, width, height);
	else if (parts & RAMP)
		draw_ramp(canvas, width * 3 / 8, height / 4, width / 2, height / 2);
	if (parts & BORDER)
		draw_border(canvas, WHITE);
	if (parts & ORIENTATION)
		draw_orientation(canvas, parts & RAMP ? width / 5 : width / 2);
}

/* The ramp is letters in order, and the corners are numbered as the dots are. */
static void draw_characters(struct canvas *canvas, int parts)
{
	int right = canvas->width - 1, bottom = canvas->height - 1;

	for (int i = 0; (parts & RAMP) && i < canvas->width * canvas->height; i++)
		canvas->pixels[i] = 'A' + i % 26;
	if (parts & BORDER)
		draw_border(canvas, '#');
	for (int corner = 0; (parts & ORIENTATION) && corner < 4; corner++)
		*canvas_at(canvas, corner % 3 ? right : 0, corner < 2 ? 0 : bottom) = '1' + corner;
}

static int draw(const struct options *options, int parts)
{
	struct screen *screen = screen_open(options);

	if (screen->canvas.depth == DEPTH_CHARACTERS)
		draw_characters(&screen->canvas, parts);
	else
		draw_pixels(&screen->canvas, parts);
	screen_show(screen, &screen->canvas);
	screen_close(screen);
	return EXIT_SUCCESS;
}

int run_clear(const struct options *options)
{
	return draw(options, 0);
}

int run_pattern(const struct options *options)
{
	const char *name = options->arguments[0];

	return draw(options, name ? 1 << choose("pattern", "border|ramp|orientation", name) :
				    EVERYTHING);
}
