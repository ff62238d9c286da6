// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <string.h>

#include "screen/canvas.h"

/* Errors are carried in sixteenths of a level out of 255. */
#define FINE		16
#define BAYER_BITS	3
#define BAYER_STEPS	64

/* One channel of a canvas, and the highest level that the panel has for it. */
struct plane {
	struct canvas *canvas;
	int channel;
	int top_level;
};

struct canvas canvas_like(const struct canvas *model, uint32_t background)
{
	struct canvas canvas = *model;

	canvas.pixels = allocate((size_t)canvas.width * canvas.height, sizeof(*canvas.pixels));
	canvas_clear(&canvas, background);
	return canvas;
}

void canvas_clear(struct canvas *canvas, uint32_t background)
{
	canvas->tall_rows = 0;
	canvas_fill(canvas, 0, 0, canvas->width, 1,
		    canvas->depth == DEPTH_CHARACTERS ? ' ' : background);
	for (int y = 1; y < canvas->height; y++)
		memcpy(canvas_at(canvas, 0, y), canvas->pixels,
		       canvas->width * sizeof(*canvas->pixels));
}

/* Clips. */
void canvas_fill(struct canvas *canvas, int left, int top, int width, int height, uint32_t value)
{
	for (int y = MAX(top, 0); y < MIN(top + height, canvas->height); y++)
		for (int x = MAX(left, 0); x < MIN(left + width, canvas->width); x++)
			*canvas_at(canvas, x, y) = value;
}

static int plane_get(const struct plane *plane, int x, int y)
{
	uint32_t pixel = *canvas_at(plane->canvas, x, y);

	if (plane->canvas->depth == DEPTH_COLOUR)
		return channel_of(pixel, plane->channel);
	return luma_of(pixel);
}

/* Returns the 8-bit value that stands for the level; the driver maps it back exactly. */
static int plane_set(const struct plane *plane, int x, int y, int level)
{
	uint32_t value = (level * 0xff + plane->top_level / 2) / plane->top_level;
	uint32_t *pixel = canvas_at(plane->canvas, x, y);
	int shift = 16 - 8 * plane->channel;

	if (plane->canvas->depth == DEPTH_COLOUR)
		*pixel = (*pixel & ~(0xffU << shift)) | value << shift;
	else
		*pixel = value * 0x010101;
	return (int)value;
}

/* From 0 to 255, in an even pattern. */
int ordered_bias(int x, int y)
{
	int rank = 0;

	for (int bit = 0; bit < BAYER_BITS; bit++)
		rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
	return (2 * rank + 1) * 0xff / (2 * BAYER_STEPS);
}

static void threshold(const struct plane *plane, bool ordered)
{
	for (int y = 0; y < plane->canvas->height; y++) {
		for (int x = 0; x < plane->canvas->width; x++) {
			int bias = ordered ? ordered_bias(x, y) : 0xff / 2;

			plane_set(plane, x, y,
				  (plane_get(plane, x, y) * plane->top_level + bias) / 0xff);
		}
	}
}

/* Returns the error. Pure black and white stay pure, so none leaks into margins or line art. */
static int round_pixel(const struct plane *plane, int x, int y, int carried)
{
	int own = plane_get(plane, x, y), full = 0xff * FINE;
	int wanted = own * FINE + (own && own < 0xff ? carried : 0);
	int level = (MAX(MIN(wanted, full), 0) * plane->top_level + full / 2) / full;

	return wanted - FINE * plane_set(plane, x, y, level);
}

/* Floyd and Steinberg's weights, with rows taken in turn from each side to avoid streaks. */
static void diffuse(const struct plane *plane)
{
	int width = plane->canvas->width;
	int *errors = allocate(width + 2, sizeof(*errors));

	for (int y = 0; y < plane->canvas->height; y++) {
		int *next_errors = allocate(width + 2, sizeof(*errors));
		int *here = errors + 1, *below = next_errors + 1;
		int step = y % 2 ? -1 : 1;

		for (int x = y % 2 ? width - 1 : 0; x >= 0 && x < width; x += step) {
			int error = round_pixel(plane, x, y, here[x] / 16);

			here[x + step] += 7 * error;
			below[x - step] += 3 * error;
			below[x] += 5 * error;
			below[x + step] += error;
		}
		free(errors);
		errors = next_errors;
	}
	free(errors);
}

/* Leaves only values that the panel can show. */
void canvas_dither(struct canvas *canvas, enum dither method)
{
	static const int top_levels[][4] = {
		[DEPTH_MONO] = { 1 },
		[DEPTH_GREY] = { 15 },
		[DEPTH_COLOUR] = { 31, 63, 31 },
		[DEPTH_CHARACTERS] = { },
	};

	for (int channel = 0; top_levels[canvas->depth][channel]; channel++) {
		struct plane plane = { canvas, channel, top_levels[canvas->depth][channel] };

		if (method == DITHER_DIFFUSION)
			diffuse(&plane);
		else
			threshold(&plane, method == DITHER_ORDERED);
	}
}
