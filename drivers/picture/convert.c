// SPDX-License-Identifier: GPL-2.0-only
/*
 * A row is first fetched as XRGB8888 in glass order, which needs no copy in the usual case, and
 * then packed. The mono and grey packers take two pixels a step in ordinary 64-bit arithmetic.
 */

#include <linux/compiler.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "convert.h"

#define NHD_XRGB_BYTES		4
#define NHD_BOTH_PIXELS(value)	((u64)(value) * 0x100000001ULL)
#define NHD_EACH_BYTE(value)	((u64)(value) * 0x0101010101010101ULL)

/* BT.601 weights, out of 256. */
#define NHD_LUMA_RED		77
#define NHD_LUMA_GREEN		150
#define NHD_LUMA_BLUE		29

struct nhd_area nhd_glass_area(const struct nhd_layout *layout, const struct nhd_look *look,
			       struct nhd_area area)
{
	int width = layout->width, height = layout->height;
	struct nhd_area glass = area;

	if (look->rotation == 90)
		glass = (struct nhd_area){ width - area.y2, area.x1, width - area.y1, area.x2 };
	else if (look->rotation == 180)
		glass = (struct nhd_area){ width - area.x2, height - area.y2,
					   width - area.x1, height - area.y1 };
	else if (look->rotation == 270)
		glass = (struct nhd_area){ area.y1, height - area.x2, area.y2, height - area.x1 };

	glass.x1 = clamp(glass.x1 + look->shift_x, 0, width) & -NHD_PIXEL_GROUP;
	glass.x2 = (clamp(glass.x2 + look->shift_x, 0, width) + NHD_PIXEL_GROUP - 1) &
		   -NHD_PIXEL_GROUP;
	glass.y1 = clamp(glass.y1 + look->shift_y, 0, height);
	glass.y2 = clamp(glass.y2 + look->shift_y, 0, height);
	return glass;
}

/* A pixel of the source, and the way to the next. */
struct nhd_walk {
	long x, y;
	long dx, dy;
};

/* Starts at the source of the unshifted glass pixel (x, y), and goes along its row. */
static struct nhd_walk nhd_locate(const struct nhd_layout *layout, const struct nhd_look *look,
				  long left, long x, long y)
{
	long from_right = (long)layout->width - 1 - x, from_bottom = (long)layout->height - 1 - y;

	switch (look->rotation) {
	case 90:
		return (struct nhd_walk){ left + y, from_right, 0, -1 };
	case 180:
		return (struct nhd_walk){ left + from_right, from_bottom, -1, 0 };
	case 270:
		return (struct nhd_walk){ left + from_bottom, x, 0, 1 };
	default:
		return (struct nhd_walk){ left + x, y, 1, 0 };
	}
}

/* Repeats each channel's top bits, so that white stays white. */
static u32 nhd_expand_rgb565(u32 pixel)
{
	u32 red_blue = (pixel & 0xf800) << 8 | (pixel & 0x001f) << 3, green = (pixel & 0x07e0) << 5;

	return red_blue | (red_blue >> 5 & 0x070007) | green | (green >> 6 & 0x000300);
}

static inline void nhd_gather_as(enum nhd_pixel format, const struct nhd_source *source,
				 struct nhd_walk walk, long count, u8 *out)
{
	long row_step = walk.dy * source->pitch;
	long row = walk.y * source->pitch;
	const u8 *in = source->pixels;

	for (long x = walk.x; count--; x += walk.dx, row += row_step, out += NHD_XRGB_BYTES) {
		u32 pixel;

		if (format == NHD_PIXEL_XRGB8888)
			pixel = get_unaligned_le32(in + row + x * NHD_XRGB_BYTES);
		else if (format == NHD_PIXEL_RGB565)
			pixel = nhd_expand_rgb565(get_unaligned_le16(in + row + x * 2));
		else if (format == NHD_PIXEL_GREY)
			pixel = in[row + x] * 0x010101;
		else
			pixel = in[row + (x >> 3)] & 0x80 >> (x & 7) ? 0xffffff : 0;
		put_unaligned_le32(pixel, out);
	}
}

/* Each format gets a loop of its own. */
static void nhd_gather(const struct nhd_source *source, struct nhd_walk walk, long count,
		       u8 *out)
{
	switch (source->format) {
	case NHD_PIXEL_XRGB8888:
		nhd_gather_as(NHD_PIXEL_XRGB8888, source, walk, count, out);
		break;
	case NHD_PIXEL_RGB565:
		nhd_gather_as(NHD_PIXEL_RGB565, source, walk, count, out);
		break;
	case NHD_PIXEL_GREY:
		nhd_gather_as(NHD_PIXEL_GREY, source, walk, count, out);
		break;
	case NHD_PIXEL_MONO:
		nhd_gather_as(NHD_PIXEL_MONO, source, walk, count, out);
		break;
	}
}

