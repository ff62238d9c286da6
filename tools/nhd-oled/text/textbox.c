// SPDX-License-Identifier: GPL-2.0-only

#include "screen/characters.h"
#include "text/paint.h"
#include "text/textbox.h"

#define PIXELS_A_SECOND		40
#define CHARACTERS_A_SECOND	4
#define MAX_FRAMES_A_SECOND	50
#define DOUBLE_HEIGHT		2

static bool has_cells(const struct textbox *box)
{
	return box->screen->canvas.depth == DEPTH_CHARACTERS;
}

/* The chip makes only whole rows tall. */
static bool has_room_for_tall_rows(const struct screen *screen)
{
	return screen->area.width == screen->whole.width && screen->area.height >= DOUBLE_HEIGHT;
}

static void check_cell_options(const struct options *options, const struct screen *screen)
{
	if (options->fonts.count || options->font_size > DOUBLE_HEIGHT)
		warning("the character display has one font, so --font does nothing, and --font-size is 1 or 2");
	if (options->font_size == DOUBLE_HEIGHT && options->overflow != OVERFLOW_SHRINK &&
	    !has_room_for_tall_rows(screen))
		fail(EXIT_USAGE, "double height needs an --area of two whole rows or more");
}

struct textbox textbox_open(const struct options *options)
{
	struct textbox box = { options, screen_open(options) };
	int speed = or_default(options->speed, has_cells(&box) ? CHARACTERS_A_SECOND :
								 PIXELS_A_SECOND);

	box.sizes = (struct type_sizes) { options, box.screen->canvas.depth };
	box.step = howmany(speed, MAX_FRAMES_A_SECOND);
	box.step_ns = (int64_t)NS_PER_SECOND * box.step / speed;
	if (has_cells(&box))
		check_cell_options(options, box.screen);
	else
		box.sizes.rom = rom_open_if_any(options);
	return box;
}

/* How far a line scrolls before it repeats; 0 if it stays still. */
static int pass_of(const struct textbox *box, const struct line *line)
{
	if (box->options->overflow != OVERFLOW_SCROLL || line->width <= line->room || !line->room)
		return 0;
	return line->width + MAX(line->room / 4, 1);
}

/* A line that is still there keeps its place in the scroll, even if it has moved to another row. */
static void carry_on_scrolling(struct textbox *box, const struct layout *old)
{
	for (size_t row = 0; row < box->layout.count; row++) {
		struct line *line = &box->layout.lines[row];
		int pass = pass_of(box, line);

		for (size_t i = 0; pass && i < old->count; i++) {
			const struct line *other = &old->lines[(row + i) % old->count];

			if (other->hash == line->hash) {
				line->scrolled = other->scrolled % pass;
				break;
			}
		}
	}
}

/* The most that a line may have, if it is to shrink. */
static int height_for_each(const struct textbox *box, const struct text *text)
{
	int lines = 1;

	for (size_t i = 0; !box->is_log && i < text->length; i++)
		lines += text->codes[i] == '\n';
	return box->screen->canvas.height / lines;
}

/* May be called again and again. */
void textbox_set_text(struct textbox *box, const struct text *text)
{
	const struct options *options = box->options;
	bool shrinks = options->overflow == OVERFLOW_SHRINK;
	struct text cells = has_cells(box) ? text_in_cells(text) : (struct text) { };
	struct layout old = box->layout;
	struct typeface *face;

	type_sizes_renew(&box->sizes, text);
	face = type_sizes_usual(&box->sizes);
	if (shrinks)
		face = type_sizes_within(&box->sizes, height_for_each(box, text));
	box->layout = layout_text(has_cells(box) ? &cells : text, face, &box->sizes,
				  box->screen->canvas.width);
	if (has_cells(box) && options->font_size == DOUBLE_HEIGHT &&
	    has_room_for_tall_rows(box->screen) &&
	    (!shrinks || height_for_each(box, text) >= DOUBLE_HEIGHT))
		box->layout.line_height = DOUBLE_HEIGHT;

	typeface_warn_of_missing(face);
	carry_on_scrolling(box, &old);
	layout_free(&old);
	text_free(&cells);
}

