// SPDX-License-Identifier: GPL-2.0-only

#include <gif_lib.h>
#include <stdlib.h>
#include <string.h>

#include "image/decoder.h"

#define LOOP_APPLICATION	"NETSCAPE2.0"
/* As in web browsers, which is what such files were made for. */
#define SHORTEST_DELAY_MS	20
#define SUBSTITUTE_DELAY_MS	100

struct gif {
	struct decoder *decoder;
	GifFileType *file;
	GraphicsControlBlock control;
	/* Without pixels while the frames are only being counted. */
	struct picture picture;
	int frames;
};

static const GraphicsControlBlock no_control = { .TransparentColor = NO_TRANSPARENT_COLOR };

static int on_read(GifFileType *file, GifByteType *data, int size)
{
	decoder_read(file->UserData, data, size);
	return size;
}

static void check(const struct gif *gif, int result)
{
	if (result != GIF_OK)
		decoder_damaged(gif->decoder, GifErrorString(gif->file->Error) ?: "bad data");
}

/* Each block starts with its length. */
static void read_extension(struct gif *gif)
{
	bool about_loops = false;
	GifByteType *block;
	int kind;

	check(gif, DGifGetExtension(gif->file, &kind, &block));
	if (block && kind == GRAPHICS_EXT_FUNC_CODE)
		check(gif, DGifExtensionToGCB(block[0], block + 1, &gif->control));
	if (block && kind == APPLICATION_EXT_FUNC_CODE)
		about_loops = block[0] == strlen(LOOP_APPLICATION) &&
			      !memcmp(block + 1, LOOP_APPLICATION, block[0]);

	while (block) {
		check(gif, DGifGetExtensionNext(gif->file, &block));
		if (about_loops && block && block[0] == 3 && block[1] == 1) {
			int repeats = block[2] | block[3] << 8;

			gif->decoder->loops = repeats ? repeats + 1 : 0;
		}
	}
}

static void count_frame(struct gif *gif)
{
	const GifImageDesc *frame = &gif->file->Image;
	GifByteType *block;
	int code_size;

	/* Some files understate the size of their screen. */
	gif->picture.width = MAX(gif->picture.width, frame->Left + frame->Width);
	gif->picture.height = MAX(gif->picture.height, frame->Top + frame->Height);
	decoder_check_size(gif->decoder, frame->Width, frame->Height, MAX_MEGAPIXELS);
	decoder_check_size(gif->decoder, gif->picture.width, gif->picture.height, MAX_MEGAPIXELS);
	if (++gif->frames > MAX_GIF_FRAMES ||
	    (int64_t)gif->frames * gif->picture.width * gif->picture.height >
	    MAX_GIF_MEGAPIXELS * INT64_C(1000000))
		fail(EXIT_BAD_INPUT, "%s is too long: the limit is %d frames and %d megapixels in all",
		     gif->decoder->name, MAX_GIF_FRAMES, MAX_GIF_MEGAPIXELS);

	check(gif, DGifGetCode(gif->file, &code_size, &block));
	while (block)
		check(gif, DGifGetCodeNext(gif->file, &block));
}

static uint8_t *frame_row(const struct gif *gif, int y)
{
	const GifImageDesc *frame = &gif->file->Image;

	return gif->picture.rgba +
	       ((size_t)(frame->Top + y) * gif->picture.width + frame->Left) * RGBA;
}

static void paint_rows(struct gif *gif, int first, int step)
{
	const GifImageDesc *frame = &gif->file->Image;
	const ColorMapObject *palette = frame->ColorMap ?: gif->file->SColorMap;
	GifPixelType *indices = allocate(frame->Width, sizeof(*indices));

	if (!palette)
		decoder_damaged(gif->decoder, "it has no palette");
	for (int y = first; y < frame->Height; y += step) {
		uint8_t *pixel = frame_row(gif, y);

		check(gif, DGifGetLine(gif->file, indices, frame->Width));
		for (int x = 0; x < frame->Width; x++, pixel += RGBA) {
			int index = indices[x];

			if (index == gif->control.TransparentColor || index >= palette->ColorCount)
				continue;
			pixel[0] = palette->Colors[index].Red;
			pixel[1] = palette->Colors[index].Green;
			pixel[2] = palette->Colors[index].Blue;
			pixel[3] = 0xff;
		}
	}
	free(indices);
}

static void play_frame(struct gif *gif)
{
	size_t size = (size_t)gif->picture.width * gif->picture.height * RGBA;
	const GifImageDesc *frame = &gif->file->Image;
	int delay_ms = 10 * gif->control.DelayTime;
	uint8_t *before = NULL;

	if (gif->control.DisposalMode == DISPOSE_PREVIOUS)
		before = memcpy(allocate(size, 1), gif->picture.rgba, size);

	if (frame->Interlace) {
		paint_rows(gif, 0, 8);
		for (int step = 8; step > 1; step /= 2)
			paint_rows(gif, step / 2, step);
	} else {
		paint_rows(gif, 0, 1);
	}
	gif->picture.delay_ms = delay_ms < SHORTEST_DELAY_MS ? SUBSTITUTE_DELAY_MS : delay_ms;
	gif->decoder->take_frame(gif->decoder, &gif->picture);

	if (before)
		memcpy(gif->picture.rgba, before, size);
	if (gif->control.DisposalMode == DISPOSE_BACKGROUND)
		for (int y = 0; y < frame->Height; y++)
			memset(frame_row(gif, y), 0, (size_t)frame->Width * RGBA);
	free(before);
}

static void walk(struct gif *gif, void (*visit_frame)(struct gif *gif))
{
	GifRecordType record;
	int error;

	gif->decoder->position = 0;
	gif->control = no_control;
	gif->file = DGifOpen(gif->decoder, on_read, &error);
	if (!gif->file)
		decoder_damaged(gif->decoder, GifErrorString(error) ?: "bad header");
	gif->picture.width = MAX(gif->picture.width, gif->file->SWidth);
	gif->picture.height = MAX(gif->picture.height, gif->file->SHeight);

	do {
		check(gif, DGifGetRecordType(gif->file, &record));
		if (record == EXTENSION_RECORD_TYPE) {
			read_extension(gif);
		} else if (record == IMAGE_DESC_RECORD_TYPE) {
			check(gif, DGifGetImageDesc(gif->file));
			visit_frame(gif);
			gif->control = no_control;
		}
	} while (record != TERMINATE_RECORD_TYPE);
	DGifCloseFile(gif->file, &error);
}

void decode_gif(struct decoder *decoder)
{
	struct gif gif = { .decoder = decoder };

	/* A first walk unpacks nothing, so a truncated or oversized file is refused at once. */
	walk(&gif, count_frame);
	if (!gif.frames)
		decoder_damaged(decoder, "it has no frames");

	gif.picture.rgba = allocate((size_t)gif.picture.width * gif.picture.height, RGBA);
	walk(&gif, play_frame);
	free(gif.picture.rgba);
}
