/* SPDX-License-Identifier: GPL-2.0-only WITH Linux-syscall-note */
/*
 * /dev/multifontN: the font ROM on Newhaven's Multi-Font modules.
 *
 * read() gives the ROM's bytes, and the file offset is the ROM address. The ioctls know where
 * each glyph lies and give all of them in one format. Reserved fields must be zero (EINVAL).
 */
#ifndef _UAPI_MULTIFONT_H
#define _UAPI_MULTIFONT_H

#include <linux/ioctl.h>
#include <linux/types.h>

/* What a font's codes mean. */
#define MULTIFONT_CHARSET_UNICODE	1	/* a code point; the ASCII fonts too */
#define MULTIFONT_CHARSET_EUC_CN	2	/* first byte << 8 | second byte */
#define MULTIFONT_CHARSET_EUC_KR	3	/* likewise */
#define MULTIFONT_CHARSET_EUC_JP	4	/* likewise */
#define MULTIFONT_CHARSET_ISO8859	5	/* part of ISO 8859 << 8 | byte from 0x80 */
#define MULTIFONT_CHARSET_LCM		6	/* Newhaven's set number << 8 | byte */

#define MULTIFONT_FONT_PROPORTIONAL	0x1	/* each glyph has its own width */
#define MULTIFONT_FONT_INFERRED		0x2	/* the layout is unconfirmed on a real ROM */

#define MULTIFONT_MAX_WIDTH		16
#define MULTIFONT_MAX_HEIGHT		16
#define MULTIFONT_MAX_GLYPHS		1024	/* in one call */

/**
 * struct multifont_font - argument of MULTIFONT_GET_FONT
 * @id: in: the font's number in the datasheet, counted from 1; ENOENT past the last
 * @charset: MULTIFONT_CHARSET_*
 * @flags: MULTIFONT_FONT_*
 * @width: of a character cell in pixels; the greatest, if the font is proportional
 * @height: of a character cell in pixels
 * @address: of the first slot in the ROM
 * @slots: how many codes the font has; the ROM leaves some of them blank
 * @slot_size: bytes of ROM for each
 * @name: terminated
 * @reserved: zero
 */
struct multifont_font {
	__u32 id;
	__u32 charset;
	__u32 flags;
	__u32 width;
	__u32 height;
	__u32 address;
	__u32 slots;
	__u32 slot_size;
	char name[32];
	__u32 reserved[4];
};

/**
 * struct multifont_glyph - one request and its answer
 * @font: in: a font's id
 * @code: in: a code in that font's character set
 * @error: 0, or ENOENT if the font lacks the code; size and bitmap are then zero
 * @width: pixels to the next glyph, from 1 to MULTIFONT_MAX_WIDTH
 * @height: the font's height
 * @rows: the top row first; bit 15 is the leftmost pixel; zero outside the width and height
 * @reserved: zero
 */
struct multifont_glyph {
	__u32 font;
	__u32 code;
	__u32 error;
	__u16 width;
	__u16 height;
	__u16 rows[MULTIFONT_MAX_HEIGHT];
	__u32 reserved[2];
};

/**
 * struct multifont_glyphs - argument of MULTIFONT_GET_GLYPHS
 * @glyphs: address of an array of &struct multifont_glyph
 * @count: its length; E2BIG above MULTIFONT_MAX_GLYPHS
 * @reserved: zero
 *
 * If some codes are lacking, the call answers every request and then fails with ENOENT. An
 * unknown font is EINVAL. After any error but ENOENT, some requests may be unanswered.
 */
struct multifont_glyphs {
	__aligned_u64 glyphs;
	__u32 count;
	__u32 reserved;
};

#define MULTIFONT_IOCTL_TYPE	0xBF
#define MULTIFONT_GET_FONT	_IOWR(MULTIFONT_IOCTL_TYPE, 0x40, struct multifont_font)
#define MULTIFONT_GET_GLYPHS	_IOW(MULTIFONT_IOCTL_TYPE, 0x41, struct multifont_glyphs)

#endif
