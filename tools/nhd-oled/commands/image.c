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
	bool has_transparency;
};

static bool has_transparency(const struct picture *picture)
{
	for (size_t i = 0; i < (size_t)picture->width * picture->height; i++)
		if (picture->rgba[i * RGBA + 3] != 0xff)
			return true;
	return false;
}

static void take_frame(struct decoder *decoder, const struct picture *picture)
{
	struct film *film = (struct film *)decoder;
	/* The background is inverted twice, which leaves it as it was asked for. */
	uint32_t flip = film->options->invert ? WHITE : 0;
	struct frame frame = {
		canvas_like(decoder->canvas, or_default(film->options->background, BLACK) ^ flip),
		picture->delay_ms,
	};

	scale_picture(&frame.canvas, picture, decoder->scaling);
	for (int i = 0; flip && i < frame.canvas.width * frame.canvas.height; i++)
		frame.canvas.pixels[i] ^= flip;
	if (!film->count)
		film->has_transparency = has_transparency(picture);
	film->frames = make_room(film->frames, film->count, sizeof(frame));
	film->frames[film->count++] = frame;
}

static void warn_if_one_colour(const struct film *film)
{
	const struct canvas *first = &film->frames->canvas;
	uint32_t colour = *first->pixels;
	const char *cure = "if it is not meant to, try another --scale, --dither or --background";

	for (size_t i = 0; i < film->count; i++)
		for (int at = 0; at < first->width * first->height; at++)
			if (film->frames[i].canvas.pixels[at] != colour)
				return;
	if (film->has_transparency)
		cure = colour == BLACK ? "try --invert, or --background white" :
					 "try --invert, or --background black";
	warning("%s comes out all %s: %s", film->decoder.name,
		colour == BLACK ? "black" : colour == WHITE ? "white" : "one colour", cure);
}

static void play(const struct film *film)
{
	int loops = screen_loops(film->screen, film->options, film->decoder.loops);

	do {
		for (size_t i = 0; i < film->count; i++) {
			const struct frame *frame = &film->frames[i];

			if (!screen_show(film->screen, &frame->canvas) || film->count == 1 ||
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
		.canvas = shape,
		.scaling = or_default(options->scaling, SCALE_FIT),
		.take_frame = take_frame,
	};
	screen_claim(film.screen);
	decode_image(&film.decoder);
	free(film.decoder.file.data);

	/* Diffusion would make the still parts of an animation shimmer, and load the bus. */
	dither = or_default(options->dither, film.count > 1 ? DITHER_ORDERED : DITHER_DIFFUSION);
	for (size_t i = 0; i < film.count; i++)
		canvas_dither(&film.frames[i].canvas, dither);
	warn_if_one_colour(&film);
	play(&film);

	for (size_t i = 0; i < film.count; i++)
		free(film.frames[i].canvas.pixels);
	free(film.frames);
	screen_close(film.screen);
	return EXIT_SUCCESS;
}
