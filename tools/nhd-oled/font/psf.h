/* SPDX-License-Identifier: GPL-2.0-only */
/* The Linux console's font files. Numbers in them are little-endian. */
#ifndef FONT_PSF_H
#define FONT_PSF_H

#include <stdint.h>

#define PSF2_MAGIC		0x864ab572
#define PSF2_HAS_TABLE		0x01
#define PSF2_START_SEQUENCE	0xfe
#define PSF2_END_ENTRY		0xff

struct psf2_header {
	uint32_t magic;
	uint32_t version;
	uint32_t header_size;
	uint32_t flags;
	uint32_t count;
	uint32_t glyph_size;
	uint32_t height;
	uint32_t width;
};

#endif
