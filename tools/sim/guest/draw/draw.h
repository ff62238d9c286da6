/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * draw: a DRM and fbdev client that follows a script, one command a line, from a file or standard
 * input. It stops at the first failure. The tables of commands say what each one takes.
 */
#ifndef DRAW_H
#define DRAW_H

#include <stddef.h>
#include <stdint.h>

#define MAX_NUMBERS 80

/* A line's arguments, as text and as numbers. */
struct arguments {
	const char *text;
	long numbers[MAX_NUMBERS];
	int count;
};

struct command {
	const char *name;
	void (*run)(const struct arguments *arguments);
};

struct surface {
	uint8_t *pixels;
	size_t pitch;
	size_t pixel_bytes;
};

extern const struct command kms_commands[];
extern const struct command fbdev_commands[];

/* Exits, naming @what, if @result is negative. */
long check(long result, const char *what);
/* Takes the next @length bytes of the file that "data" opened. */
const uint8_t *take_data(size_t length);
/* @box is x, y, width and height. */
void put_box(const struct surface *surface, const long *box);
void fill_box(const struct surface *surface, const long *box, uint32_t colour);
uint64_t now_ns(void);

#endif
