// SPDX-License-Identifier: GPL-2.0-only
/* Tells the formats apart by their contents. */

#include <string.h>

#include "image/decoder.h"
#include "util/gzip.h"

#define MAX_FILM_SIZE	(32 * MIB)
#define MAX_SOURCE_SIZE	(8 * MIB)
/* A format that is text may start with comments. */
#define SEARCHED_SIZE	(64 * KIB)
#define IN_TEXT		(-1)

#define IMAGEMAGICK	"'convert FILE[0] picture.png', from the package imagemagick"
#define FFMPEG		"'ffmpeg -i FILE -vf scale=256:-1 picture.gif', from the package ffmpeg"
#define HEIF_CONVERT	"'heif-convert FILE picture.jpg', from the package libheif-examples"
#define AVIFDEC		"'avifdec FILE picture.png', from the package libavif-bin"
#define DJXL		"'djxl FILE picture.png', from the package libjxl-tools"
#define PDFTOPPM	"'pdftoppm -singlefile -png FILE picture', from the package poppler-utils"

struct mark {
	int offset;
	const char *bytes;
	size_t size;
};

#define AT(offset, bytes) { offset, bytes, sizeof(bytes) - 1 }

static const struct {
	struct mark mark;
	void (*decode)(struct decoder *decoder);
	size_t size_limit;
} ours[] = {
	{ AT(0, "\x89PNG"), decode_png, MAX_IMAGE_FILE_SIZE },
	{ AT(0, "\xff\xd8\xff"), decode_jpeg, MAX_IMAGE_FILE_SIZE },
	{ AT(0, "GIF8"), decode_gif, MAX_FILM_SIZE },
	{ AT(8, "WEBP"), decode_webp, MAX_FILM_SIZE },
	{ AT(0, "BM"), decode_bmp, MAX_IMAGE_FILE_SIZE },
	{ AT(0, "P1"), decode_pnm, MAX_IMAGE_FILE_SIZE },
	{ AT(0, "P2"), decode_pnm, MAX_IMAGE_FILE_SIZE },
	{ AT(0, "P3"), decode_pnm, MAX_IMAGE_FILE_SIZE },
	{ AT(0, "P4"), decode_pnm, MAX_IMAGE_FILE_SIZE },
	{ AT(0, "P5"), decode_pnm, MAX_IMAGE_FILE_SIZE },
	{ AT(0, "P6"), decode_pnm, MAX_IMAGE_FILE_SIZE },
	{ AT(0, "P7"), decode_pnm, MAX_IMAGE_FILE_SIZE },
	{ AT(IN_TEXT, "<svg"), decode_svg, MAX_SOURCE_SIZE },
	{ AT(IN_TEXT, ":svg"), decode_svg, MAX_SOURCE_SIZE },
	/* In UTF-16 of either byte order. */
	{ AT(IN_TEXT, "<\0s\0v\0g"), decode_svg, MAX_SOURCE_SIZE },
	{ AT(IN_TEXT, "#define"), decode_xbm, MAX_SOURCE_SIZE },
};

static const struct {
	struct mark mark;
	const char *name;
	const char *converter;
} others[] = {
	{ AT(0, "\0\0\1\0"), "ICO", IMAGEMAGICK },
	{ AT(0, "II*\0"), "TIFF", IMAGEMAGICK },
	{ AT(0, "MM\0*"), "TIFF", IMAGEMAGICK },
	{ AT(0, "II+\0"), "TIFF", IMAGEMAGICK },
	{ AT(0, "MM\0+"), "TIFF", IMAGEMAGICK },
	{ AT(4, "ftypavi"), "AVIF", AVIFDEC },
	{ AT(4, "ftyphe"), "HEIC", HEIF_CONVERT },
	{ AT(4, "ftypmif1"), "HEIF (HEIC or AVIF)", HEIF_CONVERT },
	{ AT(4, "ftypmsf1"), "HEIF (HEIC or AVIF)", HEIF_CONVERT },
	{ AT(4, "ftyp"), "MP4 or QuickTime", FFMPEG },
	{ AT(0, "\x1a\x45\xdf\xa3"), "Matroska or WebM", FFMPEG },
	{ AT(8, "AVI "), "AVI", FFMPEG },
	{ AT(0, "qoif"), "QOI", "'qoiconv FILE picture.png', from the package qoi" },
	{ AT(0, "\xff\x0a"), "JPEG XL", DJXL },
	{ AT(4, "JXL "), "JPEG XL", DJXL },
	{ AT(4, "jP  "), "JPEG 2000", IMAGEMAGICK },
	{ AT(0, "\xff\x4f\xff\x51"), "JPEG 2000", IMAGEMAGICK },
	{ AT(0, "%PDF"), "PDF", PDFTOPPM },
	{ AT(0, "8BPS"), "Photoshop", IMAGEMAGICK },
	{ AT(0, "gimp xcf"), "XCF", IMAGEMAGICK },
	{ AT(0, "/* XPM */"), "XPM", IMAGEMAGICK },
	{ AT(0, "\x0a\x05\x01"), "PCX", IMAGEMAGICK },
};

static bool has_mark(const struct blob *file, const struct mark *mark)
{
	if (mark->offset == IN_TEXT)
		return memmem(file->data, MIN(file->size, SEARCHED_SIZE), mark->bytes, mark->size);
	return file->size >= mark->offset + mark->size &&
	       !memcmp(file->data + mark->offset, mark->bytes, mark->size);
}

static void refuse_other_formats(const struct decoder *decoder)
{
	for (size_t i = 0; i < ARRAY_SIZE(others); i++)
		if (has_mark(&decoder->file, &others[i].mark))
			fail(EXIT_BAD_INPUT, "%s is in the %s format: convert it with %s",
			     decoder->name, others[i].name, others[i].converter);
}

void decode_image(struct decoder *decoder)
{
	/* This is what an SVGZ file is. */
	gunzip_if_packed(&decoder->file, decoder->name, MAX_SOURCE_SIZE);
	refuse_other_formats(decoder);

	decoder->loops = 1;
	for (size_t i = 0; i < ARRAY_SIZE(ours); i++) {
		if (!has_mark(&decoder->file, &ours[i].mark))
			continue;
		if (decoder->file.size > ours[i].size_limit)
			fail_oversized(decoder->name, ours[i].size_limit);
		ours[i].decode(decoder);
		if (decoder->unended)
			warning("%s has no end marker, so it may have been cut short",
				decoder->name);
		return;
	}
	fail(EXIT_BAD_INPUT, "%s is %s", decoder->name, !decoder->file.size ? "empty" :
	     "not a PNG, JPEG, GIF, WebP, SVG, BMP, PNM or XBM file; if it is a picture, try "
	     IMAGEMAGICK);
}
