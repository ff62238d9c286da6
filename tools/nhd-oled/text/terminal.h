/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads text that was written for a terminal: keeps its colours, and drops its other codes. */
#ifndef TEXT_TERMINAL_H
#define TEXT_TERMINAL_H

#include "text/text.h"

#define MAX_PARAMETERS 32

struct terminal {
	/* Someone watches as the text arrives, so it can be rewritten and cleared. */
	bool live;
	/* For the caller to act on and reset. The text is left as it is when it is @cleared. */
	bool changed;
	bool cleared;

	enum { IN_TEXT, AFTER_ESCAPE, IN_ESCAPE, IN_SEQUENCE, IN_STRING } state;
	bool after_return;
	/* A lone carriage return began this line, so a terminal would have it over the last. */
	bool overprints;
	bool just_erased;

	/* Of the control sequence so far. */
	struct parameter {
		int value;
		bool after_colon;
	} parameters[MAX_PARAMETERS];
	int count;
	bool sets_no_colour;

	struct style style;
	bool bold;
	/* The ink when it is bold, if that differs. */
	uint32_t bold_ink;
};

void terminal_take(struct terminal *terminal, uint32_t code, struct text *text);

#endif
