/* SPDX-License-Identifier: GPL-2.0-only */
/* What the codes of uapi/charoled.h do. */
#ifndef CHAROLED_CODES_H
#define CHAROLED_CODES_H

#include "screen.h"

/* What a code can ask for besides edits. */
#define CHAROLED_WAKE		BIT(0)
#define CHAROLED_RESEND		BIT(1)

/* The middle of an escape code. */
struct charoled_code {
	u8 length;
	u8 bytes[CHAROLED_LONGEST_CODE];
};

/* Reads the digits at *@at, and moves past them. Returns false, with 0, if there are none. */
bool charoled_read_number(const struct charoled_code *code, unsigned int *at, unsigned int *number);
bool charoled_takes_arguments(u8 letter);
/* Runs a code that takes none, and returns what else it asks for. */
unsigned int charoled_run_letter(struct charoled_screen *screen, u8 letter);
/* @code is a letter and its arguments. */
void charoled_run_code(struct charoled_screen *screen, const struct charoled_code *code);

#endif
