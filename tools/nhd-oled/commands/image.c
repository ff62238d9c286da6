// SPDX-License-Identifier: GPL-2.0-only
/* nhd-oled image */

#include <stdlib.h>

#include "commands.h"
#include "image/scale.h"
#include "screen/screen.h"

struct frame {
	struct canvas canvas;
	int delay_ms;
};

/* Every frame is made ready first, so that a bad file leaves the panel as it was. */
struct film {
	struct decoder decoder;
	const struct options *options;
	struct screen *screen;
	struct frame *frames;
	size_t count;
};

static void take_frame(struct decoder *decoder, const struct picture *picture)
{
	struct film *film = (struct film *)decoder;
	struct frame frame = {
		canvas_like(&film->screen->canvas, or_default(film->options->background, BLACK)),
		picture->delay_ms,
	};

	scale_picture(&frame.canvas, picture, or_default(film->options->scaling, SCALE_FIT));
	film->frames = make_room(film->frames, film->count, sizeof(frame));
	film->frames[film->count++] = frame;
}

static void play(const struct film *film)
{
	int loops = screen_loops(film->screen, film->options, film->decoder.loops);

	do {
		for (size_t i = 0; i < film->count; i++) {
			const struct frame *frame = &film->frames[i];

			screen_show(film->screen, &frame->canvas);
			if (film->count == 1 ||
			    !screen_wait(film->screen, (int64_t)frame->delay_ms * NS_PER_MS))
				return;
		}
	} while (!loops || --loops);
}

int run_image(const struct options *options)
{
	struct film film = { .options = options, .screen = screen_open(options) };
	const struct canvas *shape = &film.screen->canvas;
	enum dither dither;

	if (shape->depth == DEPTH_CHARACTERS)
		fail(EXIT_USAGE, "a character display cannot show an image");
	film.decoder = (struct decoder) {
		.name = input_name(options->arguments[0]),
		.file = read_input(options->arguments[0], MAX_IMAGE_FILE_SIZE),
		.enough_pixels = options->scaling == SCALE_NONE ? INT32_MAX :
								 MAX(shape->width, shape->height),
		.take_frame = take_frame,
	};
	decode_image(&film.decoder);
	free(film.decoder.file.data);

	/* Diffusion would make the still parts of an animation shimmer, and load the bus. */
	dither = or_default(options->dither, film.count > 1 ? DITHER_ORDERED : DITHER_DIFFUSION);
	for (size_t i = 0; i < film.count; i++)
		canvas_dither(&film.frames[i].canvas, dither);
	play(&film);

	for (size_t i = 0; i < film.count; i++)
		free(film.frames[i].canvas.pixels);
	free(film.frames);
	screen_close(film.screen);
	return EXIT_SUCCESS;
}
