// SPDX-License-Identifier: GPL-2.0-only
/* Logs how long hard patterns take to plan. In virtual time a nanosecond is an instruction. */

#include <linux/jhash.h>
#include <linux/module.h>
#include <linux/timekeeping.h>
#include <linux/vmalloc.h>

#include "../../../../drivers/picture/pipeline.h"

#define SMALL_SIDE 128
#define LARGE_SIDE 405

static bool checkerboard(unsigned int x, unsigned int y)
{
	return (x + y) % 2;
}

static bool half_at_random(unsigned int x, unsigned int y)
{
	return jhash_2words(x, y, 0) % 2;
}

/* About as sparse as still makes every cut worth trying. */
static bool scattered(unsigned int x, unsigned int y)
{
	return !(jhash_2words(x, y, 0) % 64);
}

static const struct {
	const char *name;
	bool (*changed)(unsigned int x, unsigned int y);
} patterns[] = {
	{ "checkerboard", checkerboard }, { "random", half_at_random }, { "scattered", scattered },
};

static u64 time_plan(unsigned int side, bool (*changed)(unsigned int x, unsigned int y))
{
	struct nhd_layout layout = nhd_make_layout(NHD_RGB565, round_up(side, 64), side, side, 1);
	struct nhd_prices prices =
		nhd_prices_for(&layout, &(struct nhd_bus_cost){ 1778, 10000 },
			       &(struct nhd_protocol){ .data_parameters = true });
	void *memory = vzalloc(nhd_pipeline_size(&layout));
	struct nhd_pipeline *pipeline;
	struct nhd_changes *changes;
	u64 took;

	if (!memory)
		return 0;
	pipeline = nhd_pipeline_init(memory, &layout);
	pipeline->planner.prices = prices;
	changes = &pipeline->changes;
	for (unsigned int y = 0; y < side; y++)
		for (unsigned int x = 0; x < side; x++)
			changes->bits[y * changes->words + x / 64] |= (u64)changed(x, y) << x % 64;

	local_irq_disable();
	took = ktime_get_ns();
	nhd_plan(&pipeline->planner, changes, &(struct nhd_window){ }, pipeline->plans);
	took = ktime_get_ns() - took;
	local_irq_enable();
	vfree(memory);
	return took;
}

static int __init plan_cost_init(void)
{
	for (int i = 0; i < ARRAY_SIZE(patterns); i++)
		pr_info("plan-cost: %s: %llu %llu\n", patterns[i].name,
			time_plan(SMALL_SIDE, patterns[i].changed),
			time_plan(LARGE_SIDE, patterns[i].changed));
	return 0;
}
module_init(plan_cost_init);

MODULE_DESCRIPTION("Measures nhd-oled's planner");
MODULE_LICENSE("GPL");
