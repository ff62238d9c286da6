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
		} else if (is_invisible(code)) {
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

/* A row's @height is left out if it is 0, and then the row is counted as the driver holds it. */
static void print_move(FILE *stream, int x, int y, int height)
{
	fprintf(stream, CHAROLED_ESCAPE "%c%d%c%d", CHAROLED_COLUMN, x, CHAROLED_ROW, y);
	if (height)
		fprintf(stream, "%c%d", CHAROLED_ROW_HEIGHT, height);
	fputc(CHAROLED_END, stream);
}

/* Only the driver knows which characters it can show. The others read back as U+FFFD. */
static bool warn_of_missing(const struct screen *screen, const struct canvas *canvas)
{
	uint8_t bytes[KIB];
	ssize_t size = pread(screen->fd, bytes, sizeof(bytes), 0);
	uint32_t cells[KIB];
	int count = 0, line, hidden;
	char character[8];

	for (ssize_t at = 0; at < size;) {
		at += u8_mbtouc(&cells[count], bytes + at, size - at);
		count += cells[count] != '\n' && !is_mark(cells[count]);
	}
	/* A tall row reads as one line. Another command's is above, if there is room there. */
	hidden = screen->whole.height - count / screen->whole.width -
		 __builtin_popcount(canvas->tall_rows);
	line = screen->area.top - (screen->area.top >= 2 ? hidden : 0);

	for (int y = 0; y < canvas->height; y += 1 + is_tall_row(canvas, y), line++) {
		for (int x = 0; x < canvas->width; x++) {
			uint32_t wanted = *canvas_at(canvas, x, y) & CHAROLED_CODE_POINT;
			int at = line * screen->whole.width + screen->area.left + x;

			if (at < 0 || at >= count || cells[at] != REPLACEMENT_CHARACTER ||
			    wanted == REPLACEMENT_CHARACTER)
				continue;
			warning("the display has no glyph for U+%04X %s, so it shows '?'%s", wanted,
				printable(wanted, character),
				uc_is_script(wanted, uc_script_byname("Katakana")) ?
				"; set its character_rom to C for katakana" : "");
			return true;
		}
	}
	return false;
}

/* The driver sends only what differs from the glass, and shifts a row that has moved. */
static void show(struct screen *screen, const struct canvas *canvas)
{
	struct characters *characters = (struct characters *)screen;
	bool partial = screen_is_partial(screen);
	const struct area *area = &screen->area;
	struct draft draft;

	fputs(partial ? "" : TERMINAL_RESET, draft_open(&draft));
	fprintf(draft.stream, CHAROLED_ESCAPE "%c" CHAROLED_ESCAPE "%c" CHAROLED_ESCAPE "%c",
		CHAROLED_DISPLAY_ON, CHAROLED_UTF8_MODE, CHAROLED_SCROLL_OFF);
	for (int y = 0; y < canvas->height; y += 1 + is_tall_row(canvas, y)) {
		int height = partial || canvas->tall_rows ? 1 + is_tall_row(canvas, y) : 0;

		for (int x = 0; x < canvas->width; x++) {
			uint32_t cell = *canvas_at(canvas, x, y);

			/* Without a move between them, two emoji could make one cell. */
			if (!x || cell > UINT16_MAX)
				print_move(draft.stream, area->left + x, area->top + y, height);
			print_cell(draft.stream, cell);
		}
	}
	print_move(draft.stream, 0, 0, 0);
	if (fclose(draft.stream) || !write_all(screen->fd, draft.data, draft.size))
		fail_errno("cannot write %s", screen->path);
	free(draft.data);
	characters->warned = characters->warned || warn_of_missing(screen, canvas);
}

static void close_characters(struct screen *screen)
{
	close(screen->fd);
	free((char *)screen->path);
	free(screen);
}

struct screen *character_screen(const struct device *panel)
{
	struct characters *characters = allocate(1, sizeof(*characters));
	int fd = device_open(panel, NODE_CHARACTERS, O_RDWR);

	characters->screen = (struct screen) {
		.canvas = shape_of_panel(panel),
		.path = formatted("%s", panel->nodes[NODE_CHARACTERS]),
		.fd = fd,
		.show = show,
		.close = close_characters,
	};
	return &characters->screen;
}
