// SPDX-License-Identifier: GPL-2.0-only

#include <string.h>
#include <sys/param.h>

#include "text/terminal.h"

#define ESCAPE			0x1b
#define CONTROL_SEQUENCE	0x9b
#define STRING_TERMINATOR	0x9c
#define BYTE_ORDER_MARK		0xfeff
#define MAX_VALUE		9999
/* The bell, the character set shifts that follow a reset, and DOS's end of file. */
#define SILENT_CONTROLS		"\a\016\017\032"
/* After an escape, these start a title, a link or the like. */
#define STRING_STARTERS		"]PX^_k"

/* ECMA-48's numbers, with xterm's additions. */
enum rendition {
	RESET = 0, BOLD = 1, FAINT = 2, REVERSED = 7, NORMAL = 22, NOT_REVERSED = 27,
	INK = 30, PAPER = 40, UNDERLINE_COLOUR = 58, BRIGHT_INK = 90, BRIGHT_PAPER = 100,
};

/* Added to INK or PAPER. */
enum { EXTENDED = 8, DEFAULT = 9 };
enum { BY_RGB = 2, BY_INDEX = 5 };

static uint32_t rgb(int red, int green, int blue)
{
	return COLOUR_GIVEN | MIN(red, 0xff) << 16 | MIN(green, 0xff) << 8 | MIN(blue, 0xff);
}

static int cube_level(int step)
{
	return step ? 55 + 40 * step : 0;
}

/* Eight colours, the same at full strength, a cube of six levels, and a ramp of greys. */
static uint32_t indexed_colour(int index)
{
	int level = index < 8 ? 0xcd : 0xff, cube = index - 16, grey = 8 + 10 * (index - 232);

	if (index == 8)
		return rgb(0x7f, 0x7f, 0x7f);
	if (index < 16)
		return rgb(index & 1 ? level : 0, index & 2 ? level : 0, index & 4 ? level : 0);
	if (index < 232)
		return rgb(cube_level(cube / 36), cube_level(cube / 6 % 6), cube_level(cube % 6));
	return rgb(grey, grey, grey);
}

/* Takes 5;N or 2;R;G;B, or those with colons. Returns how many parameters it used. */
static int read_colour(const struct parameter *at, int count, int joined, uint32_t *colour)
{
	/* The standard's form has a colour space before the red. */
	int red = joined > 4 ? 2 : 1;

	if (count >= 2 && at->value == BY_INDEX) {
		*colour = indexed_colour(at[1].value);
		return 2;
	}
	if (count >= 4 && at->value == BY_RGB) {
		*colour = rgb(at[red].value, at[red + 1].value, at[red + 2].value);
		return 4;
	}
	return count;
}

static void set_plain_colour(struct terminal *terminal, int number)
{
	int index = number % 10, kind = number - index;
	bool bright = kind >= BRIGHT_INK;
	uint32_t colour = index == DEFAULT ? 0 : indexed_colour(index + 8 * bright);

	if (kind == PAPER || kind == BRIGHT_PAPER) {
		terminal->style.paper = colour;
	} else if (kind == INK || kind == BRIGHT_INK) {
		terminal->style.ink = colour;
		terminal->bold_ink = colour ? indexed_colour(index + 8) : 0;
	}
}

static void set_rendition(struct terminal *terminal, int number)
{
	switch (number) {
	case RESET:
		terminal->style = (struct style) { };
		terminal->bold_ink = 0;
		/* fall through */
	case NORMAL:
	case BOLD:
	case FAINT:
		terminal->bold = number == BOLD;
		terminal->style.faint = number == FAINT;
		break;
	case REVERSED:
	case NOT_REVERSED:
		terminal->style.reversed = number == REVERSED;
		break;
	default:
		set_plain_colour(terminal, number);
	}
}

static void set_renditions(struct terminal *terminal)
{
	const struct parameter *at = terminal->parameters, *end = at + terminal->count;

	while (at < end) {
		int number = at++->value, joined = 0, used = 0;
		uint32_t unused;

		while (at + joined < end && at[joined].after_colon)
			joined++;
		if (number == INK + EXTENDED) {
			used = read_colour(at, (int)(end - at), joined, &terminal->style.ink);
			terminal->bold_ink = 0;
		} else if (number == PAPER + EXTENDED) {
			used = read_colour(at, (int)(end - at), joined, &terminal->style.paper);
		} else if (number == UNDERLINE_COLOUR) {
			used = read_colour(at, (int)(end - at), joined, &unused);
		} else {
			set_rendition(terminal, number);
		}
		at += joined ?: used;
	}
}

static void start_sequence(struct terminal *terminal)
{
	terminal->state = IN_SEQUENCE;
	terminal->parameters[0] = (struct parameter) { };
	terminal->count = 1;
	terminal->sets_no_colour = false;
}

