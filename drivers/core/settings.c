// SPDX-License-Identifier: GPL-2.0-only
/* Reading settings, and the sysfs files that every panel has. */

#include <linux/kstrtox.h>
#include <linux/property.h>

#include "../bus/transport.h"
#include "settings.h"

static u32 *nhd_setting_value(struct nhd_panel *panel, const struct nhd_setting *setting)
{
	return (setting->owner ? setting->owner(panel->dev) : (void *)panel) + setting->offset;
}

ssize_t nhd_setting_show(struct device *dev, struct device_attribute *attr, char *text)
{
	const struct nhd_setting *setting = container_of(attr, struct nhd_setting, attr);

	return sysfs_emit(text, "%u\n",
			  READ_ONCE(*nhd_setting_value(dev_get_drvdata(dev), setting)));
}
EXPORT_SYMBOL_GPL(nhd_setting_show);

ssize_t nhd_setting_store(struct device *dev, struct device_attribute *attr, const char *text,
			  size_t length)
{
	const struct nhd_setting *setting = container_of(attr, struct nhd_setting, attr);
	struct nhd_panel *panel = dev_get_drvdata(dev);
	u32 value;

	if (kstrtou32(text, 10, &value) || value < setting->min || value > setting->max)
		return -EINVAL;
	WRITE_ONCE(*nhd_setting_value(panel, setting), value);
	if (setting->changed)
		setting->changed(panel);
	return length;
}
EXPORT_SYMBOL_GPL(nhd_setting_store);

int nhd_read_property(struct device *dev, const char *property, u32 min, u32 max, u32 *value)
{
	u32 found;

	if (!device_property_present(dev, property))
		return 0;
	if (device_property_count_u32(dev, property) != 1 ||
	    device_property_read_u32(dev, property, &found) || found < min || found > max)
		return dev_err_probe(dev, -EINVAL, "%s must be a number from %u to %u\n", property,
				     min, max);
	*value = found;
	return 0;
}
EXPORT_SYMBOL_GPL(nhd_read_property);

int nhd_refuse_property(struct nhd_panel *panel, const char *property)
{
	if (!device_property_present(panel->dev, property))
		return 0;
	return dev_err_probe(panel->dev, -EINVAL, "%s does not apply to the %s\n", property,
			     panel->bus->spec->chip);
}
EXPORT_SYMBOL_GPL(nhd_refuse_property);

int nhd_read_settings(struct nhd_panel *panel, const struct attribute_group *group)
{
	int err = 0;

	for (int i = 0; group->attrs[i] && !err; i++) {
		struct device_attribute *attr =
			container_of(group->attrs[i], struct device_attribute, attr);
		const struct nhd_setting *setting = container_of(attr, struct nhd_setting, attr);

		if (attr->store != nhd_setting_store)
			continue;
		if (group->is_visible && !group->is_visible(&panel->dev->kobj, &attr->attr, i))
			err = nhd_refuse_property(panel, setting->property);
		else if (setting->max == 1)
			*nhd_setting_value(panel, setting) =
				device_property_read_bool(panel->dev, setting->property);
		else
			err = nhd_read_property(panel->dev, setting->property, setting->min,
						setting->max, nhd_setting_value(panel, setting));
	}
	return err;
}
EXPORT_SYMBOL_GPL(nhd_read_settings);

static void nhd_idle_time_changed(struct nhd_panel *panel)
{
	nhd_panel_touch(panel);
	nhd_panel_update(panel);
}

static NHD_SETTING(struct nhd_panel, dim_after, .property = "newhaven,dim-after-sec",
		   .max = NHD_MAX_SECONDS, .changed = nhd_idle_time_changed);
static NHD_SETTING(struct nhd_panel, off_after, .property = "newhaven,off-after-sec",
		   .max = NHD_MAX_SECONDS, .changed = nhd_idle_time_changed);
static NHD_SETTING(struct nhd_panel, refresh_interval, .property = "newhaven,refresh-interval-sec",
		   .max = NHD_MAX_SECONDS, .changed = nhd_panel_update);
static NHD_SETTING(struct nhd_panel, keep_picture, .property = "newhaven,keep-picture", .max = 1);

static ssize_t reinit_store(struct device *dev, struct device_attribute *attr, const char *text,
			    size_t length)
{
	struct nhd_panel *panel = dev_get_drvdata(dev);
	int err;

	if (!sysfs_streq(text, "1"))
		return -EINVAL;
	nhd_panel_touch(panel);
	err = nhd_panel_restore(panel, NHD_CHIP_LOST);
	return err ? err : length;
}
static DEVICE_ATTR_WO(reinit);

static ssize_t dimming_show(struct device *dev, struct device_attribute *attr, char *text)
{
	struct nhd_panel *panel = dev_get_drvdata(dev);

	guard(mutex)(&panel->lock);
	return sysfs_emit(text, "%u\n", panel->dimming);
}

static ssize_t dimming_store(struct device *dev, struct device_attribute *attr, const char *text,
			     size_t length)
{
	struct nhd_panel *panel = dev_get_drvdata(dev);
	u8 dimming;

	if (kstrtou8(text, 10, &dimming))
		return -EINVAL;
	guard(mutex)(&panel->lock);
	panel->dimming = dimming;
	panel->chip_brightness = 0;
	nhd_panel_touch(panel);
	nhd_panel_update_locked(panel);
	return length;
}
static DEVICE_ATTR_RW(dimming);

static ssize_t status_show(struct device *dev, struct device_attribute *attr, char *text)
{
	struct nhd_panel *panel = dev_get_drvdata(dev);

	guard(mutex)(&panel->lock);
	if (panel->phase != NHD_RUNNING)
		return sysfs_emit(text, "suspended\n");
	return sysfs_emit(text, "%s\n", panel->retry_ms ? "failing" : "ok");
}
static DEVICE_ATTR_RO(status);

static ssize_t bus_errors_show(struct device *dev, struct device_attribute *attr, char *text)
{
	struct nhd_panel *panel = dev_get_drvdata(dev);

	guard(mutex)(&panel->lock);
	return sysfs_emit(text, "%llu\n", panel->errors);
}
static DEVICE_ATTR_RO(bus_errors);

static struct attribute *nhd_panel_attrs[] = {
	&nhd_setting_dim_after.attr.attr,
	&nhd_setting_off_after.attr.attr,
	&nhd_setting_refresh_interval.attr.attr,
	&nhd_setting_keep_picture.attr.attr,
	&dev_attr_reinit.attr,
	&dev_attr_dimming.attr,
	&dev_attr_status.attr,
	&dev_attr_bus_errors.attr,
	NULL
};

static umode_t nhd_panel_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	const struct nhd_panel *panel = dev_get_drvdata(kobj_to_dev(kobj));

	return attr != &dev_attr_dimming.attr || panel->has_dimming ? attr->mode : 0;
}

const struct attribute_group nhd_panel_group = {
	.attrs = nhd_panel_attrs,
	.is_visible = nhd_panel_is_visible,
};
EXPORT_SYMBOL_GPL(nhd_panel_group);