static const u8 *nhd_fetch_row(const struct nhd_layout *layout, const struct nhd_look *look,
			       const struct nhd_source *source, int y, int x1, int x2, u8 *scratch)
{
	int first = max(x1, look->shift_x), end = min(x2, (int)layout->width + look->shift_x);
	bool outside = y < look->shift_y || y - look->shift_y >= (int)layout->height;
	bool whole = first == x1 && end == x2;
	struct nhd_walk walk;

	if (outside || !whole)
		memset(scratch, 0, (size_t)(x2 - x1) * NHD_XRGB_BYTES);
	if (outside)
		return scratch;

	walk = nhd_locate(layout, look, source->left, first - look->shift_x, y - look->shift_y);
	if (whole && source->format == NHD_PIXEL_XRGB8888 && !look->rotation)
		return source->pixels + walk.y * source->pitch + walk.x * NHD_XRGB_BYTES;
	nhd_gather(source, walk, end - first, scratch + (long)(first - x1) * NHD_XRGB_BYTES);
	return scratch;
}

/* Leaves each pixel's luma in the top byte of its half. No partial sum carries into another. */
static u64 nhd_luma_pair(u64 pair, u64 green_weight)
{
	return (pair & NHD_BOTH_PIXELS(0xff00ff)) * (NHD_LUMA_BLUE << 16 | NHD_LUMA_RED) +
	       (pair & NHD_BOTH_PIXELS(0x00ff00)) * green_weight;
}

static unsigned int nhd_luma(const u8 *pixel)
{
	return (u32)nhd_luma_pair(get_unaligned_le32(pixel), NHD_LUMA_GREEN << 8) >> 24;
}

/* A Bayer matrix, scaled to lie strictly between 0 and 255. */
static unsigned int nhd_dither_offset(unsigned int x, unsigned int y)
{
	static const u8 spread[8] = { 0, 16, 4, 20, 1, 17, 5, 21 };

	return 4 * (2 * spread[(x ^ y) % 8] + spread[y % 8]) + 2;
}

/* Most of an OLED's pixels are. */
static inline bool nhd_group_is_black(const u8 *in)
{
	u64 any = get_unaligned_le64(in) | get_unaligned_le64(in + 8) |
		  get_unaligned_le64(in + 16) | get_unaligned_le64(in + 24);

	return !(any & NHD_BOTH_PIXELS(0xffffff));
}

/* Lights by the brightest channel, not by luma, so that dark blue text can be read. */
static void nhd_pack_mono(const u8 *in, int count, u8 threshold, u8 *out)
{
	/* Adding this to a channel carries out of it if it has reached the threshold. */
	u64 bias = (256 - threshold) * NHD_BOTH_PIXELS(0x10001);
	int x;

	/* Many rows are empty. Looking for black after the first light would slow busy ones. */
	for (x = 0; x < count && nhd_group_is_black(in); x += 8, in += 8L * NHD_XRGB_BYTES)
		*out++ = 0;
	for (; x < count; x += 8, in += 8L * NHD_XRGB_BYTES) {
		u64 lit = 0;

#pragma GCC unroll 4
		for (int i = 0; i < 8; i += 2) {
			u64 pair = get_unaligned_le64(in + (long)i * NHD_XRGB_BYTES);
			u64 carries = ((pair & NHD_BOTH_PIXELS(0xff00ff)) + bias) |
				      ((pair >> 8 & NHD_BOTH_PIXELS(0xff)) + bias);

			lit |= (carries & NHD_BOTH_PIXELS(0x1000100)) >> (8 - i);
		}
		lit |= lit >> 16;
		*out++ = (lit & 0x55) | (lit >> 31 & 0xaa);
	}
}

static void nhd_pack_mono_dithered(const u8 *in, int count, int y, u8 *out)
{
	memset(out, 0, count / 8);
	for (int x = 0; x < count; x++, in += NHD_XRGB_BYTES)
		out[x / 8] |= (nhd_luma(in) >= nhd_dither_offset(x, y)) << x % 8;
}

/* The greater of each two bytes, all of which are below 128. */
static u64 nhd_greater_bytes(u64 a, u64 b)
{
	u64 a_wins = ((a | NHD_EACH_BYTE(0x80)) - b) & NHD_EACH_BYTE(0x80);

	return b ^ ((a ^ b) & (a_wins - (a_wins >> 7)));
}

/*
 * Blue has so little luma that text in it would be dark. So a level is no less than half the blue,
 * up to level 4, which is that of pure red. Even pixels are gathered in the low half of a word.
 */
static void nhd_pack_colours_as_grey(const u8 *in, const u8 *end, u8 *out)
{
	u64 green_weight = NHD_LUMA_GREEN << 8;

	/* GCC would turn a multiplication by this constant into four instructions. */
	OPTIMIZER_HIDE_VAR(green_weight);
	for (; in < end; in += 8L * NHD_XRGB_BYTES, out += 4) {
		u64 levels = 0, blues = 0, strong;

#pragma GCC unroll 4
		for (int i = 0; i < 4; i++) {
			u64 pair = get_unaligned_le64(in + 2L * i * NHD_XRGB_BYTES);
			u64 luma = nhd_luma_pair(pair, green_weight);

			levels |= (luma & NHD_BOTH_PIXELS(0xf0000000)) >> (28 - 8 * i);
			blues |= (pair & NHD_BOTH_PIXELS(0xe0)) << 8 * i;
		}
		strong = blues & NHD_EACH_BYTE(0x80);
		levels = nhd_greater_bytes(levels, (blues & ~(strong - (strong >> 2))) >> 5);
		put_unaligned_le32(levels << 4 | levels >> 32, out);
	}
}

