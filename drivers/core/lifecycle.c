// SPDX-License-Identifier: GPL-2.0-only
/* A panel from probe to unbind or shutdown, and through suspend. */

#include <linux/cleanup.h>
#include <linux/debugfs.h>

#include "../bus/transport.h"
#include "panel.h"
#include "settings.h"

int nhd_panel_init(struct nhd_panel *panel, struct nhd_bus *bus)
{
	panel->bus = bus;
	panel->dev = bus->dev;
	dev_set_drvdata(panel->dev, panel);
	nhd_panel_init_updates(panel);

	return nhd_read_property(panel->dev, "default-brightness", 0, panel->max_brightness,
				 &panel->brightness) ?:
	       nhd_read_settings(panel, &nhd_panel_group);
}
EXPORT_SYMBOL_GPL(nhd_panel_init);

static void nhd_panel_halt(struct nhd_panel *panel, enum nhd_phase phase, bool keep_picture)
{
	scoped_guard(mutex, &panel->lock) {
		/* An SPI controller may unbind its devices after their shutdown. */
		if (panel->phase == NHD_STOPPED)
			break;
		if (panel->phase == NHD_RUNNING && keep_picture) {
			nhd_panel_update_locked(panel);
		} else if (panel->phase == NHD_RUNNING) {
			nhd_panel_darken(panel);
			nhd_bus_power_off(panel->bus);
		}
		panel->phase = phase;
	}
	cancel_work_sync(&panel->update);
	cancel_delayed_work_sync(&panel->deadline);
}

static void nhd_panel_stop(void *panel)
{
	nhd_panel_halt(panel, NHD_STOPPED, false);
}

void nhd_panel_shutdown(struct nhd_panel *panel)
{
	nhd_panel_halt(panel, NHD_STOPPED, READ_ONCE(panel->keep_picture));
}

static void nhd_panel_run(struct nhd_panel *panel)
{
	scoped_guard(mutex, &panel->lock)
		panel->phase = NHD_RUNNING;
	nhd_panel_touch(panel);
	nhd_panel_restore(panel, NHD_CHIP_LOST);
}

int nhd_panel_suspend(struct device *dev)
{
	struct nhd_panel *panel = dev_get_drvdata(dev);
	int err = panel->ops->suspend ? panel->ops->suspend(panel) : 0;

	if (!err)
		nhd_panel_halt(panel, NHD_SUSPENDED, false);
	return err;
}

int nhd_panel_resume(struct device *dev)
{
	struct nhd_panel *panel = dev_get_drvdata(dev);
	int err = nhd_bus_power_on(panel->bus);

	if (!err)
		nhd_panel_run(panel);
	return (panel->ops->resume ? panel->ops->resume(panel) : 0) ?: err;
}

static void nhd_panel_remove_counters(void *directory)
{
	debugfs_remove(directory);
}

static int devm_nhd_panel_add_counters(struct nhd_panel *panel)
{
	struct dentry *directory = debugfs_create_dir(dev_name(panel->dev), nhd_debugfs_root);

	debugfs_create_u64("frames", 0444, directory, &panel->frames);
	debugfs_create_u64("bytes", 0444, directory, &panel->bus->bytes);
	debugfs_create_u64("messages", 0444, directory, &panel->bus->messages);
	debugfs_create_u64("scrolls", 0444, directory, &panel->scrolls);
	debugfs_create_u64("errors", 0444, directory, &panel->errors);
	nhd_meter_add_debugfs(panel->bus, directory, &panel->lock);
	return devm_add_action_or_reset(panel->dev, nhd_panel_remove_counters, directory);
}

int devm_nhd_panel_start(struct nhd_panel *panel)
{
	struct nhd_bus *bus = panel->bus;
	int err = nhd_bus_power_on(bus);

	if (err)
		return err;
	if (bus->transport->detect) {
		nhd_bus_reset(bus);
		err = nhd_bus_flush(bus) ?: bus->transport->detect(bus);
		if (err) {
			nhd_bus_power_off(bus);
			return err;
		}
	}
	nhd_panel_run(panel);

	return devm_add_action_or_reset(panel->dev, nhd_panel_stop, panel) ?:
	       devm_nhd_panel_add_counters(panel) ?:
	       devm_nhd_backlight_register(panel);
}
EXPORT_SYMBOL_GPL(devm_nhd_panel_start);
