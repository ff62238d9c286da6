// SPDX-License-Identifier: GPL-2.0-only
/* Decides what the chip should be doing now, sends what it lacks, and retries if that fails. */

#include <linux/cleanup.h>
#include <linux/jiffies.h>
#include <linux/ratelimit.h>

#include "../bus/transport.h"
#include "panel.h"

#define NHD_FIRST_RETRY_MS	20
#define NHD_SLOW_RETRY_MS	1000
#define NHD_LAST_RETRY_MS	60000
#define NHD_OUTAGE_DIVISOR	32
#define NHD_DIM_DIVISOR		4
#define NHD_NEVER		U64_MAX

/* Times are 64-bit jiffies, which do not wrap in the life of a panel. */
static u64 nhd_after(u64 start, u32 seconds)
{
	return seconds ? start + (u64)seconds * HZ : NHD_NEVER;
}

static u64 nhd_panel_dims_at(struct nhd_panel *panel)
{
	return nhd_after(atomic64_read(&panel->changed_at), READ_ONCE(panel->dim_after));
}

static u64 nhd_panel_sleeps_at(struct nhd_panel *panel)
{
	return nhd_after(atomic64_read(&panel->changed_at), READ_ONCE(panel->off_after));
}

static u64 nhd_panel_refreshes_at(struct nhd_panel *panel)
{
	return nhd_after(panel->configured_at, READ_ONCE(panel->refresh_interval));
}

/* 0 is dark. */
static unsigned int nhd_panel_wanted_brightness(struct nhd_panel *panel, u64 now)
{
	if (!READ_ONCE(panel->enabled) || panel->blanked || now >= nhd_panel_sleeps_at(panel))
		return 0;
	if (now >= nhd_panel_dims_at(panel))
		return DIV_ROUND_UP(panel->brightness, NHD_DIM_DIVISOR);
	return panel->brightness;
}

static void nhd_panel_configure(struct nhd_panel *panel)
{
	bool lost = panel->state == NHD_CHIP_LOST;

	if (lost) {
		if (!nhd_bus_reset(panel->bus))
			panel->ops->resync(panel);
		panel->lit = false;
	}
	panel->ops->configure(panel, lost);
	panel->chip_brightness = 0;
	panel->configured_at = get_jiffies_64();
}

static int nhd_panel_send(struct nhd_panel *panel, unsigned int brightness)
{
	bool known = panel->state == NHD_CHIP_KNOWN, lit = brightness;
	int err;

	if (!known)
		nhd_panel_configure(panel);
	if (lit)
		panel->ops->paint(panel);
	if (lit && brightness != panel->chip_brightness) {
		panel->ops->set_brightness(panel, brightness);
		panel->chip_brightness = brightness;
	}
	if (lit != panel->lit || panel->state == NHD_CHIP_DOUBTED)
		panel->ops->set_lit(panel, lit);
	panel->lit = lit;

	err = nhd_bus_flush(panel->bus);
	panel->state = err ? NHD_CHIP_LOST : NHD_CHIP_KNOWN;
	if (err)
		panel->errors++;
	return err;
}

/* The SPI core logs every failed try, so there a bus that stays dead is tried ever more seldom. */
static unsigned int nhd_panel_longest_wait_ms(const struct nhd_panel *panel, u64 now)
{
	if (panel->bus->kind != NHD_BUS_SPI && panel->bus->kind != NHD_BUS_3WIRE)
		return NHD_SLOW_RETRY_MS;
	return clamp_t(u64, jiffies64_to_msecs(now - panel->failing_since) / NHD_OUTAGE_DIVISOR,
		       NHD_SLOW_RETRY_MS, NHD_LAST_RETRY_MS);
}

static void nhd_panel_plan_retry(struct nhd_panel *panel)
{
	u64 now = get_jiffies_64();

	if (!panel->retry_ms)
		panel->failing_since = now;
	panel->retry_ms = clamp(2 * panel->retry_ms, NHD_FIRST_RETRY_MS,
				nhd_panel_longest_wait_ms(panel, now));
	panel->retry_at = now + msecs_to_jiffies(panel->retry_ms);
}

