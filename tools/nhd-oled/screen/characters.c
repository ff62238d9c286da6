// SPDX-License-Identifier: GPL-2.0-only
/* /dev/charoledN. The canvas never holds a control character, so text stays text. */

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "screen/screen.h"
#include "text/unicode.h"

#define GO_TO_ROW	"\033[Lx0y%d;"
#define SHOW_TEXT_ALONE	"\033[LD\033[Lc\033[Lb"

struct characters {
	struct screen screen;
	char *path;
	int fd;
};

void print_characters(FILE *stream, const struct canvas *canvas, int row)
{
	for (int x = 0; x < canvas->width; x++)
		print_utf8(stream, *canvas_at(canvas, x, row));
}

static void show(struct screen *screen, const struct canvas *canvas)
{
	struct characters *characters = (struct characters *)screen;
	struct draft draft;

	fputs(SHOW_TEXT_ALONE, draft_open(&draft));
	for (int row = 0; row < canvas->height; row++) {
		fprintf(draft.stream, GO_TO_ROW, row);
		print_characters(draft.stream, canvas, row);
	}
	fprintf(draft.stream, GO_TO_ROW, 0);
	if (fclose(draft.stream) || !write_all(characters->fd, draft.data, draft.size))
		fail_errno("cannot write %s", characters->path);
	free(draft.data);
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

	characters->fd = device_open(panel, NODE_CHARACTERS, O_WRONLY);
	characters->path = formatted("%s", panel->nodes[NODE_CHARACTERS]);
	characters->screen = (struct screen) {
		.canvas = shape_of_panel(panel),
		.show = show,
		.close = close_characters,
	};
	return &characters->screen;
}
