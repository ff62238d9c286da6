// SPDX-License-Identifier: GPL-2.0-only
/*
 * usage: character-fuzz SEED ROUNDS
 *
 * Feeds the parser damaged escape codes and noise, for the sanitizers to watch. Fails if splitting
 * the input changes the result, or if the parser does not recover at a newline.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <linux/array_size.h>

#include "drivers/text/frame.h"
#include "drivers/text/parser.h"

#define LONGEST_INPUT	160
/* Without the padding at its end. */
#define FRAME_BYTES	(offsetof(struct charoled_frame, cursor_y) + 1)

static const char *const fragments[] = {
	"\033", "\033[", "\033[L", "\033[L", "\033[Lx19y3;", "\033[Ly", "\033[LH1;", "\033[LH4;",
	"\033[LG70e1f1f0e040e0400;", "\033[LG", "\033[LP16;", "\033[LS", "\033[Lu", "\033[LL",
	"\033[LR", "\033[LC", "\033[Lk", "\033[2J", "\033]", "99999999999999999999", ";", "\n",
	"\r", "\b", "a row of twenty cells", "\\~`|\xc2\xb0", "\1\2\3\4\5\6\7", "\xe2\x86\x92",
	"\xf0\x9f\x98\x80", "\033[9A", "\033[2;30H", "\033[1J", "\033[?25h", "\0337", "\0338",
	"\033[99C", "\033[7X", "\033[LW", "\033[LM5;", "\033[LT48;", "e\u0302", "\u0323", "\u0301",
	"\033[?1049h", "\033[?1049l",
	"\u200d", "\U0001f1f5", "\ufb03", "\u0436\u0449\u044f\u03be\u1f85\u0142",
};

static const struct charoled_size sizes[] = { { 20, 4 }, { 20, 2 }, { 16, 2 } };

struct subject {
	struct charoled_parser parser;
	struct charoled_screen screen, aside;
	struct charoled_frame frame;
};

static size_t below(size_t limit)
{
	return random() % limit;
}

static size_t make_input(u8 *input)
{
	size_t length = 0;

	for (size_t left = 1 + below(12); left; left--) {
		const char *fragment = fragments[below(ARRAY_SIZE(fragments))];

		while (*fragment && length < LONGEST_INPUT)
			input[length++] = *fragment++;
		if (length < LONGEST_INPUT && !below(3))
			input[length++] = below(128);
	}
	for (size_t left = below(4); left && length; left--)
		input[below(length)] = below(256);
	return length;
}

static const char *find_fault(struct subject *whole, struct subject *split, const u8 *input,
			      size_t length)
{
	static const u8 recovery[] = "\n\033[LU\fok";
	enum charoled_rom rom = below(3);
	u8 text[CHAROLED_TEXT_SIZE];
	struct subject trial;

	charoled_parse(&whole->parser, &whole->screen, input, length);
	for (size_t i = 0; i < length; i++)
		charoled_parse(&split->parser, &split->screen, input + i, 1);
	charoled_compose(&whole->frame, &whole->screen, rom);
	charoled_compose(&split->frame, &split->screen, rom);
	if (memcmp(&whole->frame, &split->frame, FRAME_BYTES) != 0)
		return "splitting changed the picture";
	if (whole->screen.x > whole->frame.columns || whole->screen.y >= whole->frame.rows)
		return "the cursor left the screen";
	if (memchr(text, '\033', charoled_frame_text(&whole->frame, text)))
		return "the text has an escape in it";

	trial = *whole;
	charoled_parse(&trial.parser, &trial.screen, recovery, sizeof(recovery) - 1);
	charoled_compose(&trial.frame, &trial.screen, rom);
	charoled_frame_text(&trial.frame, text);
	return memcmp(text, "ok ", 3) != 0 ? "the parser did not recover" : NULL;
}

int main(int argc, char **argv)
{
	struct subject whole = { }, split = { };
	unsigned long rounds, round;
	u8 input[LONGEST_INPUT];

	if (argc != 3)
		return 2;
	srandom(strtoul(argv[1], NULL, 10));
	rounds = strtoul(argv[2], NULL, 10);
	for (round = 0; round < rounds; round++) {
		const char *fault;

		if (round % 50 == 0) {
			whole = (struct subject) { };
			split = whole;
			charoled_screen_init(&whole.screen, sizes[below(ARRAY_SIZE(sizes))],
					     &whole.aside);
			charoled_screen_init(&split.screen, whole.screen.size, &split.aside);
		}
		fault = find_fault(&whole, &split, input, make_input(input));
		if (fault) {
			printf("round %lu: %s\n", round, fault);
			return 1;
		}
	}
	printf("%lu rounds\n", round);
	return 0;
}
