// SPDX-License-Identifier: GPL-2.0-only
/* PBM, PGM, PPM and PAM. */

#include <netpbm/pam.h>
#include <stdlib.h>
#include <string.h>

#include "image/decoder.h"
#include "util/library.h"

/* The library holds a row at up to 40 bytes a pixel. */
#define MAX_WIDTH 65535

#define NETPBM_FUNCTIONS(F)						\
	F(pm_freerow) F(pm_setusererrormsgfn) F(pnm_allocpamrow)	\
	F(pnm_readpaminit) F(pnm_readpamrow)

DEFINE_LIBRARY(netpbm, "libnetpbm.so.11", "libnetpbm11, or libnetpbm11t64 on a 32-bit system",
	       NETPBM_FUNCTIONS);

/* The library passes nothing to its error handler. */
static struct {
	const struct decoder *decoder;
	FILE *stream;
} current;

static void on_error(const char *message)
{
	fail_if_out_of_memory();
	if (feof(current.stream))
		decoder_truncated(current.decoder);
	decoder_damaged(current.decoder, message);
}

static void convert_row(const struct pam *header, const tuple *row, uint8_t *pixel)
{
	bool grey = header->depth < 3, has_alpha = header->depth % 2 == 0;

	for (int x = 0; x < header->width; x++, pixel += RGBA) {
		for (int channel = 0; channel < RGBA; channel++) {
			sample value = header->maxval;

			if (channel < 3)
				value = row[x][grey ? 0 : channel];
			else if (has_alpha)
				value = row[x][header->depth - 1];
			pixel[channel] = (value * 0xff + header->maxval / 2) / header->maxval;
		}
	}
}

void decode_pnm(struct decoder *decoder)
{
	struct blob *file = &decoder->file;
	bool plain = file->data[1] <= '3';
	struct picture picture;
	struct pam header = { };
	tuple *row;

	library_require(&netpbm_library, "a PNM picture");
	/* The library wants white space after the last number, which files often lack. */
	file->data = or_exit(realloc(file->data, file->size + 1));
	file->data[file->size] = '\n';
	current.decoder = decoder;
	current.stream = or_exit(fmemopen(file->data, file->size + plain, "r"));
	netpbm.pm_setusererrormsgfn(on_error);
	netpbm.pnm_readpaminit(current.stream, &header, PAM_STRUCT_SIZE(tuple_type));

	picture = decoder_new_picture(decoder, header.width, header.height);
	if (header.width > MAX_WIDTH)
		fail(EXIT_BAD_INPUT, "%s is too wide at %d pixels: the limit is %d", decoder->name,
		     header.width, MAX_WIDTH);
	if (header.depth > RGBA || starts_with(header.tuple_type, "CMYK"))
		decoder_damaged(decoder, "it is neither grey nor RGB");

	row = netpbm.pnm_allocpamrow(&header);
	for (int y = 0; y < picture.height; y++) {
		netpbm.pnm_readpamrow(&header, row);
		convert_row(&header, row, picture.rgba + (size_t)y * picture.width * RGBA);
	}
	netpbm.pm_freerow(row);
	fclose(current.stream);
	decoder_finish(decoder, &picture);
}
