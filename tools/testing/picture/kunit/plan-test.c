// SPDX-License-Identifier: GPL-2.0-only
/* Comparing, planning and scrolling, against a RAM that receives only the planned windows. */

#include <kunit/test.h>
#include <linux/prandom.h>

#include "../../../../drivers/picture/pipeline.h"

#define STEPS 36

static const struct chip {
	const char *name;
	enum nhd_format format;
	unsigned int width, height, ram_rows, cell_width;
	struct nhd_protocol protocol;
} chips[] = {
	{ "ssd1305", NHD_MONO, 128, 32, 64, 1, { } },
	{ "ssd1325", NHD_GREY, 128, 64, 80, 2, { .closing_command = true } },
	{ "ssd1322", NHD_GREY, 256, 64, 128, 4, { .data_parameters = true } },
	{ "ssd1351", NHD_RGB565, 128, 96, 128, 1, { .data_parameters = true } },
	{ "ssd1351 rgb666", NHD_RGB666, 128, 128, 128, 1, { .data_parameters = true } },
};

KUNIT_ARRAY_PARAM_DESC(chip, chips, name);

/* 4-wire SPI, 3-wire SPI, I2C and parallel. */
static const struct nhd_bus_cost buses[] = {
	{ 2000, 10000 }, { 900, 0 }, { 22500, 60000 }, { 300, 300 },
};

struct rig {
	struct kunit *test;
	struct nhd_pipeline *pipeline;
	struct nhd_layout layout;
	struct nhd_prices prices;
	struct nhd_window held;
	struct rnd_state random;
	u8 *ram;
	u32 cost;
};

static void make_rig(struct kunit *test, const struct chip *chip, const struct nhd_bus_cost *bus,
		     struct rig *rig)
{
	void *memory;

	*rig = (struct rig){ .test = test };
	rig->layout = nhd_make_layout(chip->format, chip->width, chip->height, chip->ram_rows,
				      chip->cell_width);
	rig->prices = nhd_prices_for(&rig->layout, bus, &chip->protocol);
	memory = kunit_kzalloc(test, nhd_pipeline_size(&rig->layout), GFP_KERNEL);
	rig->ram = kunit_kzalloc(test, chip->ram_rows * rig->layout.row_bytes, GFP_KERNEL);
	KUNIT_ASSERT_TRUE(test, memory && rig->ram);
	rig->pipeline = nhd_pipeline_init(memory, &rig->layout);
	rig->pipeline->planner.prices = rig->prices;
	prandom_seed_state(&rig->random, bus->byte_ns);
}

static u32 below(struct rig *rig, u32 limit)
{
	return prandom_u32_state(&rig->random) % limit;
}

static void scribble(struct rig *rig, struct nhd_area area)
{
	u32 pixels[256];
	struct nhd_look look = { .threshold = 200 };
	struct nhd_source source = { (u8 *)pixels };
	int end = area.y2;

	for (; area.y1 < end; area.y1++) {
		area.y2 = area.y1 + 1;
		prandom_bytes_state(&rig->random, pixels + area.x1,
				    (area.x2 - area.x1) * sizeof(u32));
		nhd_frame_draw(&rig->layout, &rig->pipeline->frame, &look, &source, area);
	}
}

static void edit(struct rig *rig)
{
	for (int boxes = 1 + below(rig, 9); boxes; boxes--) {
		int x = 8 * below(rig, rig->layout.width / 8 - 2), width = 8 + 8 * below(rig, 3);
		int y = below(rig, rig->layout.height - 6), height = 1 + below(rig, 7);

		scribble(rig, (struct nhd_area){ x, y, x + width, y + height });
	}
}

/* Moves the picture up, or down if @rows is negative, and fills the gap with noise. */
static void scroll(struct rig *rig, int rows)
{
	struct nhd_rows *frame = &rig->pipeline->frame.rows;
	int from = max(rows, 0), to = max(-rows, 0), kept = rig->layout.height - abs(rows);
	size_t pitch = rig->layout.row_bytes;
	int gap = rows > 0 ? kept : 0;

	memmove(frame->bytes + to * pitch, frame->bytes + from * pitch, kept * pitch);
	memmove(frame->hashes + to, frame->hashes + from, kept * sizeof(u32));
	scribble(rig, (struct nhd_area){ 0, gap, rig->layout.width, gap + abs(rows) });
}

/* The slow and obvious way. */
static struct nhd_window box_around_changes(struct rig *rig)
{
	const struct nhd_layout *layout = &rig->layout;
	struct nhd_window box = { U16_MAX, 0, U16_MAX, 0 };

