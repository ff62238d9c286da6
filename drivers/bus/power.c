// SPDX-License-Identifier: GPL-2.0-only
/* The supply and the reset line. */

#include <linux/delay.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "../compat.h"
#include "transport.h"

/* The SSD1322 needs the longest pulse, 100 us. */
#define NHD_RESET_PULSE_US	1000
/* No datasheet gives a figure above 100 us; working code waits from nothing to 500 ms. */
#define NHD_RESET_RECOVERY_US	10000
/* The datasheets' typical time for the panel voltage to drain after display-off. */
#define NHD_DISCHARGE_MS	100

/*
 * A picture that outlasts shutdown keeps both. A supply that is on cannot be put, and a freed
 * reset line may fall to its pull-down.
 */
static void nhd_bus_put_power(void *data)
{
	struct nhd_bus *bus = data;

	if (bus->powered)
		return;
	regulator_put(bus->supply);
	if (bus->reset)
		gpiod_put(bus->reset);
}

int nhd_bus_get_power(struct nhd_bus *bus)
{
	struct regulator *supply;
	struct gpio_desc *reset;
	int err;

	reset = gpiod_get_optional(bus->dev, "reset", GPIOD_OUT_LOW);
	if (IS_ERR(reset))
		return dev_err_probe(bus->dev, PTR_ERR(reset), "cannot get reset-gpios\n");
	bus->reset = reset;
	err = devm_add_action_or_reset(bus->dev, nhd_bus_put_power, bus);
	if (err || !device_property_present(bus->dev, "vdd-supply"))
		return err;

	supply = regulator_get(bus->dev, "vdd");
	if (IS_ERR(supply))
		return dev_err_probe(bus->dev, PTR_ERR(supply), "cannot get vdd-supply\n");
	bus->supply = supply;
	return 0;
}

int nhd_bus_power_on(struct nhd_bus *bus)
{
	int err = bus->supply ? regulator_enable(bus->supply) : 0;

	if (err) {
		dev_err(bus->dev, "cannot enable vdd-supply: %pe\n", ERR_PTR(err));
		return err;
	}
	bus->powered = true;
	/* Even a supply that we do not switch may only just have come up. */
	msleep(bus->spec->power_up_ms);
	return 0;
}

void nhd_bus_power_off(struct nhd_bus *bus)
{
	int err;

	if (bus->supply && bus->powered) {
		msleep(NHD_DISCHARGE_MS);
		err = regulator_disable(bus->supply);
		if (err)
			dev_err(bus->dev, "cannot disable vdd-supply: %pe\n", ERR_PTR(err));
	}
	bus->powered = false;
}

bool nhd_bus_reset(struct nhd_bus *bus)
{
	int err;

	if (!bus->reset)
		return false;
	err = nhd_gpio_set(bus->reset, 1);
	fsleep(NHD_RESET_PULSE_US);
	bus->error = nhd_gpio_set(bus->reset, 0) ?: err;
	fsleep(NHD_RESET_RECOVERY_US);
	return true;
}
