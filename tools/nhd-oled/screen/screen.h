/* SPDX-License-Identifier: GPL-2.0-only */
/* Where a picture goes: a panel through its driver or spidev, or a file. */
#ifndef SCREEN_SCREEN_H
#define SCREEN_SCREEN_H

#include "screen/shape.h"
#include "util/wait.h"

struct screen {
	/* Cleared, for the caller to draw on. */
	struct canvas canvas;
	/* Frames go to files, so there is nothing to wait for. */
	bool recording;
	/* Set by the caller: any frame may stay for long, so a file gets each in turn. */
	bool live;
	int64_t next_frame_ns;
	void (*show)(struct screen *screen, const struct canvas *canvas);
	/* Frees all but the canvas. */
	void (*close)(struct screen *screen);
};

struct screen *screen_open(const struct options *options);
void screen_show(struct screen *screen, const struct canvas *canvas);
int screen_loops(const struct screen *screen, const struct options *options, int usual);
bool screen_wait(struct screen *screen, int64_t frame_ns);
void screen_close(struct screen *screen);

/* For screen.c and the kinds of screen. Each gives its canvas a shape but no pixels. */
struct screen *framebuffer_screen(const struct device *panel);
struct screen *character_screen(const struct device *panel);
struct screen *file_screen(const struct options *options);
struct screen *spidev_screen(const struct options *options);
void print_characters(FILE *stream, const struct canvas *canvas, int row);

#endif
