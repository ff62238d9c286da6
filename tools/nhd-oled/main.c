// SPDX-License-Identifier: GPL-2.0-only
/* nhd-oled: draw on Newhaven OLED modules, read their font ROM, and find out why one is dark. */

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "commands.h"

#define ANY	INT_MAX

struct command {
	const char *name;
	unsigned int bit;
	int (*run)(const struct options *options);
	int least_arguments;
	int most_arguments;
	const char *arguments;
	const char *summary;
};

static const struct command commands[] = {
	{ "list", FOR_LIST, run_list, 0, 0, "", "List panels and font ROMs" },
	{ "size", FOR_SIZE, run_size, 0, 0, "", "Print a panel's width, height and kind" },
	{ "text", FOR_TEXT, run_text, 0, ANY, "[TEXT...]", "Draw text, or standard input" },
	{ "image", FOR_IMAGE, run_image, 1, 1, "FILE", "Draw a picture or play an animation" },
	{ "clear", FOR_CLEAR, run_clear, 0, 0, "", "Clear the panel" },
	{ "pattern", FOR_PATTERN, run_pattern, 0, 1, "[border|ramp|orientation]",
	  "Draw a test pattern, or all three" },
	{ "brightness", FOR_BRIGHTNESS, run_brightness, 0, 1, "[LEVEL|PERCENT%]",
	  "Print or set the brightness" },
	{ "console", FOR_CONSOLE, run_console, 1, 1, "on|off|always|never",
	  "Move the Linux console to or from a panel" },
	{ "luma", FOR_WRAPPER, run_luma, 1, ANY, "COMMAND...",
	  "Run a program that was written for luma.oled" },
	{ "lend", FOR_WRAPPER, run_lend, 1, ANY, "COMMAND...",
	  "Run a program that drives the chip itself" },
	{ "serial-lcd", FOR_WRAPPER, run_serial_lcd, 1, ANY, "COMMAND...",
	  "Run LCDd or lcd4linux on the character display" },
	{ "wiring", FOR_WIRING, run_wiring, 0, 3, "[PANEL [BUS [PARAMS]]]",
	  "Show what to wire to what" },
	{ "doctor", FOR_DOCTOR, run_doctor, 0, 0, "", "Say why a panel is dark, and what to do" },
	{ "bench", FOR_BENCH, run_bench, 0, 0, "", "Measure a panel's bus and frame rate" },
	{ "report", FOR_REPORT, run_report, 0, 0, "", "Check a panel by eye, and write a file to send" },
	{ "font list", FOR_FONT_LIST, run_font_list, 0, 0, "", "List the ROM's fonts" },
	{ "font show", FOR_FONT_SHOW, run_font_show, 0, ANY, "[TEXT...]",
	  "Show glyphs in the terminal" },
	{ "font export", FOR_FONT_EXPORT, run_font_export, 1, ANY, "FONT...",
	  "Write ROM fonts as PSF2 or BDF" },
	{ "font dump", FOR_FONT_DUMP, run_font_dump, 0, 0, "", "Copy the whole ROM" },
	{ "font verify", FOR_FONT_VERIFY, run_font_verify, 0, 0, "",
	  "Check a ROM against what is known of it" },
};

static void print_overview(FILE *stream, const char *prefix)
{
	fputs("Usage: nhd-oled COMMAND [OPTION...]\n\n", stream);
	for (const struct command *at = commands; at < commands + ARRAY_SIZE(commands); at++)
		if (starts_with(at->name, prefix))
			fprintf(stream, "  %s %-*s %s\n", at->name, 33 - (int)strlen(at->name),
				at->arguments, at->summary);
	fputs("\n'nhd-oled COMMAND --help' lists its options; --version prints the version.\n"
	      "Exit status: 0 done, 1 failed, 2 bad usage, 3 no such device, 4 no permission,\n"
	      "5 bad input, 6 doctor or font verify found a problem.\n", stream);
}

static int run_command(const struct command *command, int argc, char **argv)
{
	struct options options;

	options_parse(&options, command->bit, command->name, argc, argv);
	if (options.help) {
		printf("Usage: nhd-oled %s [OPTION...] %s\n%s.\n\n", command->name,
		       command->arguments, command->summary);
		options_print_help(command->bit);
		return EXIT_SUCCESS;
	}
	if (options.argument_count < command->least_arguments)
		fail(EXIT_USAGE, "%s needs %s", command->name, command->arguments);
	if (options.argument_count > command->most_arguments)
		fail(EXIT_USAGE, "%s does not expect '%s'", command->name,
		     options.arguments[command->most_arguments]);
	return command->run(&options);
}

static int dispatch(int argc, char **argv)
{
	int words = argc > 1 && !strcmp(argv[1], "font") ? 2 : 1;
	const char *group = words == 2 ? "font " : "";
	const char *word = argc > words ? argv[words] : NULL;

	if (!word) {
		print_overview(stderr, group);
		return EXIT_USAGE;
	}
	if (!strcmp(word, "--help") || !strcmp(word, "-h") || !strcmp(word, "help")) {
		print_overview(stdout, group);
		return EXIT_SUCCESS;
	}
	if (!strcmp(word, "--version") || !strcmp(word, "-V")) {
		puts("nhd-oled " VERSION);
		return EXIT_SUCCESS;
	}
	for (const struct command *at = commands; at < commands + ARRAY_SIZE(commands); at++)
		if (starts_with(at->name, group) && !strcmp(at->name + strlen(group), word))
			return run_command(at, argc - words, argv + words);

	if (*word == '-')
		fail(EXIT_USAGE, "the command comes before '%s'; see 'nhd-oled --help'", word);
	fail(EXIT_USAGE, "no command '%s%s'; see 'nhd-oled --help'", group, word);
}

int main(int argc, char **argv)
{
	int status = dispatch(argc, argv);

	if (fflush(stdout) || ferror(stdout))
		fail_errno("cannot write standard output");
	return status;
}
