// SPDX-License-Identifier: GPL-2.0-only

#include <limits.h>
#include <stdlib.h>

#include "font/glyph.h"
#include "screen/canvas.h"
#include "util/average.h"
#include "util/memory.h"

/* Below a half, so that a thin stroke survives being reduced. */
#define LIT_FROM	0x60
/* A smaller difference in lightness is only shading. */
#define TWO_TONES	44

void glyph_resample(struct glyph *glyph, int width, int height)
{
	const struct axis x = { glyph->width, sizeof(*glyph->pixels), width };
	const struct axis y = { glyph->height, glyph->width * x.stride, height };
	uint32_t *pixels;

	if (!glyph->width || !glyph->height)
		return;
	pixels = allocate((size_t)width * height, sizeof(*pixels));
	for (int at = 0; at < width * height; at++) {
		int64_t sums[4];

		sum_area((uint8_t *)glyph->pixels, &x, &y, at % width, at / width, false, sums);
		for (int i = 0; i < 4; i++)
			((uint8_t *)&pixels[at])[i] = sums[i] / (x.source * y.source);
	}
	free(glyph->pixels);
	glyph->pixels = pixels;
	glyph->width = width;
	glyph->height = height;
}

static bool is_solid(const struct glyph *glyph, int x, int y)
{
	return x >= 0 && y >= 0 && x < glyph->width && y < glyph->height &&
	       glyph->pixels[y * glyph->width + x] >> 24 >= LIT_FROM;
}

static bool is_inside(const struct glyph *glyph, int x, int y)
{
	return is_solid(glyph, x, y) && is_solid(glyph, x - 1, y) && is_solid(glyph, x + 1, y) &&
	       is_solid(glyph, x, y - 1) && is_solid(glyph, x, y + 1);
}

static int lightness_at(const struct glyph *glyph, int x, int y)
{
	uint32_t pixel = glyph->pixels[y * glyph->width + x];

	return luma_of(pixel) * 0xff / (int)(pixel >> 24);
}

/* The mean lightness of the inside's pixels that are from @least up to @end; -1 if it has none. */
static int mean_lightness(const struct glyph *glyph, int least, int end)
{
	int sum = 0, count = 0;

	for (int y = 0; y < glyph->height; y++) {
		for (int x = 0; x < glyph->width; x++) {
			int lightness = is_inside(glyph, x, y) ? lightness_at(glyph, x, y) : -1;

			count += lightness >= least && lightness < end;
			sum += lightness >= least && lightness < end ? lightness : 0;
		}
	}
	return count ? sum / count : -1;
}

/*
 * A picture keeps its outline, and within that the lighter of its two tones. If it has only one, as
 * coloured hearts and circles do, that becomes a pattern.
 */
static void sharpen_picture(struct glyph *glyph)
{
	uint32_t *pixels = allocate((size_t)glyph->width * glyph->height, sizeof(*pixels));
	int mean = mean_lightness(glyph, 0, INT_MAX), between = mean, contrast = 0;

	for (int round = 0; round < 4; round++) {
		int dark = mean_lightness(glyph, 0, between);
		int light = mean_lightness(glyph, between, INT_MAX);

		contrast = dark < 0 ? 0 : light - dark;
		between = dark < 0 ? between : (dark + light + 1) / 2;
	}
	for (int y = 0; y < glyph->height; y++) {
		for (int x = 0; x < glyph->width; x++) {
			bool lit = is_solid(glyph, x, y);

			if (is_inside(glyph, x, y))
				lit = contrast >= TWO_TONES ? lightness_at(glyph, x, y) >= between :
							      mean > ordered_bias(x, y);
			pixels[y * glyph->width + x] = lit ? OPAQUE_WHITE : 0;
		}
	}
	free(glyph->pixels);
	glyph->pixels = pixels;
	glyph->coloured = false;
}

/* For a panel whose pixels are on or off. */
void glyph_sharpen(struct glyph *glyph)
{
	if (glyph->coloured)
		sharpen_picture(glyph);
	for (int i = 0; i < glyph->width * glyph->height; i++)
		glyph->pixels[i] = glyph->pixels[i] >> 24 >= LIT_FROM ? OPAQUE_WHITE : 0;
}

/* A blank glyph gets a box with no height, across its middle. */
void glyph_find_ink(struct glyph *glyph, int line_height)
{
	struct box ink = { INT_MAX, INT_MAX, INT_MIN, INT_MIN };
	int scale = glyph->scale;

	for (int y = 0; y < glyph->height; y++) {
		for (int x = 0; x < glyph->width; x++) {
			if (!glyph->pixels[y * glyph->width + x])
				continue;
			ink.left = MIN(ink.left, glyph->left + x * scale);
			ink.right = MAX(ink.right, glyph->left + (x + 1) * scale);
			ink.top = MIN(ink.top, glyph->top + y * scale);
			ink.bottom = glyph->top + (y + 1) * scale;
		}
	}
	if (ink.left == INT_MAX)
		ink = (struct box) { 0, line_height / 2, glyph->advance, line_height / 2 };
	glyph->ink = ink;
}
