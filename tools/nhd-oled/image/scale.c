// SPDX-License-Identifier: GPL-2.0-only
/* Each pixel of the canvas is the mean of the area that it covers, so thin lines survive. */

#include "image/scale.h"
#include "util/average.h"

/* Returns the upright picture's top left pixel. */
static const uint8_t *turn_upright(const struct picture *picture, struct axis *x, struct axis *y)
{
	static const struct {
		bool mirror;
		bool flip;
		bool transpose;
	} turns[] = {
		[2] = { true, false, false }, [3] = { true, true, false },
		[4] = { false, true, false }, [5] = { false, false, true },
		[6] = { false, true, true }, [7] = { true, true, true },
		[8] = { true, false, true },
	};
	size_t turn = (size_t)picture->orientation < ARRAY_SIZE(turns) ? picture->orientation : 0;
	struct axis across = { picture->width, RGBA };
	struct axis down = { picture->height, (ptrdiff_t)picture->width * RGBA };
	const uint8_t *origin = picture->rgba;

	if (turns[turn].mirror) {
		origin += (across.source - 1) * across.stride;
		across.stride = -across.stride;
	}
	if (turns[turn].flip) {
		origin += (down.source - 1) * down.stride;
		down.stride = -down.stride;
	}
	*x = turns[turn].transpose ? down : across;
	*y = turns[turn].transpose ? across : down;
	return origin;
}

static int64_t in_proportion(const struct axis *axis, const struct axis *other)
{
	return MAX((axis->source * other->target + other->source / 2) / other->source, 1);
}

static void place(const struct canvas *canvas, enum scaling scaling, struct axis *x, struct axis *y)
{
	bool wider = x->source * canvas->height > y->source * canvas->width;

	x->target = scaling == SCALE_NONE ? x->source : canvas->width;
	y->target = scaling == SCALE_NONE ? y->source : canvas->height;
	if (scaling == SCALE_FIT || scaling == SCALE_FILL) {
		if (wider == (scaling == SCALE_FIT))
			y->target = in_proportion(y, x);
		else
			x->target = in_proportion(x, y);
	}
	x->offset = (canvas->width - x->target) / 2;
	y->offset = (canvas->height - y->target) / 2;
}

struct placement scale_place(const struct canvas *canvas, enum scaling scaling, int64_t width,
			     int64_t height)
{
	struct axis x = { width }, y = { height };

	place(canvas, scaling, &x, &y);
	return (struct placement) { x.offset, y.offset, x.target, y.target };
}

static uint32_t blend_area(const uint8_t *origin, const struct axis *x, const struct axis *y,
			   int column, int row, uint32_t background)
{
	int64_t whole = x->source * y->source * 0xff, sums[RGBA];
	uint32_t colour = 0;

	sum_area(origin, x, y, column, row, true, sums);
	for (int channel = 0; channel < 3; channel++) {
		sums[channel] += (whole - sums[3]) * channel_of(background, channel);
		colour = colour << 8 | (uint32_t)((sums[channel] + whole / 2) / whole);
	}
	return colour;
}

/* Centres the picture over what the canvas holds. */
void scale_picture(struct canvas *canvas, const struct picture *picture, enum scaling scaling)
{
	struct axis x, y;
	const uint8_t *origin = turn_upright(picture, &x, &y);
	int left, top, right, bottom;

	place(canvas, scaling, &x, &y);
	left = (int)MAX(x.offset, 0);
	top = (int)MAX(y.offset, 0);
	right = (int)MIN(x.offset + x.target, canvas->width);
	bottom = (int)MIN(y.offset + y.target, canvas->height);
	for (int row = top; row < bottom; row++) {
		for (int column = left; column < right; column++) {
			uint32_t *pixel = canvas_at(canvas, column, row);

			*pixel = blend_area(origin, &x, &y, column, row, *pixel);
		}
	}
}
