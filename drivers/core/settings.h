/* SPDX-License-Identifier: GPL-2.0-only */
/* A setting is a number that a device tree property starts and a sysfs file changes. */
#ifndef NHD_SETTINGS_H
#define NHD_SETTINGS_H

#include <linux/device.h>
#include <linux/sysfs.h>

#include "panel.h"

#define NHD_MAX_SECONDS 86400

/**
 * struct nhd_setting - one u32, which readers fetch with READ_ONCE()
 * @attr: the sysfs file
 * @property: the device tree property; a flag if @max is 1
 * @owner: finds the struct that has the value; if NULL, that struct starts with the panel
 * @offset: of the value in that struct
 * @min: the lowest value
 * @max: the highest value
 * @changed: called after a write to the file, with no lock held
 */
struct nhd_setting {
	struct device_attribute attr;
	const char *property;
	void *(*owner)(struct device *dev);
	size_t offset;
	u32 min;
	u32 max;
	void (*changed)(struct nhd_panel *panel);
};

ssize_t nhd_setting_show(struct device *dev, struct device_attribute *attr, char *text);
ssize_t nhd_setting_store(struct device *dev, struct device_attribute *attr, const char *text,
			  size_t length);

/* Defines nhd_setting_<member>, a file with the name of that member of @type. */
#define NHD_SETTING(type, member, ...)						\
	struct nhd_setting nhd_setting_##member = {				\
		.attr = __ATTR(member, 0644, nhd_setting_show, nhd_setting_store),	\
		.offset = offsetof(type, member), __VA_ARGS__			\
	}

/* The files that every panel has. List both in &nhd_driver.groups. */
extern const struct attribute_group nhd_panel_group;
extern const struct attribute_group nhd_identity_group;

/* Leaves @value alone if the property is absent, and logs a bad one. */
int nhd_read_property(struct device *dev, const char *property, u32 min, u32 max, u32 *value);
/* Reads each setting in @group. One that the group hides for this panel must be absent. */
int nhd_read_settings(struct nhd_panel *panel, const struct attribute_group *group);
int nhd_refuse_property(struct nhd_panel *panel, const char *property);

#endif
