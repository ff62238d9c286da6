// SPDX-License-Identifier: GPL-2.0-only
/* The expected bytes were worked out on paper from the formats in the datasheets. */

#include <kunit/test.h>

#include "../../../../drivers/picture/convert.h"

#define WIDTH	64
#define HEIGHT	8

static const u32 swatches[NHD_PIXEL_GROUP] = {
	0xffffffff, 0xff000000, 0x00ff0000, 0x0000ff00,
	0x000000ff, 0x004f4f4f, 0x00000050, 0x00808080
};

static const struct packing {
	const char *name;
	enum nhd_format format;
	bool invert;
	u8 bytes[24];
} packings[] = {
	{ "mono", NHD_MONO, false, { 0xdd } },
	{ "mono inverted", NHD_MONO, true, { 0x22 } },
	{ "grey", NHD_GREY, false, { 0xf0, 0x49, 0x44, 0x28 } },
	{ "doubled", NHD_GREY_DOUBLED, false, { 0xff, 0x00, 0x44, 0x99, 0x44, 0x44, 0x22, 0x88 } },
	{ "rgb565", NHD_RGB565, false, { 0xff, 0xff, 0x00, 0x00, 0xf8, 0x00, 0x07, 0xe0,
					 0x00, 0x1f, 0x4a, 0x69, 0x00, 0x0a, 0x84, 0x10 } },
	{ "rgb666 inverted", NHD_RGB666, true, { 0, 0, 0, 63, 63, 63, 0, 63, 63, 63, 0, 63,
						 63, 63, 0, 44, 44, 44, 63, 63, 43, 31, 31, 31 } },
};

KUNIT_ARRAY_PARAM_DESC(packing, packings, name);

static void packs_each_format(struct kunit *test)
{
	const struct packing *packing = test->param_value;
	struct nhd_layout layout = nhd_make_layout(packing->format, WIDTH, 1, 1, 2);
	struct nhd_look look = { .threshold = 0x50, .invert = packing->invert };
	u8 scratch[sizeof(swatches)], out[24] = { };

	nhd_convert_row(&layout, &look, &(struct nhd_source){ (const u8 *)swatches }, 0, 0,
			NHD_PIXEL_GROUP, scratch, out);
	KUNIT_EXPECT_MEMEQ(test, out, packing->bytes, sizeof(out));
}

static const struct placing {
	const char *name;
	struct nhd_look look;
	int x, y;
} placings[] = {
	{ "upright", { 0 }, 1, 2 },
	{ "90", { 90 }, WIDTH - 3, 1 },
	{ "180", { 180 }, WIDTH - 2, HEIGHT - 3 },
	{ "270", { 270 }, 2, HEIGHT - 2 },
	{ "shifted", { 0, -1, 1 }, 0, 3 },
	{ "90 and shifted", { 90, 1, -1 }, WIDTH - 2, 0 },
};

KUNIT_ARRAY_PARAM_DESC(placing, placings, name);

/* The picture is exactly as large as it claims, so KASAN sees any read beyond it. */
static void places_a_pixel_and_its_damage(struct kunit *test)
{
	const struct placing *placing = test->param_value;
	struct nhd_layout layout = nhd_make_layout(NHD_GREY_DOUBLED, WIDTH, HEIGHT, HEIGHT, 2);
	unsigned int across = placing->look.rotation % 180 ? HEIGHT : WIDTH;
	u16 *picture = kunit_kcalloc(test, WIDTH * HEIGHT, sizeof(u16), GFP_KERNEL);
	struct nhd_source source = { (u8 *)picture, across * sizeof(u16), NHD_PIXEL_RGB565 };
	struct nhd_area area =
		nhd_glass_area(&layout, &placing->look, (struct nhd_area){ 1, 2, 2, 3 });
	int group = round_down(placing->x, NHD_PIXEL_GROUP);
	u8 scratch[WIDTH * sizeof(u32)], row[WIDTH];

	KUNIT_ASSERT_NOT_NULL(test, picture);
	picture[2 * across + 1] = 0xffff;
	for (int y = 0; y < HEIGHT; y++) {
		nhd_convert_row(&layout, &placing->look, &source, y, 0, WIDTH, scratch, row);
		for (int x = 0; x < WIDTH; x++)
			KUNIT_ASSERT_EQ_MSG(test, row[x],
					    x == placing->x && y == placing->y ? 255 : 0,
					    "at %d, %d", x, y);
	}
	KUNIT_EXPECT_EQ(test, area.x1, group);
	KUNIT_EXPECT_EQ(test, area.x2, group + NHD_PIXEL_GROUP);
	KUNIT_EXPECT_EQ(test, area.y1, placing->y);
	KUNIT_EXPECT_EQ(test, area.y2, placing->y + 1);
}

static void dithering_keeps_the_mean_of_every_grey(struct kunit *test)
{
	struct nhd_layout mono = nhd_make_layout(NHD_MONO, WIDTH, HEIGHT, HEIGHT, 1);
	struct nhd_layout grey = nhd_make_layout(NHD_GREY, WIDTH, HEIGHT, HEIGHT, 2);
	u32 flat[NHD_PIXEL_GROUP];
	struct nhd_source source = { (u8 *)flat };
	struct nhd_look look = { .dither = true };
	u8 scratch[sizeof(flat)], out[4];

	for (int value = 0; value < 256; value++) {
		int lit = 0, levels = 0;

		memset32(flat, value * 0x010101, NHD_PIXEL_GROUP);
		for (int y = 0; y < HEIGHT; y++) {
			nhd_convert_row(&mono, &look, &source, y, 0, NHD_PIXEL_GROUP, scratch, out);
			lit += hweight8(out[0]);
			nhd_convert_row(&grey, &look, &source, y, 0, NHD_PIXEL_GROUP, scratch, out);
			for (int i = 0; i < ARRAY_SIZE(out); i++)
				levels += (out[i] >> 4) + (out[i] & 15);
		}
		KUNIT_EXPECT_LT_MSG(test, abs(lit * 255 - value * 64), 255, "mono %d", value);
		KUNIT_EXPECT_LT_MSG(test, abs(levels * 255 - value * 64 * 15), 255, "grey %d",
				    value);
	}
}

static struct kunit_case convert_cases[] = {
	KUNIT_CASE_PARAM(packs_each_format, packing_gen_params),
	KUNIT_CASE_PARAM(places_a_pixel_and_its_damage, placing_gen_params),
	KUNIT_CASE(dithering_keeps_the_mean_of_every_grey),
	{ }
};

static struct kunit_suite convert_suite = { .name = "nhd-convert", .test_cases = convert_cases };
kunit_test_suite(convert_suite);

MODULE_DESCRIPTION("Tests of nhd-oled's pure stages");
MODULE_LICENSE("GPL");
