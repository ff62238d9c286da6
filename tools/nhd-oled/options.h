/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OPTIONS_H
#define OPTIONS_H

#include "util/file.h"
#include "util/words.h"

#define MAX_FONT_OPTIONS	8
#define MAX_FONT_SIZE		128
#define UNSET			(-1)
#define NO_PIN			(-2)

/* One bit for each subcommand, to say which of them take an option. */
enum {
	FOR_LIST = 1 << 0,
	FOR_TEXT = 1 << 1,
	FOR_IMAGE = 1 << 2,
	FOR_CLEAR = 1 << 3,
	FOR_PATTERN = 1 << 4,
	FOR_BRIGHTNESS = 1 << 5,
	FOR_CONSOLE = 1 << 6,
	FOR_DOCTOR = 1 << 7,
	FOR_FONT_LIST = 1 << 8,
	FOR_FONT_DUMP = 1 << 9,
	FOR_FONT_SHOW = 1 << 10,
	FOR_FONT_EXPORT = 1 << 11,
	FOR_FONT_VERIFY = 1 << 12,
	/* luma, lend and serial-lcd, whose arguments are another program's command line. */
	FOR_WRAPPER = 1 << 13,
	FOR_BENCH = 1 << 14,
	FOR_WIRING = 1 << 15,
	FOR_SIZE = 1 << 16,
	FOR_REPORT = 1 << 17,
};

/* Each in the order of its option's words. */
enum alignment { ALIGN_START, ALIGN_CENTRE, ALIGN_END };
enum language { LANGUAGE_CHINESE, LANGUAGE_JAPANESE, LANGUAGE_KOREAN };
enum overflow { OVERFLOW_WRAP, OVERFLOW_CUT, OVERFLOW_SCROLL, OVERFLOW_ELLIPSIS, OVERFLOW_SHRINK };
enum scaling { SCALE_FIT, SCALE_FILL, SCALE_STRETCH, SCALE_NONE };
enum dither { DITHER_DIFFUSION, DITHER_ORDERED, DITHER_NONE };
enum font_format { FORMAT_PSF, FORMAT_BDF };

struct size {
	int width;
	int height;
};

struct name_list {
	const char *names[MAX_FONT_OPTIONS];
	int count;
};

/* What was not given is NULL, false or UNSET. */
struct options {
	char **arguments;
	int argument_count;
	bool help;
	bool json;

	const char *panel;
	const char *output;
	const char *part;
	struct size size;
	const char *area;
	int vt;

	const char *spidev;
	const char *gpiochip;
	int dc_pin;
	int reset_pin;
	int spi_speed;

	const char *rom;
	struct name_list fonts;
	const char *range;
	int font_size;
	int language;
	int format;
	bool monospace;

	int align;
	int valign;
	bool split;
	/* Never UNSET once it is parsed, and takes in the next two. */
	int overflow;
	bool no_wrap;
	bool marquee;
	bool follow;
	const char *encoding;
	int speed;
	int loops;
	int colour;
	int background;
	int scaling;
	int dither;
	bool invert;
};

static inline int or_default(int given, int fallback)
{
	return given == UNSET ? fallback : given;
}

bool text_is_piped(const struct options *options);
void options_parse(struct options *options, unsigned int command, const char *name,
		   int argc, char **argv);
void options_print_help(unsigned int command);
int choose(const char *what, const char *words, const char *given);

#endif
