/* SPDX-License-Identifier: GPL-2.0-only */
/* The terminal codes that erase, move or hide the cursor, and switch screens. Others do nothing. */
#ifndef CHAROLED_TERMINAL_H
#define CHAROLED_TERMINAL_H

#include "codes.h"

/* ESC and @final */
void charoled_run_escape(struct charoled_screen *screen, u8 final);
/* ESC [, @code and @final */
void charoled_run_sequence(struct charoled_screen *screen, const struct charoled_code *code,
			   u8 final);

#endif
