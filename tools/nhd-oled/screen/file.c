// SPDX-License-Identifier: GPL-2.0-only
/* What a panel would show, as PNG; for the character display, as lines of text. */

#include <png.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "drivers/picture/convert.h"
#include "screen/screen.h"
#include "system/parts.h"

#define DEFAULT_PART "nhd-3.12-25664umy3"

struct recorder {
	struct screen screen;
	const char *path;
	/* A directory gets every frame, and a file the last. */
	bool is_directory;
	bool can_be_replaced;
	int frames;
	struct canvas latest;
};

/* The driver lights a mono pixel by its brightest channel, so that blue text can be read. */
static void light_as_driver(struct canvas *canvas, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		uint32_t pixel = canvas->pixels[i];

		canvas->pixels[i] = BLACK;
		for (int channel = 0; channel < 3; channel++)
			if (channel_of(pixel, channel) >= NHD_DEFAULT_THRESHOLD)
				canvas->pixels[i] = WHITE;
	}
}

static void print_png(FILE *stream, struct canvas *canvas)
{
	png_image image = {
		.version = PNG_IMAGE_VERSION,
		.width = canvas->width,
		.height = canvas->height,
		.format = PNG_FORMAT_RGB,
	};
	size_t count = (size_t)canvas->width * canvas->height;
	uint8_t *rgb = allocate(count, 3);

	if (canvas->depth == DEPTH_MONO)
		light_as_driver(canvas, count);
	else
		canvas_dither(canvas, DITHER_NONE);
	for (size_t i = 0; i < 3 * count; i++)
		rgb[i] = channel_of(canvas->pixels[i / 3], (int)(i % 3));
	if (!png_image_write_to_stdio(&image, stream, false, rgb, 0, NULL))
		fail(EXIT_FAILURE, "cannot make the PNG file: %s", image.message);
	free(rgb);
}

static void save(struct canvas *canvas, const char *path)
{
	struct draft draft;

	draft_open(&draft);
	if (canvas->depth == DEPTH_CHARACTERS) {
		for (int row = 0; row < canvas->height; row++) {
			print_characters(draft.stream, canvas, row);
			fputc('\n', draft.stream);
		}
	} else {
		print_png(draft.stream, canvas);
	}
	draft_save(&draft, path);
}

static void show(struct screen *screen, const struct canvas *canvas)
{
	struct recorder *recorder = (struct recorder *)screen;
	char *path;

	memcpy(recorder->latest.pixels, canvas->pixels,
	       sizeof(*canvas->pixels) * canvas->width * canvas->height);
	if (screen->live && recorder->can_be_replaced)
		save(&recorder->latest, recorder->path);
	if (!recorder->is_directory)
		return;
	path = formatted("%s/%05d.%s", recorder->path, recorder->frames++,
			 canvas->depth == DEPTH_CHARACTERS ? "txt" : "png");
	save(&recorder->latest, path);
	free(path);
}

static void close_recorder(struct screen *screen)
{
	struct recorder *recorder = (struct recorder *)screen;

	if (!recorder->is_directory)
		save(&recorder->latest, recorder->path);
	free(recorder->latest.pixels);
	free(recorder);
}

struct screen *file_screen(const struct options *options)
{
	const struct family *family;
	struct canvas shape = shape_of_part(part_from_user(options->part ?: DEFAULT_PART, &family));
	struct recorder *recorder = allocate(1, sizeof(*recorder));
	struct stat status;

	if (options->size.width) {
		shape.width = options->size.width;
		shape.height = options->size.height;
	}
	*recorder = (struct recorder) {
		.screen = {
			.canvas = shape, .recording = true, .show = show, .close = close_recorder,
		},
		.path = options->output,
		.is_directory = !stat(options->output, &status) && S_ISDIR(status.st_mode),
		.can_be_replaced = strcmp(options->output, "-") != 0 &&
				   (lstat(options->output, &status) || S_ISREG(status.st_mode)),
		.latest = canvas_like(&shape, BLACK),
	};
	return &recorder->screen;
}
