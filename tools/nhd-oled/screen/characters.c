// SPDX-License-Identifier: GPL-2.0-only
/* /dev/charoledN. The canvas never holds a control character, so text stays text. */

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>
#include <unictype.h>
#include <unistr.h>

#include "drivers/text/unicode.h"
#include "screen/characters.h"
#include "screen/screen.h"
#include "util/unicode.h"

/* Clears, and ends every effect that another program may have left. */
#define TERMINAL_RESET	"\033c"

struct characters {
	struct screen screen;
	char *path;
	int fd;
	bool warned;
};

struct text text_in_cells(const struct text *text)
{
	struct text cells = {
		allocate(text->length + 1, CHAROLED_LONGEST_SPELLING * sizeof(*cells.codes))
	};
	enum charoled_sequence sequence = CHAROLED_NO_SEQUENCE;
	uint32_t *last = NULL;

	for (size_t i = 0; i < text->length; i++) {
		uint32_t code = text->codes[i], *next = &cells.codes[cells.length];
		unsigned int count = charoled_spell(code, &sequence, last, next);

		/* The kinds of space differ in whether a line can break at them. */
		if (uc_is_cntrl(code) || uc_is_general_category(code, UC_SPACE_SEPARATOR)) {
			cells.codes[cells.length++] = code;
			last = NULL;
		} else if (count) {
			cells.length += count;
			last = &next[count - 1];
		} else if (uc_is_property_default_ignorable_code_point(code)) {
			cells.codes[cells.length++] = code;
		}
	}
	return cells;
}

static void print_cell(FILE *stream, uint32_t cell)
{
	print_utf8(stream, cell & CHAROLED_CODE_POINT);
	if (charoled_loose_mark(cell))
		print_utf8(stream, charoled_loose_mark(cell));
}

void print_characters(FILE *stream, const struct canvas *canvas, int row)
{
	for (int x = 0; x < canvas->width; x++)
		print_cell(stream, *canvas_at(canvas, x, row));
}

static void print_move(FILE *stream, int x, int y)
{
	fprintf(stream, CHAROLED_ESCAPE "%c%d%c%d%c", CHAROLED_COLUMN, x, CHAROLED_ROW, y,
		CHAROLED_END);
}

/* Only the driver knows which characters it can show. The others read back as U+FFFD. */
static void warn_of_missing(struct characters *characters, const struct canvas *canvas)
{
	uint8_t bytes[KIB];
	ssize_t size = pread(characters->fd, bytes, sizeof(bytes), 0);
	size_t cell = 0, cells = (size_t)canvas->width * canvas->height;
	char character[8];

	for (ssize_t at = 0; at < size && cell < cells && !characters->warned;) {
		uint32_t shown, wanted = canvas->pixels[cell] & CHAROLED_CODE_POINT;

		at += u8_mbtouc(&shown, bytes + at, size - at);
		cell += shown != '\n' && !is_mark(shown);
		characters->warned = shown == REPLACEMENT_CHARACTER && wanted != shown;
		if (characters->warned)
			warning("the display has no glyph for U+%04X %s, so it shows '?'", wanted,
				printable(wanted, character));
	}
}

/* The driver sends only what differs from the glass, and shifts a row that has moved. */
static void show(struct screen *screen, const struct canvas *canvas)
{
	struct characters *characters = (struct characters *)screen;
	struct draft draft;

	fprintf(draft_open(&draft), TERMINAL_RESET CHAROLED_ESCAPE "%c" CHAROLED_ESCAPE "%c",
		CHAROLED_UTF8_MODE, CHAROLED_SCROLL_OFF);
	for (int y = 0; y < canvas->height; y++) {
		for (int x = 0; x < canvas->width; x++) {
			uint32_t cell = *canvas_at(canvas, x, y);

			/* Without a move between them, two emoji could make one cell. */
			if (!x || cell > UINT16_MAX)
				print_move(draft.stream, x, y);
			print_cell(draft.stream, cell);
		}
	}
	print_move(draft.stream, 0, 0);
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
