// SPDX-License-Identifier: GPL-2.0-only
/*
 * Joins the kernel's three bus types to one probe function. A chip is registered even on a bus
 * that it lacks, so that a wrong node gets a message instead of silence.
 */

#include <linux/debugfs.h>
#include <linux/pm.h>
#include <linux/property.h>

#include "../bus/transport.h"
#include "../compat.h"
#include "driver.h"
#include "identity.h"
#include "panel.h"

struct dentry *nhd_debugfs_root;

static int nhd_probe(struct nhd_driver *driver, struct nhd_bus *bus)
{
	const struct nhd_part *part;

	if (IS_ERR(bus))
		return PTR_ERR(bus);
	part = nhd_part_of(bus->dev);
	if (!part)
		return dev_err_probe(bus->dev, -ENODEV, "has no compatible or name of a part\n");
	return driver->probe(bus, driver->chip, part->module);
}

static int nhd_spi_probe(struct spi_device *spi)
{
	struct nhd_driver *driver = container_of(spi->dev.driver, struct nhd_driver, spi.driver);
	const struct nhd_part *part = nhd_part_of(&spi->dev);
	struct nhd_bus_spec *spec;

	spec = devm_kmemdup(&spi->dev, driver->spec, sizeof(*spec), GFP_KERNEL);
	if (!spec)
		return -ENOMEM;
	/* A board's maker may vouch for a faster clock than the chip's datasheet does. */
	if (part)
		spec->spi_max_hz = max(spec->spi_max_hz, part->spi_hz);
	return nhd_probe(driver, nhd_bus_attach_spi(spi, spec));
}

static int nhd_i2c_probe(struct i2c_client *client)
{
	struct nhd_driver *driver = container_of(client->dev.driver, struct nhd_driver, i2c.driver);

	return nhd_probe(driver, nhd_bus_attach_i2c(client, driver->spec));
}

static int nhd_platform_probe(struct platform_device *pdev)
{
	struct nhd_driver *driver =
		container_of(pdev->dev.driver, struct nhd_driver, platform.driver);

	return nhd_probe(driver, nhd_bus_attach_parallel(&pdev->dev, driver->spec));
}

static void nhd_spi_shutdown(struct spi_device *spi)
{
	nhd_panel_shutdown(spi_get_drvdata(spi));
}

static void nhd_i2c_shutdown(struct i2c_client *client)
{
	nhd_panel_shutdown(i2c_get_clientdata(client));
}

static void nhd_platform_shutdown(struct platform_device *pdev)
{
	nhd_panel_shutdown(platform_get_drvdata(pdev));
}

static DEFINE_SIMPLE_DEV_PM_OPS(nhd_pm_ops, nhd_panel_suspend, nhd_panel_resume);

int nhd_driver_register(struct nhd_driver *driver)
{
	const struct device_driver common = {
		.name = driver->name,
		.of_match_table = driver->of_ids,
		.dev_groups = driver->groups,
		.pm = pm_sleep_ptr(&nhd_pm_ops),
	};
	int err;

	driver->spi.driver = common;
	driver->spi.id_table = driver->spi_ids;
	driver->spi.probe = nhd_spi_probe;
	driver->spi.shutdown = nhd_spi_shutdown;
	err = __spi_register_driver(driver->owner, &driver->spi);
	if (err)
		return err;

	driver->i2c.driver = common;
	driver->i2c.id_table = driver->i2c_ids;
	driver->i2c.probe = nhd_i2c_probe;
	driver->i2c.shutdown = nhd_i2c_shutdown;
	err = i2c_register_driver(driver->owner, &driver->i2c);
	if (err)
		goto unregister_spi;

	driver->platform.driver = common;
	driver->platform.probe = nhd_platform_probe;
	driver->platform.shutdown = nhd_platform_shutdown;
	err = nhd_platform_driver_register(&driver->platform, driver->owner);
	if (err)
		goto unregister_i2c;
	return 0;

unregister_i2c:
	i2c_del_driver(&driver->i2c);
unregister_spi:
	spi_unregister_driver(&driver->spi);
	return err;
}
EXPORT_SYMBOL_GPL(nhd_driver_register);

void nhd_driver_unregister(struct nhd_driver *driver)
{
	platform_driver_unregister(&driver->platform);
	i2c_del_driver(&driver->i2c);
	spi_unregister_driver(&driver->spi);
}
EXPORT_SYMBOL_GPL(nhd_driver_unregister);

static int __init nhd_core_init(void)
{
	nhd_debugfs_root = debugfs_create_dir("nhd-oled", NULL);
	return 0;
}
module_init(nhd_core_init);

static void __exit nhd_core_exit(void)
{
	debugfs_remove(nhd_debugfs_root);
}
module_exit(nhd_core_exit);

MODULE_DESCRIPTION("Buses and panel care for Newhaven OLED modules");
MODULE_LICENSE("GPL");
