// SPDX-License-Identifier: GPL-2.0-only

#include <kunit/test.h>
#include <linux/module.h>
#include <linux/prandom.h>

#include "../../../../drivers/bus/fit.h"

/* The lengths of one round's messages, ending with 0. */
#define ROUND(...) ((const u32[]){ __VA_ARGS__, 0 })
#define WINDOW(pixels) ROUND(1, 2, 1, 2, 1, pixels)
#define STALL_NS 4000000

static const struct nhd_bus_cost assumed = { 800, 10000 }, assumed_and_slow = { 2000, 25000 };
static const struct nhd_bus_cost dear = { 800, 60000 }, dear_and_slow = { 2000, 60000 };
static const struct nhd_bus_cost very_dear = { 800, 500000 };

static struct nhd_fit new_fit(void)
{
	return (struct nhd_fit){ .prices = assumed, .assumed = assumed };
}

static void add(struct nhd_fit *fit, struct nhd_bus_cost bus, const u32 *lengths)
{
	for (; *lengths; lengths++)
		nhd_fit_add(fit, *lengths, bus.message_ns + *lengths * bus.byte_ns);
}

static void play(struct nhd_fit *fit, struct nhd_bus_cost bus, const u32 *lengths)
{
	add(fit, bus, lengths);
	nhd_fit_update(fit);
}

#define EXPECT_PRICES(fit, bus) do {						\
	KUNIT_EXPECT_EQ(test, (fit).prices.byte_ns, (bus).byte_ns);		\
	KUNIT_EXPECT_EQ(test, (fit).prices.message_ns, (bus).message_ns);	\
} while (0)

static void one_window_is_enough_whatever_was_learned(struct kunit *test)
{
	struct nhd_fit fit = new_fit();
	struct rnd_state random;

	prandom_seed_state(&random, 1);
	for (int i = 0; i < 1000; i++) {
		for (int messages = 1 + i % 4; messages; messages--)
			nhd_fit_add(&fit, 1 + (prandom_u32_state(&random) % 8192 >> i % 13),
				    prandom_u32_state(&random) >> i % 32);
		nhd_fit_update(&fit);
		KUNIT_ASSERT_GE(test, fit.prices.byte_ns, assumed.byte_ns);
		KUNIT_ASSERT_GE(test, fit.prices.message_ns, assumed.message_ns);
		play(&fit, dear_and_slow, WINDOW(64));
		EXPECT_PRICES(fit, dear_and_slow);
	}
}

static void stalled_messages_move_nothing(struct kunit *test)
{
	struct nhd_fit fit = new_fit();

	add(&fit, (struct nhd_bus_cost){ dear.byte_ns, STALL_NS }, WINDOW(4096));
	play(&fit, dear, WINDOW(64));
	EXPECT_PRICES(fit, dear);
}

static void a_kept_window_holds_a_price_only_while_it_is_true(struct kunit *test)
{
	const struct nhd_bus_cost *later[] = { &assumed, &assumed_and_slow, &dear_and_slow };

	for (int i = 0; i < ARRAY_SIZE(later); i++) {
		struct nhd_fit fit = new_fit();

		play(&fit, very_dear, WINDOW(8192));
		/* An error of a nanosecond a byte is no evidence. */
		play(&fit, (struct nhd_bus_cost){ 801, very_dear.message_ns }, ROUND(8192));
		EXPECT_PRICES(fit, very_dear);
		play(&fit, *later[i], ROUND(8192));
		EXPECT_PRICES(fit, assumed);
	}
}

static void a_kept_window_never_raises_the_price(struct kunit *test)
{
	struct nhd_fit fit = new_fit();

	play(&fit, very_dear, ROUND(8192));
	EXPECT_PRICES(fit, assumed);
}

static void cheap_commands_keep_the_assumed_proportion_under_load(struct kunit *test)
{
	for (u32 pixels = 40; pixels <= 8192; pixels *= 2) {
		struct nhd_fit fit = new_fit();

		add(&fit, (struct nhd_bus_cost){ 800, 5000 }, ROUND(1, 2, 1));
		play(&fit, very_dear, ROUND(pixels));
		KUNIT_EXPECT_EQ(test, fit.prices.message_ns, fit.prices.byte_ns * 25 / 2);
	}
}

static struct kunit_case fit_cases[] = {
	KUNIT_CASE(one_window_is_enough_whatever_was_learned),
	KUNIT_CASE(stalled_messages_move_nothing),
	KUNIT_CASE(a_kept_window_holds_a_price_only_while_it_is_true),
	KUNIT_CASE(a_kept_window_never_raises_the_price),
	KUNIT_CASE(cheap_commands_keep_the_assumed_proportion_under_load),
	{ }
};

static struct kunit_suite fit_suite = { .name = "nhd-fit", .test_cases = fit_cases };
kunit_test_suite(fit_suite);

MODULE_DESCRIPTION("Tests of nhd-oled's price fit");
MODULE_LICENSE("GPL");
