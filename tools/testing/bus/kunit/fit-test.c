// SPDX-License-Identifier: GPL-2.0-only

#include <kunit/test.h>
#include <linux/module.h>
#include <linux/prandom.h>

#include "../../../../drivers/bus/fit.h"

/* The lengths of one update's messages, ending with 0. */
#define ROUND(...) ((const u32[]){ __VA_ARGS__, 0 })
#define WINDOW(pixels) ROUND(1, 2, 1, 2, 1, pixels)
#define NO_STALL UINT_MAX
#define STALL_NS 4000000

static const struct nhd_line dear = { 800, 60000 }, dear_and_slow = { 2000, 60000 };

static struct nhd_fit new_fit(void)
{
	struct nhd_fit fit;

	nhd_fit_init(&fit, (struct nhd_line){ 800, 0 }, (struct nhd_line){ 800, 10000 });
	return fit;
}

static bool play_stalled(struct nhd_fit *fit, struct nhd_line bus, const u32 *lengths, u32 stalled)
{
	for (u32 i = 0; lengths[i]; i++)
		nhd_fit_add(fit, lengths[i], bus.message_ns + lengths[i] * bus.byte_ns +
			    (i == stalled ? STALL_NS : 0));
	return nhd_fit_update(fit);
}

static void play(struct nhd_fit *fit, struct nhd_line bus, const u32 *lengths, int times)
{
	while (times--)
		play_stalled(fit, bus, lengths, NO_STALL);
}

#define EXPECT_PRICES(fit, bus) do {						\
	KUNIT_EXPECT_EQ(test, (fit).prices.byte_ns, (bus).byte_ns);		\
	KUNIT_EXPECT_EQ(test, (fit).prices.message_ns, (bus).message_ns);	\
} while (0)

static void one_picture_of_a_few_big_messages_is_enough(struct kunit *test)
{
	struct nhd_fit fit = new_fit();

	play(&fit, dear_and_slow, ROUND(3840, 3840, 3840, 3840, 1080), 1);
	EXPECT_PRICES(fit, dear_and_slow);
}

static void guesses_from_one_length_give_way_at_once(struct kunit *test)
{
	struct nhd_fit fit = new_fit();

	play(&fit, dear, ROUND(45), 4);
	play(&fit, dear, ROUND(6, 1024), 1);
	EXPECT_PRICES(fit, dear);
}

/* A message of three bytes can be as quick as one of a single byte, or much slower. */
static void play_tiny(struct nhd_fit *fit, struct nhd_line bus, u32 longer_by_ns)
{
	nhd_fit_add(fit, 1, bus.message_ns + bus.byte_ns);
	nhd_fit_add(fit, 3, bus.message_ns + bus.byte_ns + longer_by_ns);
	nhd_fit_update(fit);
}

static void jitter_in_the_set_up_does_not_outvote_the_first_picture(struct kunit *test)
{
	for (u32 message_ns = 5000; message_ns <= 120000; message_ns *= 2) {
		struct nhd_line bus = { 2000, message_ns };
		struct nhd_fit fit = new_fit();

		play_tiny(&fit, bus, 0);
		play(&fit, bus, WINDOW(8192), 1);
		EXPECT_PRICES(fit, bus);
	}
}

static void tiny_updates_neither_move_nor_hold_the_byte_price(struct kunit *test)
{
	struct nhd_fit fit = new_fit();

	play(&fit, dear, WINDOW(100), 5);
	for (int round = 0; round < 5; round++)
		play_tiny(&fit, dear, 9000);
	EXPECT_PRICES(fit, dear);

	for (int round = 0; round < 3; round++) {
		play(&fit, dear_and_slow, WINDOW(100), 1);
		play(&fit, dear_and_slow, ROUND(2), 4);
	}
	EXPECT_PRICES(fit, dear_and_slow);
}

static void any_change_is_followed_in_three_rounds(struct kunit *test)
{
	static const struct nhd_line buses[] = {
		{ 800, 5000 }, { 2000, 120000 }, { 2000, 5000 }, { 800, 120000 },
		{ 900000, 300000 },
	};
	struct nhd_fit fit = new_fit();

	for (int i = 0; i < ARRAY_SIZE(buses); i++) {
		play(&fit, buses[i], WINDOW(i % 2 ? 24 : 500), 3);
		EXPECT_PRICES(fit, buses[i]);
		play(&fit, buses[i], WINDOW(40), 2);
	}
}

static void one_length_follows_the_clock(struct kunit *test)
{
	for (u32 length = 16; length <= 8192; length *= 8) {
		struct nhd_fit fit = new_fit();

		play(&fit, dear, WINDOW(length), 5);
		play(&fit, dear_and_slow, ROUND(length), 4);
		EXPECT_PRICES(fit, dear_and_slow);
		play(&fit, dear, ROUND(length), 3);
		EXPECT_PRICES(fit, dear);
	}
}

static void one_tiny_length_prices_the_message(struct kunit *test)
{
	struct nhd_fit fit = new_fit();

	play(&fit, dear, ROUND(3, 3, 3), 1);
	EXPECT_PRICES(fit, dear);
}

