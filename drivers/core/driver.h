/* SPDX-License-Identifier: GPL-2.0-only */
/* Registers one chip's driver on SPI, I2C and the platform bus, from one list of parts. */
#ifndef NHD_DRIVER_H
#define NHD_DRIVER_H

#include <linux/i2c.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/spi/spi.h>

#include "part.h"

/**
 * struct nhd_driver - a driver for one chip
 * @owner: the family's module
 * @name: the name on all three buses
 * @spec: the chip's electrical interface
 * @chip: for @probe
 * @probe: sets up a &struct nhd_panel on @bus, with managed resources only; @module is that of
 *	the row that matched
 * @groups: the device's sysfs files
 * @of_ids: the parts, as compatibles
 * @spi_ids: the parts again, because an SPI device's modalias is not its compatible
 * @i2c_ids: and again, for a device that is made through new_device
 * @spi: private
 * @i2c: private
 * @platform: private
 */
struct nhd_driver {
	struct module *owner;
	const char *name;
	const struct nhd_bus_spec *spec;
	const void *chip;
	int (*probe)(struct nhd_bus *bus, const void *chip, const void *module);
	const struct attribute_group **groups;
	const struct of_device_id *of_ids;
	const struct spi_device_id *spi_ids;
	const struct i2c_device_id *i2c_ids;

	struct spi_driver spi;
	struct i2c_driver i2c;
	struct platform_driver platform;
};

int nhd_driver_register(struct nhd_driver *driver);
void nhd_driver_unregister(struct nhd_driver *driver);

#define NHD_OF_ID(part, ...)			\
	{ .compatible = "newhaven," part,	\
	  .data = &(const struct nhd_part)NHD_PART(part, __VA_ARGS__) },
#define NHD_NAME_ID(part, ...) { .name = part },

/*
 * A module's whole registration. @parts is a macro that calls its argument once for each part,
 * with what NHD_PART() takes; the rest initialises the &struct nhd_driver.
 */
#define module_nhd_driver(parts, ...)						\
	static const struct of_device_id nhd_of_ids[] = { parts(NHD_OF_ID) { } };	\
	MODULE_DEVICE_TABLE(of, nhd_of_ids);					\
	static const struct spi_device_id nhd_spi_ids[] = { parts(NHD_NAME_ID) { } };	\
	MODULE_DEVICE_TABLE(spi, nhd_spi_ids);					\
	static const struct i2c_device_id nhd_i2c_ids[] = { parts(NHD_NAME_ID) { } };	\
	MODULE_DEVICE_TABLE(i2c, nhd_i2c_ids);					\
	static struct nhd_driver nhd_this_driver = {				\
		.owner = THIS_MODULE, .of_ids = nhd_of_ids, .spi_ids = nhd_spi_ids,	\
		.i2c_ids = nhd_i2c_ids, __VA_ARGS__				\
	};									\
	module_driver(nhd_this_driver, nhd_driver_register, nhd_driver_unregister)

#endif
