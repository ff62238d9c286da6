// SPDX-License-Identifier: GPL-2.0-only
/* Reading the clock is a large part of a short message's cost, so few of those are timed. */

#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/jiffies.h>
#include <linux/moduleparam.h>
#include <linux/mutex.h>

#include "transport.h"

/* An update's first message meets cold caches, so the next ones are timed whatever their length. */
#define NHD_METER_FIRST		3
/* From here up, timing costs next to nothing. */
#define NHD_METER_LONG_BYTES	64
/* While the prices hold and updates come this often, a few are left out after each timed one. */
#define NHD_METER_OFTEN_MS	40
#define NHD_METER_REST_UPDATES	3
#define NHD_METER_MAX_NS	(100 * NSEC_PER_MSEC)

static bool learn_prices = true;
module_param(learn_prices, bool, 0644);
MODULE_PARM_DESC(learn_prices, "Plan at measured bus prices, on panels that probe from now on (default: Y)");

static void nhd_meter_publish(struct nhd_bus *bus)
{
	struct nhd_meter *meter = &bus->meter;

	if (!meter->fixed)
		meter->prices = meter->fit.prices;
	bus->cost = (struct nhd_bus_cost){ meter->prices.byte_ns, meter->prices.message_ns };
	if (bus->transport->cost)
		bus->cost = bus->transport->cost(meter->prices);
}

void nhd_meter_init(struct nhd_bus *bus, struct nhd_line least, u32 overhead_ns)
{
	struct nhd_meter *meter = &bus->meter;

	least.byte_ns = max(least.byte_ns, 1);
	meter->prices = (struct nhd_line){ least.byte_ns, least.message_ns + overhead_ns };
	meter->fixed = !READ_ONCE(learn_prices);
	nhd_fit_init(&meter->fit, least, meter->prices);
	nhd_meter_publish(bus);
}

int nhd_meter_record(struct nhd_meter *meter, u32 bytes, ktime_t start, int err)
{
	if (!start || !bytes || err)
		return err;
	nhd_fit_add(&meter->fit, bytes, min_t(s64, ktime_sub(ktime_get(), start), U32_MAX));
	meter->shortest = meter->timed ? min(meter->shortest, bytes) : bytes;
	meter->longest = meter->timed ? max(meter->longest, bytes) : bytes;
	/* Only a new shortest or longest can still move the fit. */
	if (++meter->timed >= NHD_METER_FIRST && meter->shortest < NHD_METER_LONG_BYTES) {
		meter->skip_from = meter->shortest;
		meter->skip_count = min(meter->longest + 1, NHD_METER_LONG_BYTES) - meter->shortest;
	}
	return 0;
}

void nhd_meter_end_update(struct nhd_bus *bus)
{
	struct nhd_meter *meter = &bus->meter;

	if (meter->timed) {
		meter->resting = nhd_fit_update(&meter->fit) ? NHD_METER_REST_UPDATES : 0;
		meter->timed = 0;
		nhd_meter_publish(bus);
	} else if (meter->resting) {
		meter->resting--;
	}
	if (jiffies - meter->ended_at > msecs_to_jiffies(NHD_METER_OFTEN_MS))
		meter->resting = 0;
	meter->ended_at = jiffies;
	meter->skip_from = 0;
	meter->skip_count = meter->resting ? U32_MAX : 0;
}

static int nhd_meter_show(struct nhd_bus *bus, const u32 *price, u64 *value)
{
	guard(mutex)(bus->meter.lock);
	*value = *price;
	return 0;
}

static int nhd_meter_fix(struct nhd_bus *bus, u32 *price, u64 value, u32 least)
{
	if (value < least || value > NHD_METER_MAX_NS)
		return -ERANGE;
	guard(mutex)(bus->meter.lock);
	bus->meter.fixed = true;
	*price = value;
	nhd_meter_publish(bus);
	return 0;
}

static int nhd_byte_ns_get(void *data, u64 *value)
{
	struct nhd_bus *bus = data;

	return nhd_meter_show(bus, &bus->meter.prices.byte_ns, value);
}

static int nhd_byte_ns_set(void *data, u64 value)
{
	struct nhd_bus *bus = data;

	return nhd_meter_fix(bus, &bus->meter.prices.byte_ns, value, 1);
}

DEFINE_DEBUGFS_ATTRIBUTE(nhd_byte_ns_fops, nhd_byte_ns_get, nhd_byte_ns_set, "%llu\n");

static int nhd_message_ns_get(void *data, u64 *value)
{
	struct nhd_bus *bus = data;

	return nhd_meter_show(bus, &bus->meter.prices.message_ns, value);
}

static int nhd_message_ns_set(void *data, u64 value)
{
	struct nhd_bus *bus = data;

	return nhd_meter_fix(bus, &bus->meter.prices.message_ns, value, 0);
}

DEFINE_DEBUGFS_ATTRIBUTE(nhd_message_ns_fops, nhd_message_ns_get, nhd_message_ns_set, "%llu\n");

static int nhd_fixed_get(void *data, u64 *value)
{
	struct nhd_bus *bus = data;

	guard(mutex)(bus->meter.lock);
	*value = bus->meter.fixed;
	return 0;
}

static int nhd_fixed_set(void *data, u64 value)
{
	struct nhd_bus *bus = data;

	if (value > 1)
		return -ERANGE;
	guard(mutex)(bus->meter.lock);
	bus->meter.fixed = value;
	nhd_meter_publish(bus);
	return 0;
}

DEFINE_DEBUGFS_ATTRIBUTE(nhd_fixed_fops, nhd_fixed_get, nhd_fixed_set, "%llu\n");

void nhd_meter_add_debugfs(struct nhd_bus *bus, struct dentry *parent, struct mutex *lock)
{
	struct dentry *directory = debugfs_create_dir("prices", parent);

	bus->meter.lock = lock;
	debugfs_create_file_unsafe("byte_ns", 0644, directory, bus, &nhd_byte_ns_fops);
	debugfs_create_file_unsafe("message_ns", 0644, directory, bus, &nhd_message_ns_fops);
	debugfs_create_file_unsafe("fixed", 0644, directory, bus, &nhd_fixed_fops);
}