	for (unsigned int y = 0; y < layout->height; y++) {
		unsigned int row = (rig->pipeline->shadow.start_line + y) % layout->ram_rows;
		const u8 *new = rig->pipeline->frame.rows.bytes + y * layout->row_bytes;
		const u8 *old = rig->ram + row * layout->row_bytes;

		if (!memcmp(old, new, layout->row_bytes))
			continue;
		box.y1 = min_t(u16, box.y1, row / layout->cell_rows);
		box.y2 = max_t(u16, box.y2, row / layout->cell_rows + 1);
		for (unsigned int i = 0; i < layout->row_bytes; i++) {
			unsigned long bits = old[i] ^ new[i];
			bool mono = layout->format == NHD_MONO;

			if (!bits)
				continue;
			box.x1 = min_t(u16, box.x1,
				       mono ? 8 * i + __ffs(bits) : i / layout->cell_bytes);
			box.x2 = max_t(u16, box.x2,
				       mono ? 8 * i + fls(bits) : i / layout->cell_bytes + 1);
		}
	}
	return box;
}

static void send_window(struct rig *rig, const struct nhd_window *window)
{
	const struct nhd_layout *layout = &rig->layout;
	struct nhd_window ram = nhd_whole_ram(layout);

	KUNIT_ASSERT_TRUE(rig->test, window->x1 < window->x2 && window->x2 <= ram.x2 &&
			  window->y1 < window->y2 && window->y2 <= ram.y2);
	for (unsigned int y = window->y1 * layout->cell_rows; y < window->y2 * layout->cell_rows;
	     y++) {
		const u8 *from = rig->pipeline->shadow.rows.bytes + y * layout->row_bytes;
		size_t first = window->x1 * layout->cell_bytes,
		       end = window->x2 * layout->cell_bytes;
		u8 *to = rig->ram + y * layout->row_bytes;

		if (layout->format != NHD_MONO)
			memcpy(to + first, from + first, end - first);
		else
			for (unsigned int x = window->x1; x < window->x2; x++)
				to[x / 8] ^= (to[x / 8] ^ from[x / 8]) & BIT(x % 8);
	}
	rig->held = *window;
}

static bool wraps_or_splits(const struct rig *rig, unsigned int line)
{
	return line + rig->layout.height > rig->layout.ram_rows || line % rig->layout.cell_rows;
}

/* Sends one frame, checks the glass and the price, and returns how many cells went. */
static unsigned int advance(struct rig *rig)
{
	const struct nhd_shadow *shadow = &rig->pipeline->shadow;
	struct nhd_window box = box_around_changes(rig);
	u32 box_cost = box.x2 ? nhd_window_cost(&rig->prices, &rig->held, &box) : 0, cost = 0;
	/* What may be staked on later frames: a window's commands, and a return to line 0. */
	u32 stake = nhd_fresh_overhead(&rig->prices) + rig->prices.closing;
	u32 rent = rig->pipeline->rent;
	unsigned int old_line = shadow->start_line, cells = 0;
	const struct nhd_plan *plan = nhd_pipeline_advance(rig->pipeline, &rig->held, false);
	size_t pitch = rig->layout.row_bytes;

	for (const struct nhd_window *window = plan->windows; window < plan->windows + plan->count;
	     window++) {
		cost += nhd_window_cost(&rig->prices, &rig->held, window);
		cells += (window->x2 - window->x1) * (window->y2 - window->y1);
		if (rig->prices.closing && window == plan->windows + plan->count - 1 &&
		    !plan->ends_on_change) {
			size_t last = (window->y2 - 1) * pitch + window->x2 - 1;

			KUNIT_ASSERT_EQ(rig->test, rig->ram[last], shadow->rows.bytes[last]);
		}
		send_window(rig, window);
	}
	if (shadow->start_line != old_line)
		cost += rig->prices.start_line;
	if (wraps_or_splits(rig, old_line) && !wraps_or_splits(rig, shadow->start_line))
		stake += rent + stake + (box_cost + stake) / 4;
	KUNIT_ASSERT_LE(rig->test, cost, box_cost + stake);
	rig->cost += cost;
	for (unsigned int y = 0; y < rig->layout.height; y++) {
		unsigned int row = (shadow->start_line + y) % rig->layout.ram_rows;

		KUNIT_ASSERT_MEMEQ(rig->test, rig->ram + row * pitch,
				   rig->pipeline->frame.rows.bytes + y * pitch, pitch);
	}
	return cells;
}

static void edits_and_scrolls_are_right_and_cheap(struct kunit *test)
{
	for (int bus = 0; bus < ARRAY_SIZE(buses); bus++) {
		struct rig rig;

		make_rig(test, test->param_value, &buses[bus], &rig);
		for (int step = 0; step < STEPS; step++) {
			int rows = 1 + below(&rig, rig.layout.height / 3);

			if (step % 3 == 1)
				scroll(&rig, below(&rig, 3) ? rows : -rows);
			if (step % 6 != 5 && step % 6 != 1)
				edit(&rig);
			advance(&rig);
		}
	}
}

static void a_scroll_sends_only_the_new_rows(struct kunit *test)
{
	struct rig rig;

	make_rig(test, test->param_value, buses, &rig);
	scribble(&rig, (struct nhd_area){ 0, 0, rig.layout.width, rig.layout.height });
	advance(&rig);
	for (int rows = -13; rows <= (int)rig.layout.height / 2; rows += 3) {
		/* The new rows may straddle one more page than they fill. */
		unsigned int lines = DIV_ROUND_UP(abs(rows) + rig.layout.cell_rows - 1,
						  rig.layout.cell_rows);

		scroll(&rig, rows);
		KUNIT_EXPECT_LE_MSG(test, advance(&rig), lines * rig.layout.columns, "by %d", rows);
	}
}

