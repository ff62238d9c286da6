// SPDX-License-Identifier: GPL-2.0-only

#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/moduleparam.h>
#include <linux/mutex.h>

#include "transport.h"

/* Long enough for a round to have undisturbed messages, and short enough to follow a change. */
#define NHD_METER_ROUND_MS	100
#define NHD_METER_MAX_NS	(100 * NSEC_PER_MSEC)

static bool learn_prices = true;
module_param(learn_prices, bool, 0644);
MODULE_PARM_DESC(learn_prices, "Plan at measured bus prices, on panels that probe from now on (default: Y)");

static void nhd_meter_publish(struct nhd_bus *bus)
{
	struct nhd_meter *meter = &bus->meter;

	if (!meter->fixed)
		meter->prices = meter->fit.prices;
	bus->cost = meter->prices;
	/* There, commands and data share a message. */
	if (bus->kind == NHD_BUS_3WIRE)
		bus->cost.message_ns = 0;
}

void nhd_meter_init(struct nhd_bus *bus, u32 byte_ns, u32 message_ns)
{
	struct nhd_meter *meter = &bus->meter;

	meter->prices = (struct nhd_bus_cost){ max(byte_ns, 1), message_ns };
	meter->fit = (struct nhd_fit){ .prices = meter->prices, .assumed = meter->prices };
	meter->fixed = !READ_ONCE(learn_prices);
	nhd_meter_publish(bus);
}

int nhd_meter_record(struct nhd_meter *meter, u32 bytes, ktime_t start, int err)
{
	if (bytes && !err)
		nhd_fit_add(&meter->fit, bytes, min_t(s64, ktime_sub(ktime_get(), start), U32_MAX));
	return err;
}

void nhd_meter_end_update(struct nhd_bus *bus)
{
	struct nhd_meter *meter = &bus->meter;
	ktime_t now = ktime_get();

	if (!meter->fit.quickest.bytes || ktime_before(now, meter->round_ends))
		return;
	meter->round_ends = ktime_add_ms(now, NHD_METER_ROUND_MS);
	nhd_fit_update(&meter->fit);
	nhd_meter_publish(bus);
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
	debugfs_create_u32("timed_message_ns", 0444, directory, &bus->meter.fit.timed_ns);
}
