// SPDX-License-Identifier: GPL-2.0-only
/* What a panel would show, as PNG; for the character display, as lines of text. */

#include <fcntl.h>
#include <libgen.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>
#include <unistr.h>

#include "drivers/picture/convert.h"
#include "screen/characters.h"
#include "screen/screen.h"
#include "system/parts.h"

#define DEFAULT_PART	"nhd-3.12-25664umy3"
#define MAX_TEXT_FILE	(8 * MIB)

struct recorder {
	struct screen screen;
	const char *path;
	/* A directory gets every frame, and a file the last. */
	bool is_directory;
	bool can_be_replaced;
	int frames;
	/* Of the area, and without pixels until something has been shown. */
	struct canvas latest;
};

/* From a row as the chip would hold it. */
static void unpack_pixel(enum nhd_format format, const uint8_t *row, size_t x, uint8_t *rgb)
{
	if (format == NHD_MONO) {
		memset(rgb, row[x / 8] >> x % 8 & 1 ? 0xff : 0, 3);
	} else if (format == NHD_GREY) {
		memset(rgb, (row[x / 2] >> (x % 2 ? 0 : 4) & 0xf) * 0x11, 3);
	} else {
		int pixel = row[2 * x] << 8 | row[2 * x + 1];

		rgb[0] = ((pixel >> 11) * 0xff + 15) / 31;
		rgb[1] = ((pixel >> 5 & 63) * 0xff + 31) / 63;
		rgb[2] = ((pixel & 31) * 0xff + 15) / 31;
	}
}

/* The driver converts whole groups of pixels, so each row is first padded to those. */
static uint8_t *rgb_on_glass(const struct canvas *canvas)
{
	static const enum nhd_format formats[] = {
		[DEPTH_MONO] = NHD_MONO, [DEPTH_GREY] = NHD_GREY, [DEPTH_COLOUR] = NHD_RGB565,
	};
	int padded = roundup(canvas->width, NHD_PIXEL_GROUP);
	const struct nhd_layout layout = {
		.format = formats[canvas->depth], .width = padded, .height = 1,
	};
	const struct nhd_look look = { .threshold = NHD_DEFAULT_THRESHOLD };
	uint32_t *pixels = allocate(padded, sizeof(*pixels));
	const struct nhd_source source = { .pixels = (uint8_t *)pixels };
	uint8_t *scratch = allocate(padded, sizeof(*pixels)), *row = allocate(padded, 2);
	uint8_t *rgb = allocate((size_t)canvas->width * canvas->height, 3), *next = rgb;

	for (int y = 0; y < canvas->height; y++) {
		memcpy(pixels, canvas_at(canvas, 0, y), canvas->width * sizeof(*pixels));
		nhd_convert_row(&layout, &look, &source, 0, 0, padded, scratch, row);
		for (int x = 0; x < canvas->width; x++, next += 3)
			unpack_pixel(layout.format, row, x, next);
	}
	free(row);
	free(scratch);
	free(pixels);
	return rgb;
}

static void print_png(FILE *stream, const struct canvas *canvas)
{
	png_image image = {
		.version = PNG_IMAGE_VERSION,
		.width = canvas->width,
		.height = canvas->height,
		.format = PNG_FORMAT_RGB,
	};
	uint8_t *rgb = rgb_on_glass(canvas);

	if (!png_image_write_to_stdio(&image, stream, false, rgb, 0, NULL)) {
		fail_if_out_of_memory();
		fail(EXIT_FAILURE, "cannot make the PNG file: %s", image.message);
	}
	free(rgb);
}

/* This and the next leave the canvas as it is if the file is no picture of its size. */
static void load_png(struct canvas *canvas, const char *path)
{
	png_image image = { .version = PNG_IMAGE_VERSION };
	size_t count = (size_t)canvas->width * canvas->height;
	uint8_t *rgb = allocate(count, 3);

	if (png_image_begin_read_from_file(&image, path) && image.width == canvas->width &&
	    image.height == canvas->height) {
		image.format = PNG_FORMAT_RGB;
		if (png_image_finish_read(&image, NULL, rgb, 0, NULL))
			for (size_t i = 0; i < count; i++)
				canvas->pixels[i] = rgb[3 * i] << 16 | rgb[3 * i + 1] << 8 |
						    rgb[3 * i + 2];
	}
	png_image_free(&image);
	free(rgb);
}

static void load_lines(struct canvas *canvas, const char *path)
{
	struct blob file = read_input(path, MAX_TEXT_FILE);
	size_t pitch = canvas->width + 1;
	struct text text = { }, cells;

	text.codes = u8_to_u32(file.data, file.size, NULL, &text.length);
	cells = text_in_cells(&text);
	for (int y = 0; cells.length == pitch * canvas->height && y < canvas->height; y++)
		memcpy(canvas_at(canvas, 0, y), cells.codes + y * pitch,
		       canvas->width * sizeof(*cells.codes));
	text_free(&cells);
	text_free(&text);
	free(file.data);
}

/* With @over, what the file has outside the area stays, as it would on a panel. */
static void save(const struct recorder *recorder, const char *path, bool over)
{
	const struct screen *screen = &recorder->screen;
	const struct canvas *latest = &recorder->latest;
	struct canvas whole = { screen->whole.width, screen->whole.height, latest->depth };
	struct draft draft;

	whole = canvas_like(&whole, BLACK);
	if (over && !access(path, R_OK))
		(whole.depth == DEPTH_CHARACTERS ? load_lines : load_png)(&whole, path);
	for (int y = 0; y < latest->height; y++)
		memcpy(canvas_at(&whole, screen->area.left, screen->area.top + y),
		       canvas_at(latest, 0, y), latest->width * sizeof(*latest->pixels));

	draft_open(&draft);
	if (whole.depth == DEPTH_CHARACTERS) {
		for (int row = 0; row < whole.height; row++) {
			print_characters(draft.stream, &whole, row);
			fputc('\n', draft.stream);
		}
	} else {
		print_png(draft.stream, &whole);
	}
	draft_save(&draft, path);
	free(whole.pixels);
}

/* The file is replaced each time, so commands that share it take turns by locking its folder. */
static void save_in_turn(const struct recorder *recorder)
{
	bool over = recorder->can_be_replaced && screen_is_partial(&recorder->screen);
	char *path = formatted("%s", recorder->path);
	int folder = over ? open(dirname(path), O_RDONLY) : -1;

	if (folder >= 0)
		flock(folder, LOCK_EX);
	save(recorder, recorder->path, over);
	if (folder >= 0)
		close(folder);
	free(path);
}

static void show(struct screen *screen, const struct canvas *canvas)
{
	struct recorder *recorder = (struct recorder *)screen;
	char *path;

	if (!recorder->latest.pixels)
		recorder->latest = canvas_like(canvas, BLACK);
	memcpy(recorder->latest.pixels, canvas->pixels,
	       sizeof(*canvas->pixels) * canvas->width * canvas->height);
	if (screen->live && recorder->can_be_replaced)
		save_in_turn(recorder);
	if (!recorder->is_directory)
		return;
	path = formatted("%s/%05d.%s", recorder->path, recorder->frames++,
			 canvas->depth == DEPTH_CHARACTERS ? "txt" : "png");
	save(recorder, path, false);
	free(path);
}

static void close_recorder(struct screen *screen)
{
	struct recorder *recorder = (struct recorder *)screen;

	if (recorder->latest.pixels && !recorder->is_directory)
		save_in_turn(recorder);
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
	};
	return &recorder->screen;
}