static void more_changes_than_windows_are_all_sent(struct kunit *test)
{
	struct rig rig;

	make_rig(test, &chips[3], &buses[3], &rig);
	for (int y = 0; y < rig.layout.height; y += 3)
		for (int x = y % 2 * 16; x < rig.layout.width; x += 16 + y % 2 * 8)
			scribble(&rig, (struct nhd_area){ x, y, x + 8, y + 1 });
	KUNIT_EXPECT_LT(test, advance(&rig), rig.layout.width * rig.layout.height / 3);
}

static void a_gap_is_bridged_only_if_a_window_costs_more(struct kunit *test)
{
	struct nhd_changes *changes;
	struct nhd_plan *plan;
	struct rig rig;

	/* On this bus a second window in the same row is 3 bytes and 2 messages, or 13 cells. */
	make_rig(test, &chips[1], buses, &rig);
	rig.pipeline->planner.prices.closing = 0;
	changes = &rig.pipeline->changes;
	plan = rig.pipeline->plans;
	changes->bits[5] = BIT_ULL(3) | BIT_ULL(14) | BIT_ULL(63);
	nhd_plan(&rig.pipeline->planner, changes, &rig.held, plan);
	KUNIT_ASSERT_EQ(test, plan->count, 2);
	KUNIT_EXPECT_MEMEQ(test, plan->windows,
			   ((struct nhd_window[]){ { 3, 15, 5, 6 }, { 63, 64, 5, 6 } }),
			   2 * sizeof(*plan->windows));

	/* A little larger than the change, so it is cheaper to fill again than to replace. */
	rig.held = (struct nhd_window){ 62, 64, 4, 7 };
	nhd_plan(&rig.pipeline->planner, changes, &rig.held, plan);
	KUNIT_EXPECT_MEMEQ(test, plan->windows, &rig.held, sizeof(rig.held));
}

static const struct nhd_bus_cost dear_bus = { 800, 60000 };

static void a_window_is_set_ahead_of_typing(struct kunit *test)
{
	unsigned int kept = 0;
	struct rig rig;

	make_rig(test, &chips[2], &dear_bus, &rig);
	for (int x = 0; x < 256; x += 8) {
		struct nhd_window held = rig.held;

		scribble(&rig, (struct nhd_area){ x, 8, x + 8, 16 });
		advance(&rig);
		kept += !memcmp(&held, &rig.held, sizeof(held));
	}
	KUNIT_EXPECT_GE(test, kept, 16);
}

static void busy_frames_return_to_line_0(struct kunit *test)
{
	struct rig rig;

	make_rig(test, test->param_value, &dear_bus, &rig);
	scribble(&rig, (struct nhd_area){ 0, 0, rig.layout.width, rig.layout.height });
	advance(&rig);
	scroll(&rig, -5);
	advance(&rig);
	KUNIT_ASSERT_EQ(test, rig.pipeline->shadow.start_line, rig.layout.ram_rows - 5);
	scribble(&rig, (struct nhd_area){ 0, 0, rig.layout.width, rig.layout.height });
	advance(&rig);
	KUNIT_EXPECT_EQ(test, rig.pipeline->shadow.start_line, 0);
}

static void an_object_across_the_wrap_returns_to_line_0_once_that_has_paid(struct kunit *test)
{
	struct rig rig;

	make_rig(test, &chips[1], &dear_bus, &rig);
	scribble(&rig, (struct nhd_area){ 0, 0, 128, 64 });
	advance(&rig);
	scroll(&rig, 19);
	advance(&rig);
	/* The glass is 4,096 bytes, and the second window of each frame costs 153. */
	for (int step = 0; step < STEPS; step++) {
		if (step == 20)
			KUNIT_EXPECT_EQ(test, rig.pipeline->shadow.start_line, 19);
		scribble(&rig, (struct nhd_area){ 0, 58, 8, 64 });
		advance(&rig);
	}
	KUNIT_EXPECT_EQ(test, rig.pipeline->shadow.start_line, 0);
}

static struct kunit_case plan_cases[] = {
	KUNIT_CASE_PARAM(edits_and_scrolls_are_right_and_cheap, chip_gen_params),
	KUNIT_CASE_PARAM(a_scroll_sends_only_the_new_rows, chip_gen_params),
	KUNIT_CASE(more_changes_than_windows_are_all_sent),
	KUNIT_CASE(a_gap_is_bridged_only_if_a_window_costs_more),
	KUNIT_CASE(a_window_is_set_ahead_of_typing),
	KUNIT_CASE_PARAM(busy_frames_return_to_line_0, chip_gen_params),
	KUNIT_CASE(an_object_across_the_wrap_returns_to_line_0_once_that_has_paid),
	{ }
};

static struct kunit_suite plan_suite = { .name = "nhd-plan", .test_cases = plan_cases };
kunit_test_suite(plan_suite);