static void jitter_in_whole_frames_leaves_the_message_price(struct kunit *test)
{
	struct nhd_fit fit = new_fit();

	play(&fit, dear_and_slow, WINDOW(100), 5);
	for (int round = 0; round < 5; round++) {
		nhd_fit_add(&fit, 9000, 60000 + 9000 * 2000);
		nhd_fit_add(&fit, 6000, 60000 + 6000 * 2000 + 90000);
		nhd_fit_update(&fit);
	}
	EXPECT_PRICES(fit, dear_and_slow);
}

static void rounds_of_one_message_are_paired(struct kunit *test)
{
	struct nhd_fit fit = new_fit();

	for (int i = 0; i < 4; i++)
		play(&fit, dear_and_slow, ROUND(i % 2 ? 24 : 80), 1);
	EXPECT_PRICES(fit, dear_and_slow);
}

static void no_stalled_message_moves_the_prices(struct kunit *test)
{
	const u32 *rounds[] = { WINDOW(8), WINDOW(8192), ROUND(8192), ROUND(24), ROUND(6, 30) };

	for (int i = 0; i < ARRAY_SIZE(rounds); i++) {
		for (u32 stalled = 0; rounds[i][stalled]; stalled++) {
			struct nhd_fit fit = new_fit();

			play(&fit, dear_and_slow, WINDOW(100), 5);
			for (int round = 0; round < 6; round++) {
				play_stalled(&fit, dear_and_slow, round % 2 ? ROUND(80) : rounds[i],
					     round ? NO_STALL : stalled);
				EXPECT_PRICES(fit, dear_and_slow);
			}
		}
	}
}

static void a_stall_in_the_first_picture_is_passed_over(struct kunit *test)
{
	const u32 *first = ROUND(1, 1, 2, 15872, 512);

	for (u32 stalled = 0; first[stalled]; stalled++) {
		struct nhd_fit fit = new_fit();

		play_stalled(&fit, dear_and_slow, first, stalled);
		EXPECT_PRICES(fit, dear_and_slow);
	}
}

/* As on a Pi: short messages are polled, longer ones wait for an interrupt, and all jitter. */
static void a_bus_that_is_no_straight_line_is_priced_closely(struct kunit *test)
{
	struct nhd_fit fit = new_fit();
	struct rnd_state random;

	prandom_seed_state(&random, 1);
	for (int round = 0; round < 200; round++) {
		const u32 *length = WINDOW(300 + prandom_u32_state(&random) % 4000);

		for (; *length; length++)
			nhd_fit_add(&fit, *length, *length * 2000 + (*length > 30 ? 50000 : 8000) +
				    prandom_u32_state(&random) % (*length > 30 ? 30000 : 3000));
		nhd_fit_update(&fit);
		KUNIT_ASSERT_LE(test, abs_diff(fit.prices.byte_ns, 2000U), 200);
		KUNIT_ASSERT_LE(test, abs_diff(fit.prices.message_ns, 9000U), 2000);
	}
}

static void no_price_goes_below_the_wires(struct kunit *test)
{
	struct nhd_line least = { 22500, 50000 };
	struct nhd_fit fit;

	nhd_fit_init(&fit, least, least);
	play(&fit, (struct nhd_line){ 1, 2000 }, ROUND(6, 512), 5);
	EXPECT_PRICES(fit, least);
}

static void only_settled_prices_are_borne_out(struct kunit *test)
{
	struct nhd_fit fit = new_fit();

	for (int round = 1; round <= NHD_FIT_ROUNDS; round++)
		KUNIT_EXPECT_EQ(test, play_stalled(&fit, dear, WINDOW(40), NO_STALL),
				round == NHD_FIT_ROUNDS);
	KUNIT_EXPECT_FALSE(test, play_stalled(&fit, dear_and_slow, WINDOW(40), NO_STALL));
}

static struct kunit_case cases[] = {
	KUNIT_CASE(one_picture_of_a_few_big_messages_is_enough),
	KUNIT_CASE(guesses_from_one_length_give_way_at_once),
	KUNIT_CASE(jitter_in_the_set_up_does_not_outvote_the_first_picture),
	KUNIT_CASE(tiny_updates_neither_move_nor_hold_the_byte_price),
	KUNIT_CASE(any_change_is_followed_in_three_rounds),
	KUNIT_CASE(one_length_follows_the_clock),
	KUNIT_CASE(one_tiny_length_prices_the_message),
	KUNIT_CASE(jitter_in_whole_frames_leaves_the_message_price),
	KUNIT_CASE(rounds_of_one_message_are_paired),
	KUNIT_CASE(no_stalled_message_moves_the_prices),
	KUNIT_CASE(a_stall_in_the_first_picture_is_passed_over),
	KUNIT_CASE(a_bus_that_is_no_straight_line_is_priced_closely),
	KUNIT_CASE(no_price_goes_below_the_wires),
	KUNIT_CASE(only_settled_prices_are_borne_out),
	{ }
};

static struct kunit_suite suite = { .name = "nhd-fit", .test_cases = cases };
kunit_test_suite(suite);

MODULE_DESCRIPTION("Tests of nhd-oled's price fit");
MODULE_LICENSE("GPL");
