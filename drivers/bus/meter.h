/* SPDX-License-Identifier: GPL-2.0-only */
/* Times some of the messages that a bus sends anyway, and keeps its prices. */
#ifndef NHD_METER_H
#define NHD_METER_H

#include <linux/ktime.h>

#include "fit.h"

struct dentry;
struct mutex;
struct nhd_bus;

/**
 * struct nhd_meter - what is known of a bus's speed
 * @prices: those in use
 * @fixed: @prices do not follow @fit
 * @fit: what has been learned
 * @shortest: of this update's timed messages
 * @longest: likewise
 * @timed: how many there are
 * @skip_from: the shortest message that is not worth timing now
 * @skip_count: how many lengths, from that one up, are not
 * @resting: updates still to pass untimed
 * @ended_at: jiffies at the end of the last update
 * @lock: guards the bus; for debugfs
 */
struct nhd_meter {
	struct nhd_line prices;
	bool fixed;
	struct nhd_fit fit;
	u32 shortest;
	u32 longest;
	unsigned int timed;
	u32 skip_from;
	u32 skip_count;
	unsigned int resting;
	unsigned long ended_at;
	struct mutex *lock;	/* the panel's */
};

/* @least is what the wires alone need. Until a message is timed, @overhead_ns is added to it. */
void nhd_meter_init(struct nhd_bus *bus, struct nhd_line least, u32 overhead_ns);
void nhd_meter_add_debugfs(struct nhd_bus *bus, struct dentry *parent, struct mutex *lock);

/* Time a message only while the bus is ours, so that no wait for another device counts. */
static inline bool nhd_meter_wants(const struct nhd_meter *meter, u32 bytes)
{
	return bytes - meter->skip_from >= meter->skip_count;
}

/* Returns 0 for a message that is not to be timed. */
static inline ktime_t nhd_meter_start(const struct nhd_meter *meter, u32 bytes)
{
	return nhd_meter_wants(meter, bytes) ? ktime_get() : 0;
}

/* A message that began at @start has just ended with @err, which is returned. */
int nhd_meter_record(struct nhd_meter *meter, u32 bytes, ktime_t start, int err);
/* Brings &nhd_bus.cost up to date. */
void nhd_meter_end_update(struct nhd_bus *bus);

#endif
