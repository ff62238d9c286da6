// SPDX-License-Identifier: GPL-2.0-only
/* What a name after --font stands for. */

#include <string.h>
#include <unistd.h>

#include "font/freetype_font.h"
#include "font/installed.h"
#include "util/gzip.h"

#define MAX_FONT_FILE_SIZE (64 * MIB)

static struct font *open_file(const char *path)
{
	struct blob file = read_input(path, MAX_FONT_FILE_SIZE);

	gunzip_if_packed(&file, path, MAX_FONT_FILE_SIZE);
	return is_psf(&file) ? psf_open(path, file) : freetype_open_memory(path, file);
}

/* A ROM font, a file or an installed family. @rom may be NULL. */
void font_list_add_named(struct font_list *list, struct rom *rom, const char *name)
{
	if (rom_has_font(name)) {
		if (!rom)
			fail(EXIT_NO_DEVICE, "font %s is in the font ROM, and there is none: give --rom DUMP",
			     name);
		rom_add_fonts(list, rom, name);
	} else if (strchr(name, '/') || !access(name, F_OK)) {
		font_list_add(list, open_file(name));
	} else {
		font_list_add(list, installed_open_family(name));
	}
}
