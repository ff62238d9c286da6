/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * draw: a DRM and fbdev client that follows a script, one command a line, from a file or standard
 * input. It stops at the first failure. The tables of commands say what each one takes.
 */
#ifndef DRAW_H
#define DRAW_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MAX_NUMBERS	80
#define LONGEST_LINE	1024

typedef void run_line_function(char *line);

/* A line's arguments, as text and as numbers. */
struct arguments {
	const char *text;
	long numbers[MAX_NUMBERS];
	int count;
	run_line_function *run_line;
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
extern const struct command raw_kms_commands[];
extern const struct command fbdev_commands[];
extern const struct command worker_commands[];

/* What a worker reports: 0, a number that a command leaves here, or minus an errno. */
extern long outcome;

/* If @result is negative, exits and names @what; a worker only gives up its line. */
long check(long result, const char *what);
/* Takes the next @length bytes of the file that "data" opened. */
const uint8_t *take_data(size_t length);
/* @box is x, y, width and height. */
void put_box(const struct surface *surface, const long *box);
void fill_box(const struct surface *surface, const long *box, uint32_t colour);
/* @range is an offset, a length and a seed. It must lie within @size. */
void put_noise(uint8_t *memory, size_t size, const long *range);
/* Opens the first match. "/dev/DIRECTORY/ PATTERN" opens the node named like the match. */
int open_matching(const char *pattern, int flags);
void open_data(const struct arguments *arguments);
uint8_t *read_whole(const char *path, size_t *length);
uint64_t now_ns(void);

#endif
