// SPDX-License-Identifier: GPL-2.0-only
/* /dev/charoledN. The canvas never holds a control character, so text stays text. */

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>
#include <unistr.h>

#include "screen/screen.h"
#include "util/unicode.h"

#define GO_TO_ROW	"\033[Lx0y%d;"
/* Undoes what another program may have left: raw codes, scrolling, tall rows, a fade, a cursor. */
#define PLAIN_TEXT	"\033[LU\033[Ls\033[LH0;\033[LF0;\033[LD\033[Lc\033[Lb\f"

struct characters {
	struct screen screen;
	char *path;
	int fd;
	bool warned;
};

void print_characters(FILE *stream, const struct canvas *canvas, int row)
{
	for (int x = 0; x < canvas->width; x++)
		print_utf8(stream, *canvas_at(canvas, x, row));
}

/* Only the driver knows which characters it can show. The others read back as U+FFFD. */
static void warn_of_missing(struct characters *characters, const struct canvas *canvas)
{
	uint8_t bytes[KIB];
	ssize_t size = pread(characters->fd, bytes, sizeof(bytes), 0);
	size_t cell = 0, cells = (size_t)canvas->width * canvas->height;
	char character[8];

	for (ssize_t at = 0; at < size && cell < cells && !characters->warned;) {
		uint32_t shown, wanted = canvas->pixels[cell];

		at += u8_mbtouc(&shown, bytes + at, size - at);
		cell += shown != '\n';
		characters->warned = shown == REPLACEMENT_CHARACTER && wanted != shown;
		if (characters->warned)
			warning("the display has no glyph for U+%04X %s, so it shows '?'", wanted,
				printable(wanted, character));
	}
}

static void show(struct screen *screen, const struct canvas *canvas)
{
	struct characters *characters = (struct characters *)screen;
	struct draft draft;

	fputs(PLAIN_TEXT, draft_open(&draft));
	for (int row = 0; row < canvas->height; row++) {
		fprintf(draft.stream, GO_TO_ROW, row);
		print_characters(draft.stream, canvas, row);
	}
	fprintf(draft.stream, GO_TO_ROW, 0);
	if (fclose(draft.stream) || !write_all(characters->fd, draft.data, draft.size))
		fail_errno("cannot write %s", characters->path);
	free(draft.data);
	warn_of_missing(characters, canvas);
}

static void close_characters(struct screen *screen)
{
	struct characters *characters = (struct characters *)screen;

	close(characters->fd);
	free(characters->path);
	free(characters);
}

struct screen *character_screen(const struct device *panel)
{
	struct characters *characters = allocate(1, sizeof(*characters));

	characters->fd = device_open(panel, NODE_CHARACTERS, O_RDWR);
	characters->path = formatted("%s", panel->nodes[NODE_CHARACTERS]);
	characters->screen = (struct screen) {
		.canvas = shape_of_panel(panel),
		.show = show,
		.close = close_characters,
	};
	return &characters->screen;
}
