// SPDX-License-Identifier: GPL-2.0-only
/* What a name after --font stands for. */

#include <string.h>
#include <unistd.h>

#include "font/font.h"

/* A ROM font or a PSF file. @rom may be NULL. */
void font_list_add_named(struct font_list *list, struct rom *rom, const char *name)
{
	if (rom_has_font(name)) {
		if (!rom)
			fail(EXIT_NO_DEVICE, "font %s is in the font ROM, and there is none: give --rom DUMP",
			     name);
		rom_add_fonts(list, rom, name);
	} else if (strchr(name, '/') || !access(name, F_OK)) {
		font_list_add(list, psf_open(name));
	} else {
		fail(EXIT_USAGE, "'%s' is neither a file nor a font in 'nhd-oled font list'", name);
	}
}
