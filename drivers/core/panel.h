/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What graphic and character panels share: power, brightness, idle care and repair.
 *
 * Callers only say what they want and then ask for an update. One function, under one lock, sends
 * whatever the chip lacks. So no command can split another, and repair after a failed transfer
 * is that same function starting from "the chip has nothing".
 */
#ifndef NHD_PANEL_H
#define NHD_PANEL_H

#include <linux/device.h>
#include <linux/mutex.h>
#include <linux/ratelimit_types.h>
#include <linux/workqueue.h>

#include "../bus/bus.h"

struct nhd_panel;

/**
 * struct nhd_panel_ops - a panel's chip and contents
 * @resync: on a panel with no reset line, gets the chip out of any half-sent command
 * @configure: sets up every register, and forgets what the chip's RAM holds. With @dark it also
 *	switches the display off; without, a chip that is already set up must show no change.
 * @paint: sends the contents that the chip lacks. Called only if the panel is, or is about to
 *	be, lit.
 * @set_brightness: @level is from 1 to &nhd_panel.max_brightness
 * @set_lit: switches the display on or off
 * @suspend: optional; called without the lock, before the panel goes dark
 * @resume: optional; called without the lock, once the panel has power
 *
 * The first five run under &nhd_panel.lock and only queue bytes on &nhd_panel.bus.
 */
struct nhd_panel_ops {
	void (*resync)(struct nhd_panel *panel);
	void (*configure)(struct nhd_panel *panel, bool dark);
	void (*paint)(struct nhd_panel *panel);
	void (*set_brightness)(struct nhd_panel *panel, unsigned int level);
	void (*set_lit)(struct nhd_panel *panel, bool lit);
	int (*suspend)(struct nhd_panel *panel);
	int (*resume)(struct nhd_panel *panel);
};

enum nhd_phase {
	NHD_STOPPED,
	NHD_RUNNING,
	NHD_SUSPENDED,
};

enum nhd_chip_state {
	NHD_CHIP_LOST,		/* in any state, even inside a command */
	NHD_CHIP_DOUBTED,	/* probably right, but due to be sent everything again */
	NHD_CHIP_KNOWN,
};

/* Embed it in memory that outlives every open file. The bus is gone once the panel is stopped. */
struct nhd_panel {
	/* Set these before nhd_panel_init(). */
	const struct nhd_panel_ops *ops;
	unsigned int max_brightness;
	u32 brightness;
	bool has_dimming;

	struct device *dev;
	struct nhd_bus *bus;

	/* Settings; see settings.h. Times are in seconds, and 0 is never. */
	u32 dim_after;
	u32 off_after;
	u32 refresh_interval;
	u32 keep_picture;

	/* These two change without the lock, which is held for as long as a frame takes. */
	bool enabled;
	atomic64_t changed_at;

	/* Guards the bus and all that follows. */
	struct mutex lock;
	enum nhd_phase phase;
	enum nhd_chip_state state;
	bool blanked;
	bool lit;
	u8 dimming;		/* 256ths of the light that ops->set_brightness takes away */
	unsigned int chip_brightness;
	u64 configured_at;
	u64 retry_at;
	u64 failing_since;
	unsigned int retry_ms;	/* 0 while the bus works */
	bool failure_logged;
	struct ratelimit_state failure_log;
	u64 frames;		/* counted by ops->paint */
	u64 scrolls;		/* likewise */
	u64 errors;

	struct work_struct update;
	struct delayed_work deadline;
};

/* Reads the settings from the device tree and makes @panel the driver data. Touches no wire. */
int nhd_panel_init(struct nhd_panel *panel, struct nhd_bus *bus);
/* Powers and sets up the chip. The panel goes dark and stops when the device is unbound. */
int devm_nhd_panel_start(struct nhd_panel *panel);

/* A panel starts disabled, which is dark. Neither of these sends anything. */
void nhd_panel_enable(struct nhd_panel *panel, bool enabled);
/* The picture has changed: wake the panel, and start counting idle time again. */
void nhd_panel_touch(struct nhd_panel *panel);

/* Brings the chip up to date. If the bus fails, that happens later and by itself. */
void nhd_panel_update(struct nhd_panel *panel);
/* The same in a worker. Not to be called once the device is unbound. */
void nhd_panel_update_async(struct nhd_panel *panel);
/* Sends everything again, from a reset if @state is NHD_CHIP_LOST. Returns the bus's error. */
int nhd_panel_restore(struct nhd_panel *panel, enum nhd_chip_state state);

/* For the core alone. */
extern struct dentry *nhd_debugfs_root;
void nhd_panel_init_updates(struct nhd_panel *panel);
int nhd_panel_update_locked(struct nhd_panel *panel);
void nhd_panel_darken(struct nhd_panel *panel);
int devm_nhd_backlight_register(struct nhd_panel *panel);
void nhd_panel_shutdown(struct nhd_panel *panel);
int nhd_panel_suspend(struct device *dev);
int nhd_panel_resume(struct device *dev);

#endif
