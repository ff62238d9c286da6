// SPDX-License-Identifier: GPL-2.0-only
/*
 * librsvg gets the bytes and no address for them, so it follows no reference but a data: URL.
 * A small file can ask for any amount of work, so it is drawn by a child process with limits.
 */

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "image/rsvg.h"
#include "image/scale.h"
#include "util/library.h"

#define MEMORY_LIMIT	(176 * MIB)
#define TIME_LIMIT_US	700000
/* A slower machine gets longer: this many times what it took to load the library. */
#define LOADS_OF_TIME	20
#define DOTS_PER_INCH	96
/* Sizes need not be whole, so their proportions are worked out in fractions of a pixel. */
#define FRACTIONS	1024
#define MAX_SIDE	1000000

#define RSVG_FUNCTIONS(F)								\
	F(rsvg_handle_get_dimensions) F(rsvg_handle_get_intrinsic_dimensions)		\
	F(rsvg_handle_get_intrinsic_size_in_pixels) F(rsvg_handle_new_from_data)	\
	F(rsvg_handle_render_document) F(rsvg_handle_set_dpi) F(cairo_clip)		\
	F(cairo_create) F(cairo_image_surface_create_for_data) F(cairo_rectangle)	\
	F(cairo_scale) F(cairo_surface_flush) F(cairo_translate)

DEFINE_LIBRARY(rsvg, "librsvg-2.so.2", "librsvg2-2", RSVG_FUNCTIONS);

/* Shared with the child. */
struct result {
	char error[256];
	/* ARGB, with the colours multiplied by alpha. */
	uint32_t pixels[];
};

static _Noreturn void give_up(struct result *result, const char *message)
{
	snprintf(result->error, sizeof(result->error), "%.*s", (int)strcspn(message, "\n"), message);
	_exit(EXIT_BAD_INPUT);
}

static size_t data_in_use(void)
{
	FILE *stream = fopen("/proc/self/status", "r");
	char line[128];
	size_t size = 0;

	if (!stream)
		return 0;
	while (fgets(line, sizeof(line), stream))
		if (starts_with(line, "VmData:"))
			size = strtoull(line + strlen("VmData:"), NULL, 10) * KIB;
	fclose(stream);
	return size;
}

