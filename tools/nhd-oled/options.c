// SPDX-License-Identifier: GPL-2.0-only
/* Every option, in one table that gives both the parser and --help. */

#include <getopt.h>
#include <stdlib.h>
#include <string.h>

#include "options.h"

#define FOR_DRAWING	(FOR_TEXT | FOR_IMAGE | FOR_CLEAR | FOR_PATTERN)
#define FOR_ROM		(FOR_FONT_DUMP | FOR_FONT_SHOW | FOR_FONT_EXPORT | FOR_FONT_VERIFY)
#define FOR_ALL		(~0U)
#define FIRST_LONG_KEY	256
#define MAX_SIDE	1024
#define MAX_PIN		1023
#define HELP_COLUMN	25

enum kind { FLAG, STRING, LIST, NUMBER, CHOICE, COLOUR, SIZE, PIN };

struct option_row {
	const char *name;
	char letter;
	unsigned int commands;
	enum kind kind;
	size_t offset;
	/* For a choice, its words. */
	const char *argument;
	const char *help;
	int least;
	int most;
};

#define AT(field) offsetof(struct options, field)

static const struct option_row rows[] = {
	{ "panel", 'p', FOR_DRAWING | FOR_BRIGHTNESS | FOR_CONSOLE | FOR_WRAPPER | FOR_BENCH |
	  FOR_SIZE | FOR_REPORT, STRING, AT(panel), "NAME",
	  "which panel: its name, part number or device node" },
	{ "area", 0, FOR_TEXT | FOR_IMAGE | FOR_CLEAR | FOR_SIZE, STRING, AT(area), "WxH+X+Y",
	  "only this rectangle, in pixels, cells or %" },
	{ "json", 0, FOR_LIST | FOR_BENCH, FLAG, AT(json), NULL, "print JSON" },
	{ "vt", 0, FOR_CONSOLE, NUMBER, AT(vt), "N",
	  "which virtual terminal (on: 1; off: all)", 1, 63 },

	{ "font", 'f', FOR_TEXT | FOR_FONT_SHOW | FOR_CONSOLE, LIST, AT(fonts), "FONT",
	  "a ROM font, file or family to try first; may repeat" },
	{ "font-size", 's', FOR_TEXT | FOR_FONT_SHOW, NUMBER, AT(font_size), "PIXELS",
	  "height of a line (16); in cells, 1 or 2", 1, MAX_FONT_SIZE },
	{ "monospace", 0, FOR_TEXT | FOR_FONT_SHOW, FLAG, AT(monospace), NULL,
	  "prefer fixed-width fonts" },
	{ "language", 0, FOR_TEXT | FOR_FONT_SHOW, CHOICE, AT(language), "zh|ja|ko",
	  "whose forms of Chinese characters to prefer" },
	{ "rom", 0, FOR_TEXT | FOR_ROM, STRING, AT(rom), "FILE",
	  "a ROM dump or /dev/multifontN; 'none' for no ROM" },
	{ "range", 0, FOR_FONT_SHOW | FOR_FONT_EXPORT | FOR_CONSOLE, STRING, AT(range), "RANGES",
	  "only these code points, as in 20-7e,400-45f" },
	{ "format", 0, FOR_FONT_EXPORT, CHOICE, AT(format), "psf|bdf",
	  "(psf, unless the output's name ends in .bdf)" },

	{ "encoding", 0, FOR_TEXT | FOR_FONT_SHOW, STRING, AT(encoding), "NAME",
	  "of the text (UTF-8, or else Windows-1252)" },
	{ "follow", 0, FOR_TEXT, FLAG, AT(follow), NULL,
	  "show input as it arrives; \\f starts a new screen" },
	{ "align", 'a', FOR_TEXT, CHOICE, AT(align), "left|centre|right",
	  "(where the script starts its lines)" },
	{ "valign", 0, FOR_TEXT, CHOICE, AT(valign), "top|middle|bottom", "(top)" },
	{ "split", 0, FOR_TEXT, FLAG, AT(split), NULL,
	  "put what follows a line's last tab at the right" },
	{ "overflow", 0, FOR_TEXT, CHOICE, AT(overflow), "wrap|cut|scroll|ellipsis|shrink",
	  "what to do with a line that is too long (wrap)" },
	{ "no-wrap", 0, FOR_TEXT, FLAG, AT(no_wrap), NULL, "the same as --overflow cut" },
	{ "marquee", 'm', FOR_TEXT, FLAG, AT(marquee), NULL, "the same as --overflow scroll" },
	{ "speed", 0, FOR_TEXT, NUMBER, AT(speed), "N",
	  "pixels (40) or characters (4) a second", 1, 1000 },
	{ "loops", 0, FOR_TEXT | FOR_IMAGE, NUMBER, AT(loops), "N",
	  "times to play an animation; 0 is for ever", 0, 1000000 },
	{ "colour", 'c', FOR_TEXT, COLOUR, AT(colour), "COLOUR", "a name or RRGGBB (white)" },
	{ "background", 'b', FOR_TEXT | FOR_IMAGE | FOR_CLEAR, COLOUR, AT(background), "COLOUR",
	  "a name or RRGGBB (black)" },
	{ "scale", 0, FOR_IMAGE, CHOICE, AT(scaling), "fit|fill|stretch|none", "(fit)" },
	{ "dither", 0, FOR_IMAGE, CHOICE, AT(dither), "diffusion|ordered|none",
	  "(diffusion; ordered if animated)" },
	{ "invert", 0, FOR_IMAGE, FLAG, AT(invert), NULL, "swap dark and light, as for a black icon" },

	{ "output", 'o', FOR_DRAWING | FOR_SIZE, STRING, AT(output), "PATH",
	  "draw to a PNG file, or each frame into a directory" },
	{ "output", 'o', FOR_FONT_DUMP | FOR_FONT_EXPORT, STRING, AT(output), "FILE",
	  "(standard output)" },
	{ "output", 'o', FOR_WIRING, STRING, AT(output), "FILE", "also draw it, as an SVG picture" },
	{ "output", 'o', FOR_REPORT, STRING, AT(output), "FILE", "(nhd-oled-report.txt)" },
	{ "part", 0, FOR_DRAWING | FOR_SIZE, STRING, AT(part), "PART",
	  "the module to draw for, with no driver" },
	{ "size", 0, FOR_DRAWING | FOR_SIZE, SIZE, AT(size), "WxH",
	  "of the PNG file (the part's; 256x64)" },

	{ "spidev", 0, FOR_PATTERN | FOR_ROM, STRING, AT(spidev), "DEVICE",
	  "go through spidev, with no driver loaded" },
	{ "spi-speed", 0, FOR_PATTERN | FOR_ROM, NUMBER, AT(spi_speed), "HZ",
	  "clock for --spidev (1000000)", 1000, 30000000 },
	{ "dc", 0, FOR_PATTERN, PIN, AT(dc_pin), "PIN", "GPIO for D/C (24); 'none' for 3-wire" },
	{ "reset", 0, FOR_PATTERN, PIN, AT(reset_pin), "PIN", "GPIO for /RES (25), or 'none'" },
	{ "gpiochip", 0, FOR_PATTERN, STRING, AT(gpiochip), "DEVICE",
	  "the chip with those pins (the Pi's header)" },
	{ "help", 'h', FOR_ALL, FLAG, AT(help), NULL, "print this help" },
};

