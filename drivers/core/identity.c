// SPDX-License-Identifier: GPL-2.0-only
/*
 * What a panel is and how it is connected, as read-only sysfs files. Programs cannot ask the
 * device tree: a panel from new_device has none, and a container hides it.
 */

#include <linux/i2c.h>
#include <linux/mod_devicetable.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include "../bus/transport.h"
#include "identity.h"
#include "settings.h"

const struct nhd_part *nhd_part_of(struct device *dev)
{
	const struct i2c_client *client = i2c_verify_client(dev);
	const struct of_device_id *id = dev->driver->of_match_table;

	for (; client && id->data; id++) {
		const struct nhd_part *part = id->data;

		if (!strcmp(client->name, part->name))
			return part;
	}
	return device_get_match_data(dev);
}

static const struct nhd_bus *nhd_bus_of(struct device *dev)
{
	const struct nhd_panel *panel = dev_get_drvdata(dev);

	return panel->bus;
}

static ssize_t part_show(struct device *dev, struct device_attribute *attr, char *text)
{
	return sysfs_emit(text, "%s\n", nhd_part_of(dev)->name);
}
static DEVICE_ATTR_RO(part);

static ssize_t aliases_show(struct device *dev, struct device_attribute *attr, char *text)
{
	return sysfs_emit(text, "%s\n", nhd_part_of(dev)->aliases ?: "");
}
static DEVICE_ATTR_RO(aliases);

static ssize_t bus_show(struct device *dev, struct device_attribute *attr, char *text)
{
	return sysfs_emit(text, "%s\n", nhd_bus_name(nhd_bus_of(dev)->kind));
}
static DEVICE_ATTR_RO(bus);

/* A line's number on its own GPIO controller, or an error. */
static int nhd_line_of(struct device *dev, const char *property, unsigned int index)
{
	struct fwnode_reference_args line;
	int err = fwnode_property_get_reference_args(dev_fwnode(dev), property, "#gpio-cells", 0,
						     index, &line);

	if (err)
		return err;
	fwnode_handle_put(line.fwnode);
	return line.args[0];
}

/* Such as "dc=24 reset=25 cs=8". */
static ssize_t pins_show(struct device *dev, struct device_attribute *attr, char *text)
{
	static const char *const properties[] = {
		"dc-gpios", "reset-gpios", "cs-gpios", "wr-gpios", "rd-gpios", "enable-gpios",
		"rw-gpios", "data-gpios",
	};
	int length = 0, line;

	for (int i = 0; i < ARRAY_SIZE(properties); i++) {
		const char *property = properties[i];

		for (int index = 0; (line = nhd_line_of(dev, property, index)) >= 0; index++) {
			if (!index)
				length += sysfs_emit_at(text, length, "%s%.*s", length ? " " : "",
							(int)strcspn(property, "-"), property);
			length += sysfs_emit_at(text, length, "%c%d", index ? ',' : '=', line);
		}
	}
	if (dev->bus == &spi_bus_type) {
		line = nhd_line_of(dev->parent, "cs-gpios",
				   spi_get_chipselect(to_spi_device(dev), 0));
		if (line >= 0)
			length += sysfs_emit_at(text, length, "%scs=%d", length ? " " : "", line);
	}
	return length + sysfs_emit_at(text, length, "\n");
}
static DEVICE_ATTR_RO(pins);

/* 0 for a parallel bus, and for an I2C adapter that does not say. */
static ssize_t clock_hz_show(struct device *dev, struct device_attribute *attr, char *text)
{
	enum nhd_bus_kind kind = nhd_bus_of(dev)->kind;
	u32 hz = 0;

	if (kind == NHD_BUS_SPI || kind == NHD_BUS_3WIRE)
		hz = to_spi_device(dev)->max_speed_hz;
	else if (kind == NHD_BUS_I2C)
		device_property_read_u32(&to_i2c_client(dev)->adapter->dev, "clock-frequency", &hz);
	return sysfs_emit(text, "%u\n", hz);
}
static DEVICE_ATTR_RO(clock_hz);

static ssize_t rotation_show(struct device *dev, struct device_attribute *attr, char *text)
{
	u32 rotation = 0;

	device_property_read_u32(dev, "rotation", &rotation);
	return sysfs_emit(text, "%u\n", rotation);
}
static DEVICE_ATTR_RO(rotation);

static struct attribute *nhd_identity_attrs[] = {
	&dev_attr_part.attr,
	&dev_attr_aliases.attr,
	&dev_attr_bus.attr,
	&dev_attr_pins.attr,
	&dev_attr_clock_hz.attr,
	&dev_attr_rotation.attr,
	NULL
};

const struct attribute_group nhd_identity_group = {
	.attrs = nhd_identity_attrs,
};
EXPORT_SYMBOL_GPL(nhd_identity_group);