/* Whether the system has set a limit that comes before ours. */
static bool is_short_of_memory(void)
{
	void *room = mmap(NULL, MEMORY_LIMIT, PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	return room == MAP_FAILED || munmap(room, MEMORY_LIMIT);
}

static void set_limits(struct result *result, int64_t time_us)
{
	const struct itimerval timer = { .it_value = { time_us / 1000000, time_us % 1000000 } };
	const struct rlimit no_core = { };
	struct rlimit data;

	getrlimit(RLIMIT_DATA, &data);
	data.rlim_cur = MIN(data.rlim_cur, data_in_use() + MEMORY_LIMIT);
	signal(SIGPROF, SIG_DFL);
	if (setrlimit(RLIMIT_DATA, &data) || setrlimit(RLIMIT_CORE, &no_core) ||
	    setitimer(ITIMER_PROF, &timer, NULL))
		give_up(result, "no limit can be set on drawing it");
	/* A thread for each of many cores would use the memory up on stacks. */
	setenv("RAYON_NUM_THREADS", "1", true);
	/* The libraries' last words would only hide the cause. */
	if (!freopen("/dev/null", "w", stderr))
		give_up(result, "/dev/null cannot be opened");
}

/* Its width and height, or else its viewBox, or else the extent of what it draws. */
static struct rsvg_rectangle natural_size(struct rsvg *svg)
{
	struct rsvg_rectangle size = { };
	struct rsvg_dimensions extent;
	int has_view_box;

	if (rsvg.rsvg_handle_get_intrinsic_size_in_pixels(svg, &size.width, &size.height))
		return size;
	rsvg.rsvg_handle_get_intrinsic_dimensions(svg, NULL, NULL, NULL, NULL, &has_view_box,
						  &size);
	if (has_view_box)
		return (struct rsvg_rectangle) { 0, 0, size.width, size.height };
	rsvg.rsvg_handle_get_dimensions(svg, &extent);
	return (struct rsvg_rectangle) { 0, 0, extent.width, extent.height };
}

/* Straight onto a surface of the canvas's size, so that it is sharp at any scale. */
static void render(const struct decoder *decoder, struct result *result)
{
	const struct canvas *canvas = decoder->canvas;
	int unit = decoder->scaling == SCALE_NONE ? 1 : FRACTIONS;
	struct cairo_surface *surface;
	struct g_error *error = NULL;
	struct rsvg_rectangle size;
	struct placement place;
	struct cairo *cairo;
	struct rsvg *svg;

	svg = rsvg.rsvg_handle_new_from_data(decoder->file.data, decoder->file.size, &error);
	if (!svg)
		give_up(result, error->message);
	rsvg.rsvg_handle_set_dpi(svg, DOTS_PER_INCH);
	size = natural_size(svg);
	if (!(size.width > 0 && size.height > 0))
		give_up(result, "it has no size");
	if (size.width > MAX_SIDE || size.height > MAX_SIDE)
		give_up(result, "it is too large: the limit is a million pixels a side");

	place = scale_place(canvas, decoder->scaling, MAX((int64_t)(size.width * unit + 0.5), 1),
			    MAX((int64_t)(size.height * unit + 0.5), 1));
	surface = rsvg.cairo_image_surface_create_for_data((uint8_t *)result->pixels,
							   CAIRO_FORMAT_ARGB32, canvas->width,
							   canvas->height, canvas->width * RGBA);
	cairo = rsvg.cairo_create(surface);
	rsvg.cairo_translate(cairo, (double)place.left, (double)place.top);
	rsvg.cairo_scale(cairo, (double)place.width / size.width,
			 (double)place.height / size.height);
	rsvg.cairo_rectangle(cairo, 0, 0, size.width, size.height);
	rsvg.cairo_clip(cairo);
	if (!rsvg.rsvg_handle_render_document(svg, cairo, &size, &error))
		give_up(result, error->message);
	rsvg.cairo_surface_flush(surface);
}

static void render_within_limits(const struct decoder *decoder, struct result *result)
{
	clock_t before = clock();
	int64_t time_us;
	pid_t child;
	int status;

	library_require(&rsvg_library, "an SVG picture");
	time_us = (int64_t)(clock() - before) * LOADS_OF_TIME * 1000000 / CLOCKS_PER_SEC;
	time_us = MAX(time_us, TIME_LIMIT_US);

	signal(SIGCHLD, SIG_DFL);
	child = fork();
	if (!child) {
		set_limits(result, time_us);
		render(decoder, result);
		_exit(EXIT_SUCCESS);
	}
	if (child < 0 || waitpid(child, &status, 0) < 0)
		fail_errno("cannot draw %s", decoder->name);
	if (status && WTERMSIG(status) != SIGPROF &&
	    (WTERMSIG(status) == SIGKILL ||
	     ((!*result->error || strcasestr(result->error, "memory")) && is_short_of_memory())))
		fail_out_of_memory();
	if (*result->error)
		decoder_damaged(decoder, result->error);
	if (status)
		fail(EXIT_BAD_INPUT,
		     "%s is too complex: the limit is %.1f s of processor time and %zu MiB; 'rsvg-convert -w 256 FILE -o picture.png' has none",
		     decoder->name, (double)time_us / 1e6, MEMORY_LIMIT / MIB);
}

/* By SMIL's elements or by CSS, outside comments. */
static bool is_animated(const struct blob *file)
{
	static const char *const signs[] = { "animate", "animateColor", "animateMotion",
					     "animateTransform", "set" };
	char *text = allocate(file->size + 1, 1), *end = text;
	bool animated = false;

	/* Without its NULs, UTF-16 can be searched too. */
	for (size_t i = 0; i < file->size; i++)
		end += !!(*end = (char)file->data[i]);
	for (const char *at = text; at && !animated && (at = strpbrk(at, "<@"));) {
		size_t length = strcspn(at + 1, " \t\r\n/<>@");
		const char *name = (char *)memchr(at + 1, ':', length) ?: at;

		length -= name++ - at;
		animated = starts_with(at, "@keyframes") || starts_with(at, "@-webkit-keyframes");
		for (size_t i = 0; *at == '<' && i < ARRAY_SIZE(signs); i++)
			animated |= length == strlen(signs[i]) && starts_with(name, signs[i]);
		at = starts_with(at, "<!--") ? strstr(at, "-->") : at + 1;
	}
	free(text);
	return animated;
}

void decode_svg(struct decoder *decoder)
{
	struct picture picture = decoder_new_picture(decoder, decoder->canvas->width,
						     decoder->canvas->height);
	size_t count = (size_t)picture.width * picture.height;
	size_t size = sizeof(struct result) + count * RGBA;
	struct result *result = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS,
				     -1, 0);

	if (result == MAP_FAILED)
		fail_out_of_memory();
	render_within_limits(decoder, result);
	for (size_t i = 0; i < count; i++) {
		uint8_t *pixel = picture.rgba + i * RGBA;
		int alpha = (int)(result->pixels[i] >> 24);

		pixel[3] = alpha;
		for (int channel = 0; alpha && channel < 3; channel++)
			pixel[channel] = MIN((channel_of(result->pixels[i], channel) * 0xff +
					      alpha / 2) / alpha, 0xff);
	}
	munmap(result, size);
	if (is_animated(&decoder->file))
		warning("%s is animated, but an SVG is drawn still and may lack parts: use a GIF or WebP",
			decoder->name);
	decoder_finish(decoder, &picture);
}