static size_t line_start(const struct text *text, size_t end)
{
	while (end && text->codes[end - 1] != '\n')
		end--;
	return end;
}

/* A progress line replaces itself with a carriage return and this, in either order. */
static void erase_in_line(struct terminal *terminal, struct text *text)
{
	size_t start = line_start(text, text->length);

	terminal->just_erased = terminal->parameters[0].value ||
				(terminal->live && terminal->after_return);
	terminal->changed |= terminal->just_erased;
	if (terminal->just_erased)
		text_remove(text, start, text->length);
	if (terminal->overprints && start)
		text_remove(text, line_start(text, start - 1), start);
	terminal->overprints = false;
	terminal->after_return = false;
}

/* 'clear' erases the screen, or goes to the top left and erases from there. */
static void obey_live(struct terminal *terminal, int code)
{
	int first = terminal->parameters[0].value;
	int second = terminal->count > 1 ? terminal->parameters[1].value : 0;

	if ((code == 'J' && first == 2) ||
	    ((code == 'H' || code == 'f') && first < 2 && second < 2))
		terminal->cleared = true;
	else if (code == 'G' && first < 2)
		terminal->after_return = true;
}

static void continue_sequence(struct terminal *terminal, int code, struct text *text)
{
	int *value = &terminal->parameters[terminal->count - 1].value;

	if (code >= '0' && code <= '9') {
		*value = MIN(10 * *value + code - '0', MAX_VALUE);
	} else if ((code == ';' || code == ':') && terminal->count < MAX_PARAMETERS) {
		terminal->parameters[terminal->count++] = (struct parameter) { 0, code == ':' };
	} else if (code < '@') {
		terminal->sets_no_colour = true;
	} else {
		if (code == 'm' && !terminal->sets_no_colour)
			set_renditions(terminal);
		else if (code == 'K')
			erase_in_line(terminal, text);
		else if (terminal->live)
			obey_live(terminal, code);
		terminal->state = IN_TEXT;
	}
}

static bool ends_line(uint32_t code)
{
	return (code >= '\n' && code <= '\r') || code == 0x85 || code == 0x2028 || code == 0x2029;
}

/* Returns whether the code belongs to an escape sequence. No sequence outlasts its line. */
static bool continue_escape(struct terminal *terminal, uint32_t code, struct text *text)
{
	if (terminal->state == IN_STRING && !ends_line(code)) {
		if (code == '\a' || code == STRING_TERMINATOR)
			terminal->state = IN_TEXT;
	} else if (terminal->state == IN_TEXT || code < ' ' || code > '~') {
		terminal->state = IN_TEXT;
		return false;
	} else if (terminal->state == IN_SEQUENCE) {
		continue_sequence(terminal, (int)code, text);
	} else if (terminal->state == AFTER_ESCAPE && code == '[') {
		start_sequence(terminal);
	} else if (terminal->state == AFTER_ESCAPE && strchr(STRING_STARTERS, (int)code)) {
		terminal->state = IN_STRING;
	} else if (terminal->state == AFTER_ESCAPE && code == 'c' && terminal->live) {
		*terminal = (struct terminal) { .live = true, .cleared = true };
	} else {
		terminal->state = code < '0' ? IN_ESCAPE : IN_TEXT;
	}
	return true;
}

/* The line stays until there is something to put in its place. */
static void take_live(struct terminal *terminal, uint32_t code, struct style style,
		      struct text *text)
{
	if (code == '\f') {
		terminal->cleared = true;
	} else if (code != '\r') {
		if (terminal->after_return && !ends_line(code))
			text_remove(text, line_start(text, text->length), text->length);
		text_append(text, ends_line(code) ? '\n' : code, style);
		terminal->changed = true;
		terminal->just_erased = false;
	}
	terminal->after_return = code == '\r';
}

/* Appends the character, if it is one to draw. Every kind of line end becomes '\n'. */
void terminal_take(struct terminal *terminal, uint32_t code, struct text *text)
{
	struct style style = terminal->style;
	bool second_half = terminal->after_return && code == '\n';

	if (code == ESCAPE) {
		terminal->state = AFTER_ESCAPE;
		return;
	}
	if (continue_escape(terminal, code, text) || code == BYTE_ORDER_MARK ||
	    (code < ' ' && strchr(SILENT_CONTROLS, (int)code)))
		return;
	if (code == CONTROL_SEQUENCE) {
		start_sequence(terminal);
		return;
	}

	if (terminal->bold && terminal->bold_ink)
		style.ink = terminal->bold_ink;
	if (terminal->live) {
		take_live(terminal, code, style, text);
		return;
	}
	if (code == '\r' && terminal->just_erased)
		return;
	terminal->just_erased = false;
	terminal->after_return = code == '\r';
	if (ends_line(code))
		terminal->overprints = terminal->after_return;
	if (!second_half)
		text_append(text, ends_line(code) ? '\n' : code, style);
}
