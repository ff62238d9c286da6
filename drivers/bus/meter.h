/* SPDX-License-Identifier: GPL-2.0-only */
/* Times the messages that a bus sends anyway, and keeps its prices. */
#ifndef NHD_METER_H
#define NHD_METER_H

#include <linux/ktime.h>

#include "fit.h"

struct dentry;
struct mutex;

/**
 * struct nhd_meter - what is known of a bus's speed
 * @prices: those in use
 * @fixed: @prices do not follow @fit
 * @fit: what has been learned
 * @round_ends: the first update to end after this ends the round
 * @lock: guards the bus; for debugfs
 */
struct nhd_meter {
	struct nhd_bus_cost prices;
	bool fixed;
	struct nhd_fit fit;
	ktime_t round_ends;
	struct mutex *lock;	/* the panel's */
};

/* Follows nhd_bus_init(), with the prices to assume. */
void nhd_meter_init(struct nhd_bus *bus, u32 byte_ns, u32 message_ns);
void nhd_meter_add_debugfs(struct nhd_bus *bus, struct dentry *parent, struct mutex *lock);
/* A message that began at @start has just ended with @err, which is returned. */
int nhd_meter_record(struct nhd_meter *meter, u32 bytes, ktime_t start, int err);
/* Brings &nhd_bus.cost up to date. */
void nhd_meter_end_update(struct nhd_bus *bus);

#endif
