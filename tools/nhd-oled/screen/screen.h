/* SPDX-License-Identifier: GPL-2.0-only */
/* Where a picture goes: a panel through its driver or spidev, or a file. */
#ifndef SCREEN_SCREEN_H
#define SCREEN_SCREEN_H

#include "screen/claim.h"
#include "screen/shape.h"
#include "util/wait.h"

struct screen {
	/* Cleared, for the caller to draw on. It has the size of @area. */
	struct canvas canvas;
	/* Where on the @whole panel that goes. */
	struct area area;
	struct size whole;
	/* Frames go to files, so there is nothing to wait for. */
	bool recording;
	/* Set by the caller: any frame may stay for long, so a file gets each in turn. */
	bool live;
	int64_t next_frame_ns;

	/* The device, if there is a driver. */
	const char *path;
	int fd;
	struct claim *claim;

	void (*show)(struct screen *screen, const struct canvas *canvas);
	/* Frees all but the canvas and the claim. */
	void (*close)(struct screen *screen);
};

static inline bool screen_is_partial(const struct screen *screen)
{
	return screen->area.width < screen->whole.width ||
	       screen->area.height < screen->whole.height;
}

struct screen *screen_open(const struct options *options);
void screen_claim(struct screen *screen);
bool screen_show(struct screen *screen, const struct canvas *canvas);
int screen_loops(const struct screen *screen, const struct options *options, int usual);
enum event screen_wait_for(struct screen *screen, int input, int64_t time_ns);
bool screen_wait(struct screen *screen, int64_t frame_ns);
void screen_close(struct screen *screen);

/* For screen.c and the kinds of screen. Each gives its canvas the whole shape but no pixels. */
struct screen *framebuffer_screen(const struct device *panel);
struct screen *character_screen(const struct device *panel);
struct screen *file_screen(const struct options *options);
struct screen *spidev_screen(const struct options *options);
void print_characters(FILE *stream, const struct canvas *canvas, int row);

#endif