static void nhd_panel_note_result(struct nhd_panel *panel, int err)
{
	if (!err) {
		if (panel->failure_logged)
			dev_info(panel->dev, "the bus works again\n");
		panel->failure_logged = false;
		panel->retry_ms = 0;
		return;
	}
	if (!panel->failure_logged && __ratelimit(&panel->failure_log)) {
		dev_err(panel->dev, "bus transfer failed (%pe); retrying\n", ERR_PTR(err));
		panel->failure_logged = true;
	}
	nhd_panel_plan_retry(panel);
}

/* @decided is when the chip was last brought up to date; anything due since is due now. */
static void nhd_panel_set_deadline(struct nhd_panel *panel, u64 decided)
{
	u64 idle[] = { nhd_panel_dims_at(panel), nhd_panel_sleeps_at(panel) };
	u64 next = nhd_panel_refreshes_at(panel), now = get_jiffies_64();

	for (int i = 0; i < ARRAY_SIZE(idle); i++)
		if (idle[i] > decided)
			next = min(next, idle[i]);
	if (panel->retry_ms)
		next = panel->retry_at;
	if (next != NHD_NEVER)
		mod_delayed_work(system_long_wq, &panel->deadline, next > now ? next - now : 0);
}

int nhd_panel_update_locked(struct nhd_panel *panel)
{
	u64 now = get_jiffies_64();
	int err = -EAGAIN;

	lockdep_assert_held(&panel->lock);
	if (panel->phase != NHD_RUNNING)
		return -ENODEV;

	if (!panel->retry_ms || now >= panel->retry_at) {
		if (now >= nhd_panel_refreshes_at(panel))
			panel->state = min(panel->state, NHD_CHIP_DOUBTED);
		err = nhd_panel_send(panel, nhd_panel_wanted_brightness(panel, now));
		nhd_panel_note_result(panel, err);
	}
	nhd_panel_set_deadline(panel, now);
	return err;
}

void nhd_panel_update(struct nhd_panel *panel)
{
	guard(mutex)(&panel->lock);
	nhd_panel_update_locked(panel);
}
EXPORT_SYMBOL_GPL(nhd_panel_update);

void nhd_panel_update_async(struct nhd_panel *panel)
{
	queue_work(system_long_wq, &panel->update);
}
EXPORT_SYMBOL_GPL(nhd_panel_update_async);

int nhd_panel_restore(struct nhd_panel *panel, enum nhd_chip_state state)
{
	guard(mutex)(&panel->lock);
	panel->state = min(panel->state, state);
	panel->retry_at = 0;
	return nhd_panel_update_locked(panel);
}
EXPORT_SYMBOL_GPL(nhd_panel_restore);

/* No retry follows this, so it has a second try of its own, which starts with a reset. */
void nhd_panel_darken(struct nhd_panel *panel)
{
	int err = nhd_panel_send(panel, 0);

	if (err)
		err = nhd_panel_send(panel, 0);
	if (err)
		dev_err(panel->dev, "cannot switch the display off: %pe\n", ERR_PTR(err));
}

void nhd_panel_touch(struct nhd_panel *panel)
{
	atomic64_set(&panel->changed_at, get_jiffies_64());
}
EXPORT_SYMBOL_GPL(nhd_panel_touch);

void nhd_panel_enable(struct nhd_panel *panel, bool enabled)
{
	nhd_panel_touch(panel);
	WRITE_ONCE(panel->enabled, enabled);
}
EXPORT_SYMBOL_GPL(nhd_panel_enable);

static void nhd_panel_update_work(struct work_struct *work)
{
	nhd_panel_update(container_of(work, struct nhd_panel, update));
}

static void nhd_panel_deadline_work(struct work_struct *work)
{
	nhd_panel_update(container_of(work, struct nhd_panel, deadline.work));
}

void nhd_panel_init_updates(struct nhd_panel *panel)
{
	mutex_init(&panel->lock);
	INIT_WORK(&panel->update, nhd_panel_update_work);
	INIT_DELAYED_WORK(&panel->deadline, nhd_panel_deadline_work);
	ratelimit_state_init(&panel->failure_log, 60 * HZ, 1);
	ratelimit_set_flags(&panel->failure_log, RATELIMIT_MSG_ON_RELEASE);
}
