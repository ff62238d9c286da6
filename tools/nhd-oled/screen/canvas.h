/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SCREEN_CANVAS_H
#define SCREEN_CANVAS_H

#include "options.h"

#define BLACK	0x000000
#define WHITE	0xffffff

enum depth { DEPTH_MONO, DEPTH_GREY, DEPTH_COLOUR, DEPTH_CHARACTERS };

struct canvas {
	int width;
	int height;
	enum depth depth;
	/* XRGB8888, or code points for a character display. */
	uint32_t *pixels;
	/* Of a character display: a bit for each row that takes the room of the next one too. */
	uint32_t tall_rows;
};

static inline bool is_tall_row(const struct canvas *canvas, int y)
{
	return y >= 0 && y < 32 && canvas->tall_rows >> y & 1;
}

static inline uint32_t *canvas_at(const struct canvas *canvas, int x, int y)
{
	return &canvas->pixels[(size_t)y * canvas->width + x];
}

/* 0 is red, 1 green and 2 blue. */
static inline int channel_of(uint32_t colour, int channel)
{
	return (int)(colour >> (16 - 8 * channel) & 0xff);
}

static inline int luma_of(uint32_t colour)
{
	return (299 * channel_of(colour, 0) + 587 * channel_of(colour, 1) +
		114 * channel_of(colour, 2) + 500) / 1000;
}

struct canvas canvas_like(const struct canvas *model, uint32_t background);
void canvas_clear(struct canvas *canvas, uint32_t background);
void canvas_fill(struct canvas *canvas, int left, int top, int width, int height, uint32_t value);
int ordered_bias(int x, int y);
void canvas_dither(struct canvas *canvas, enum dither method);

#endif