/* How many whole lines it has room for. */
size_t textbox_rows(const struct textbox *box)
{
	return box->screen->canvas.height / box->layout.line_height;
}

int textbox_column_width(struct textbox *box)
{
	return typeface_column_width(type_sizes_usual(&box->sizes));
}

static int aligned(int alignment, int room, int size)
{
	if (alignment == ALIGN_START)
		return 0;
	return alignment == ALIGN_END ? room - size : (room - size) / 2;
}

/* The lines that are in sight, and where the first of them starts. */
struct sight {
	struct line *first;
	struct line *end;
	int top;
};

static struct sight find_sight(const struct textbox *box)
{
	const struct layout *layout = &box->layout;
	int room = box->screen->canvas.height, height = layout->line_height;
	int alignment = or_default(box->options->valign, ALIGN_START), top, first, rows;

	if (box->is_log && layout->count > textbox_rows(box))
		alignment = ALIGN_END;
	top = aligned(alignment, room, (int)layout->count * height);
	/* Half a tall row cannot be shown. */
	first = (MAX(-top, 0) + (has_cells(box) ? height - 1 : 0)) / height;
	top += first * height;
	rows = (room - top + (has_cells(box) ? 0 : height - 1)) / height;
	return (struct sight) {
		layout->lines + first, layout->lines + MIN(first + rows, layout->count), top,
	};
}

/* How far the longest line in sight scrolls before it repeats; 0 if none of them moves. */
int textbox_longest_pass(const struct textbox *box)
{
	struct sight sight = find_sight(box);
	int longest = 0;

	for (const struct line *line = sight.first; line < sight.end; line++)
		longest = MAX(longest, pass_of(box, line));
	return longest;
}

void textbox_scroll(struct textbox *box)
{
	struct sight sight = find_sight(box);

	for (struct line *line = sight.first; line < sight.end; line++) {
		int pass = pass_of(box, line);

		line->scrolled = pass ? (line->scrolled + box->step) % pass : 0;
	}
}

void textbox_rewind(struct textbox *box)
{
	for (size_t row = 0; row < box->layout.count; row++)
		box->layout.lines[row].scrolled = 0;
}

static void paint_row(const struct textbox *box, struct painter *painter, const struct line *line,
		      int top)
{
	int natural = line->right_to_left ? ALIGN_END : ALIGN_START;
	int forward = line->right_to_left ? -1 : 1, width = painter->canvas->width;
	int alignment = line->right_part ? ALIGN_START : or_default(box->options->align, natural);
	/* A line that is too long shows its beginning. */
	int left = aligned(line->width > line->room ? natural : alignment, line->room,
			   line->width) - forward * line->scrolled;

	painter->right = line->room;
	paint_line(painter, line, left, top);
	if (line->scrolled)
		paint_line(painter, line, left + forward * pass_of(box, line), top);
	painter->right = width;
	if (line->right_part)
		paint_line(painter, line->right_part, MAX(width - line->right_part->width, 0), top);
}

/* Returns false once a newer command has drawn on the area. */
bool textbox_show(const struct textbox *box)
{
	struct canvas *canvas = &box->screen->canvas;
	struct painter painter = {
		canvas, &box->layout, or_default(box->options->colour, WHITE),
		or_default(box->options->background, BLACK),
	};
	struct sight sight = find_sight(box);
	int top = sight.top, height = box->layout.line_height;

	canvas_clear(canvas, painter.paper);
	for (const struct line *line = sight.first; line < sight.end; line++, top += height) {
		paint_row(box, &painter, line, top);
		if (has_cells(box) && height == DOUBLE_HEIGHT && top >= 0 && top < 32)
			canvas->tall_rows |= 1U << top;
	}
	if (painter.has_shades)
		canvas_dither(canvas, DITHER_NONE);
	return screen_show(box->screen, canvas);
}

void textbox_close(struct textbox *box)
{
	layout_free(&box->layout);
	type_sizes_close(&box->sizes);
	rom_close(box->sizes.rom);
	screen_close(box->screen);
}
