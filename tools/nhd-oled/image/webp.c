// SPDX-License-Identifier: GPL-2.0-only

#include <string.h>
#include <webp/demux.h>

#include <linux/unaligned.h>

#include "image/decoder.h"
#include "util/library.h"

#define RIFF_HEADER_SIZE	8
#define EXIF_PREFIX		"Exif\0"

#define WEBP_FUNCTIONS(F)								\
	F(WebPAnimDecoderDelete) F(WebPAnimDecoderGetNext) F(WebPAnimDecoderNewInternal)	\
	F(WebPDecodeRGBAInto) F(WebPDemuxDelete) F(WebPDemuxGetChunk) F(WebPDemuxGetI)	\
	F(WebPDemuxInternal)

DEFINE_LIBRARY(webp, "libwebpdemux.so.2", "libwebpdemux2", WEBP_FUNCTIONS);

static int find_orientation(const WebPDemuxer *parts)
{
	WebPChunkIterator exif;
	size_t prefix = sizeof(EXIF_PREFIX);

	if (!webp.WebPDemuxGetChunk(parts, "EXIF", 1, &exif))
		return 0;
	/* Some writers copy JPEG's prefix too. */
	if (exif.chunk.size < prefix || memcmp(exif.chunk.bytes, EXIF_PREFIX, prefix) != 0)
		prefix = 0;
	return exif_orientation(exif.chunk.bytes + prefix, exif.chunk.size - prefix);
}

static void play(struct decoder *decoder, const WebPData *data, struct picture *picture, int frames)
{
	WebPAnimDecoder *player =
		webp.WebPAnimDecoderNewInternal(data, NULL, WEBP_DEMUX_ABI_VERSION);
	int start_ms = 0, end_ms;

	for (int i = 0; i < frames; i++) {
		if (!player || !webp.WebPAnimDecoderGetNext(player, &picture->rgba, &end_ms))
			decoder_damaged(decoder, "a frame cannot be decoded");
		picture->delay_ms = playable_delay((int)((unsigned int)end_ms - start_ms));
		start_ms = end_ms;
		decoder->take_frame(decoder, picture);
	}
	webp.WebPAnimDecoderDelete(player);
}

/* The player could do this too, but holds every picture twice. */
static void decode_still(struct decoder *decoder, const WebPData *data, struct picture *picture)
{
	size_t size = (size_t)picture->width * picture->height * RGBA;

	picture->rgba = allocate(size, 1);
	if (!webp.WebPDecodeRGBAInto(data->bytes, data->size, picture->rgba, size,
				     picture->width * RGBA))
		decoder_damaged(decoder, "its pixels cannot be decoded");
	decoder_finish(decoder, picture);
}

void decode_webp(struct decoder *decoder)
{
	const WebPData data = { decoder->file.data, decoder->file.size };
	struct picture picture;
	WebPDemuxer *parts;
	int frames;

	library_require(&webp_library, "a WebP picture");
	if (get_unaligned_le32(data.bytes + 4) > data.size - RIFF_HEADER_SIZE)
		decoder_truncated(decoder);
	parts = webp.WebPDemuxInternal(&data, false, NULL, WEBP_DEMUX_ABI_VERSION);
	if (!parts)
		decoder_damaged(decoder, "its chunks do not fit together");

	picture = (struct picture) {
		.width = (int)webp.WebPDemuxGetI(parts, WEBP_FF_CANVAS_WIDTH),
		.height = (int)webp.WebPDemuxGetI(parts, WEBP_FF_CANVAS_HEIGHT),
		.orientation = find_orientation(parts),
	};
	frames = (int)webp.WebPDemuxGetI(parts, WEBP_FF_FRAME_COUNT);
	decoder_check_frames(decoder, &picture, frames);
	decoder->loops = (int)webp.WebPDemuxGetI(parts, WEBP_FF_LOOP_COUNT);
	if (webp.WebPDemuxGetI(parts, WEBP_FF_FORMAT_FLAGS) & ANIMATION_FLAG)
		play(decoder, &data, &picture, MAX(frames, 1));
	else
		decode_still(decoder, &data, &picture);
	webp.WebPDemuxDelete(parts);
}
