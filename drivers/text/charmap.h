/* SPDX-License-Identifier: GPL-2.0-only */
/* Between Unicode and the codes of the US2066's three character ROMs. */
#ifndef CHAROLED_CHARMAP_H
#define CHAROLED_CHARMAP_H

#include <linux/types.h>

#define CHAROLED_REPLACEMENT	0xfffd
#define CHAROLED_NO_CODE	(-1)

/* In the chip's own order. */
enum charoled_rom {
	CHAROLED_ROM_A,
	CHAROLED_ROM_B,
	CHAROLED_ROM_C,
};

/* Returns CHAROLED_NO_CODE if @rom lacks @character. */
int charoled_rom_code(enum charoled_rom rom, u32 character);
/* Returns CHAROLED_REPLACEMENT if @code is unused, or shows something that Unicode lacks. */
u16 charoled_rom_character(enum charoled_rom rom, u8 code);

#endif