/* Most pictures for these panels are grey already, and then any one channel is the luma. */
static void nhd_pack_grey(const u8 *in, int count, u8 *out)
{
	const u8 *end = in + (long)count * NHD_XRGB_BYTES;

	for (; in < end; in += 8L * NHD_XRGB_BYTES, out += 4) {
		u64 levels = 0, tints = 0;

		if (nhd_group_is_black(in)) {
			put_unaligned_le32(0, out);
			continue;
		}
		/* GCC would start on the pixels before that test. */
		OPTIMIZER_HIDE_VAR(in);
#pragma GCC unroll 4
		for (int i = 0; i < 4; i++) {
			u64 pair = get_unaligned_le64(in + 2L * i * NHD_XRGB_BYTES);

			tints |= pair ^ pair >> 8;
			levels |= (pair & NHD_BOTH_PIXELS(0xf0)) << 8 * i;
		}
		/* Channels that agree in their top four bits have a luma that does too. */
		if (tints & NHD_BOTH_PIXELS(0xf0f0))
			break;
		put_unaligned_le32(levels | levels >> 36, out);
	}
	nhd_pack_colours_as_grey(in, end, out);
}

static unsigned int nhd_dithered_level(const u8 *pixel, int x, int y)
{
	return (nhd_luma(pixel) * 15 + nhd_dither_offset(x, y)) / 255;
}

static void nhd_pack_grey_dithered(const u8 *in, int count, int y, u8 *out)
{
	for (int x = 0; x < count; x += 2, in += 2L * NHD_XRGB_BYTES)
		*out++ = nhd_dithered_level(in, x, y) << 4 |
			 nhd_dithered_level(in + NHD_XRGB_BYTES, x + 1, y);
}

/* In place, from the end. */
static void nhd_double_nibbles(u8 *row, int count)
{
	for (int x = count - 1; x >= 0; x--)
		row[x] = (x % 2 ? row[x / 2] & 0x0f : row[x / 2] >> 4) * 0x11;
}

/* Green is split between the two bytes, and the one with red goes first. */
static void nhd_pack_rgb565(const u8 *in, int count, u8 *out)
{
	memset(out, 0, 2L * count);
	for (int x = 0; x < count; x += 8, in += 8L * NHD_XRGB_BYTES, out += 16) {
		if (nhd_group_is_black(in))
			continue;
#pragma GCC unroll 4
		for (long i = 0; i < 4; i++) {
			u64 pair = get_unaligned_le64(in + 2 * i * NHD_XRGB_BYTES);

			pair = (pair >> 16 & NHD_BOTH_PIXELS(0x00f8)) |
			       (pair >> 13 & NHD_BOTH_PIXELS(0x0007)) |
			       (pair << 3 & NHD_BOTH_PIXELS(0xe000)) |
			       (pair << 5 & NHD_BOTH_PIXELS(0x1f00));
			put_unaligned_le32(pair | pair >> 16, out + 4 * i);
		}
	}
}

static void nhd_pack_rgb666(const u8 *in, int count, u8 *out)
{
	for (int x = 0; x < count; x++, in += NHD_XRGB_BYTES) {
		*out++ = in[2] >> 2;
		*out++ = in[1] >> 2;
		*out++ = in[0] >> 2;
	}
}

static void nhd_invert_row(enum nhd_format format, u8 *row, int count)
{
	unsigned int length = count * nhd_format_bits(format) / 8;
	u8 bits = format == NHD_RGB666 ? 0x3f : 0xff;

	for (unsigned int i = 0; i < length; i++)
		row[i] ^= bits;
}

void nhd_convert_row(const struct nhd_layout *layout, const struct nhd_look *look,
		     const struct nhd_source *source, int y, int x1, int x2, u8 *scratch, u8 *out)
{
	const u8 *in = nhd_fetch_row(layout, look, source, y, x1, x2, scratch);
	int count = x2 - x1;

	/* The dither repeats every pixel group, so it can count from x1. */
	switch (layout->format) {
	case NHD_MONO:
		if (look->dither)
			nhd_pack_mono_dithered(in, count, y, out);
		else
			nhd_pack_mono(in, count, look->threshold, out);
		break;
	case NHD_GREY:
	case NHD_GREY_DOUBLED:
		if (look->dither)
			nhd_pack_grey_dithered(in, count, y, out);
		else
			nhd_pack_grey(in, count, out);
		if (layout->format == NHD_GREY_DOUBLED)
			nhd_double_nibbles(out, count);
		break;
	case NHD_RGB565:
		nhd_pack_rgb565(in, count, out);
		break;
	case NHD_RGB666:
		nhd_pack_rgb666(in, count, out);
		break;
	}
	if (look->invert)
		nhd_invert_row(layout->format, out, count);
}
