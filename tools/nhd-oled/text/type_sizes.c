// SPDX-License-Identifier: GPL-2.0-only

#include "text/type_sizes.h"

#define USUAL 0

void type_sizes_renew(struct type_sizes *sizes, const struct text *text)
{
	sizes->traits = traits_of(sizes->options, text);
	for (int size = 0; size <= MAX_FONT_SIZE; size++) {
		if (sizes->faces[size] &&
		    (!sizes->used[size] || !typeface_suits(sizes->faces[size], &sizes->traits))) {
			typeface_close(sizes->faces[size]);
			sizes->faces[size] = NULL;
		}
		sizes->used[size] = false;
	}
}

static struct typeface *face_at(struct type_sizes *sizes, int size)
{
	struct options options = *sizes->options;

	options.font_size = size ?: options.font_size;
	if (!sizes->faces[size])
		sizes->faces[size] =
			sizes->depth == DEPTH_CHARACTERS ? typeface_of_cells() :
			typeface_open(&options, sizes->rom, &sizes->traits, sizes->depth);
	sizes->used[size] = true;
	return sizes->faces[size];
}

struct typeface *type_sizes_usual(struct type_sizes *sizes)
{
	return face_at(sizes, USUAL);
}

struct typeface *type_sizes_within(struct type_sizes *sizes, int height)
{
	struct typeface *usual = face_at(sizes, USUAL);

	height = MIN(MAX(height, typeface_least_height(usual)), MAX_FONT_SIZE);
	return height < typeface_height(usual) ? face_at(sizes, height) : usual;
}

struct typeface *type_sizes_below(struct type_sizes *sizes, const struct typeface *face, int width,
				  int room)
{
	int height = typeface_height(face), next;

	/* Our own fonts come in only a few sizes. The width of others goes with their height. */
	if (sizes->options->fonts.count)
		next = MIN(height - 1, MAX((int64_t)height * room / width + 1, height * 3 / 4));
	else if (height > NARROW_HEIGHT && height <= DEFAULT_LINE_HEIGHT)
		next = NARROW_HEIGHT;
	else
		next = (height - 1) / SMALL_HEIGHT * SMALL_HEIGHT;
	next = MAX(next, typeface_least_height(face));
	return next < height ? type_sizes_within(sizes, next) : NULL;
}

void type_sizes_close(struct type_sizes *sizes)
{
	for (int size = 0; size <= MAX_FONT_SIZE; size++)
		typeface_close(sizes->faces[size]);
}