static const char *in_our_spelling(const char *word)
{
	static const char *const spellings[][2] = {
		{ "center", "centre" }, { "gray", "grey" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(spellings); i++)
		if (!strcmp(word, spellings[i][0]))
			return spellings[i][1];
	return word;
}

/* The position of a word among "these|three|words". */
int choose(const char *what, const char *words, const char *given)
{
	const char *word = in_our_spelling(given);
	int position = 0;

	for (const char *at = words; *at; position++) {
		size_t length = strcspn(at, "|");

		if (length == strlen(word) && !strncasecmp(at, word, length))
			return position;
		at += length + !!at[length];
	}
	fail(EXIT_USAGE, "%s takes %s, not '%s'", what, words, given);
}

static int parse_colour(const char *what, const char *text)
{
	static const int named[] = {
		0x000000, 0xffffff, 0x888888, 0xff0000, 0x00ff00,
		0x0000ff, 0xffff00, 0x00ffff, 0xff00ff,
	};
	const char *digits = text + (*text == '#');
	char choices[64];

	if (strlen(digits) == 6 && strspn(digits, "0123456789abcdefABCDEF") == 6)
		return (int)strtol(digits, NULL, 16);
	snprintf(choices, sizeof(choices), "%s, if not RRGGBB,", what);
	return named[choose(choices, "black|white|grey|red|green|blue|yellow|cyan|magenta", text)];
}

static void parse_size(const char *what, const char *text, struct size *size)
{
	char *width = formatted("%s", text), *height = strchr(width, 'x');

	if (height)
		*height++ = '\0';
	if (!height || !parse_integer(width, 8, MAX_SIDE, &size->width) ||
	    !parse_integer(height, 8, MAX_SIDE, &size->height))
		fail(EXIT_USAGE, "%s takes WIDTHxHEIGHT, each from 8 to %d, not '%s'", what,
		     MAX_SIDE, text);
	free(width);
}

static void append_name(const char *what, const char *text, struct name_list *list)
{
	if (list->count == MAX_FONT_OPTIONS)
		fail(EXIT_USAGE, "%s can be given at most %d times", what, MAX_FONT_OPTIONS);
	list->names[list->count++] = text;
}

static void store(const struct option_row *row, void *field, const char *text)
{
	int *number = field;
	char what[32];

	snprintf(what, sizeof(what), "--%s", row->name);
	switch (row->kind) {
	case FLAG:
		*(bool *)field = true;
		break;
	case STRING:
		*(const char **)field = text;
		break;
	case LIST:
		append_name(what, text, field);
		break;
	case NUMBER:
		if (!parse_integer(text, row->least, row->most, number))
			fail(EXIT_USAGE, "%s takes a number from %d to %d, not '%s'", what,
			     row->least, row->most, text);
		break;
	case CHOICE:
		*number = choose(what, row->argument, text);
		break;
	case COLOUR:
		*number = parse_colour(what, text);
		break;
	case SIZE:
		parse_size(what, text, field);
		break;
	case PIN:
		if (!strcmp(text, "none"))
			*number = NO_PIN;
		else if (!parse_integer(text, 0, MAX_PIN, number))
			fail(EXIT_USAGE, "%s takes a GPIO number or 'none', not '%s'", what, text);
		break;
	}
}

static const struct option_row *find_row(int key, unsigned int command)
{
	if (key >= FIRST_LONG_KEY)
		return &rows[key - FIRST_LONG_KEY];
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
		if (rows[i].letter == key && (rows[i].commands & command))
			return &rows[i];
	return NULL;
}

bool text_is_piped(const struct options *options)
{
	return !options->argument_count ||
	       (options->argument_count == 1 && !strcmp(options->arguments[0], "-"));
}

/* What the older flags ask for. */
static int overflow_of(const struct options *options)
{
	if (options->marquee)
		return OVERFLOW_SCROLL;
	return options->no_wrap ? OVERFLOW_CUT : OVERFLOW_WRAP;
}

static void check_combinations(const struct options *options)
{
	const struct {
		bool broken;
		const char *rule;
	} rules[] = {
		{ options->panel && (options->output || options->spidev),
		  "--panel goes with neither --output nor --spidev" },
		{ options->rom && options->spidev, "give --rom or --spidev, not both" },
		{ options->size.width && !options->output, "--size goes with --output" },
		{ options->part && !options->output && !options->spidev,
		  "--part goes with --output or --spidev; --panel chooses among panels" },
		{ !options->spidev && (options->gpiochip || options->dc_pin != UNSET ||
				       options->reset_pin != UNSET || options->spi_speed != UNSET),
		  "--dc, --reset, --gpiochip and --spi-speed go with --spidev" },
		{ (options->marquee || options->no_wrap) &&
		  options->overflow != overflow_of(options),
		  "--marquee and --no-wrap each stand for an --overflow, so give only one" },
		{ options->speed != UNSET && options->overflow != OVERFLOW_SCROLL,
		  "--speed goes with --marquee, or --overflow scroll" },
		{ options->follow && !text_is_piped(options),
		  "--follow reads standard input, so it takes no text" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rules); i++)
		if (rules[i].broken)
			fail(EXIT_USAGE, "%s", rules[i].rule);
}

/* argv[0] is the subcommand's last word. */
void options_parse(struct options *options, unsigned int command, const char *name,
		   int argc, char **argv)
{
	struct option names[ARRAY_SIZE(rows) + 2] = { }, *next_name = names;
	char letters[2 * ARRAY_SIZE(rows) + 3];
	/* With the plus, options end at the first argument: the rest are another program's. */
	char *next_letter = stpcpy(letters, command == FOR_WRAPPER ? "+:" : ":");
	int key;

	*options = (struct options) { };
	for (int i = 0; i < (int)ARRAY_SIZE(rows); i++) {
		const struct option_row *row = &rows[i];
		struct option option = { row->name, row->kind != FLAG, NULL, FIRST_LONG_KEY + i };

		if (row->kind == NUMBER || row->kind == CHOICE || row->kind == COLOUR ||
		    row->kind == PIN)
			*(int *)((char *)options + row->offset) = UNSET;
		if (!(row->commands & command))
			continue;

		*next_name++ = option;
		if (row->offset == AT(colour)) {
			option.name = "color";
			*next_name++ = option;
		}
		if (row->letter)
			next_letter += sprintf(next_letter, option.has_arg ? "%c:" : "%c",
					       row->letter);
	}

	while ((key = getopt_long(argc, argv, letters, names, NULL)) != -1) {
		const struct option_row *row = find_row(key, command);
		const char letter[] = { '-', (char)optopt, '\0' };

		if (key == ':')
			fail(EXIT_USAGE, "%s needs a value", argv[optind - 1]);
		if (!row)
			fail(EXIT_USAGE, "%s has no option '%s'; see 'nhd-oled %s --help'", name,
			     optopt && optopt < FIRST_LONG_KEY ? letter : argv[optind - 1], name);
		store(row, (char *)options + row->offset, optarg);
	}
	options->arguments = argv + optind;
	options->argument_count = argc - optind;
	options->overflow = or_default(options->overflow, overflow_of(options));
	if (!options->help)
		check_combinations(options);
}

void options_print_help(unsigned int command)
{
	for (const struct option_row *row = rows; row < rows + ARRAY_SIZE(rows); row++) {
		int column;

		if (!(row->commands & command))
			continue;
		column = row->letter ? printf("  -%c, ", row->letter) : printf("      ");
		column += printf("--%s %s", row->name, row->argument ?: "");
		if (column > HELP_COLUMN) {
			putchar('\n');
			column = 0;
		}
		printf("%*s %s\n", HELP_COLUMN - column, "", row->help);
	}
}
