// SPDX-License-Identifier: GPL-2.0-only
/* The clock, the mode and the choice of variant, for every panel on an SPI bus. */

#include <linux/gpio/consumer.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include "transport.h"

/* Every chip takes modes 0 and 3. The US2066's datasheet draws only 3, so it gets 3 if it can. */
static void nhd_spi_choose_mode(struct spi_device *spi, const struct nhd_bus_spec *spec)
{
	struct spi_controller *controller = spi->controller;

	if (spec->spi_start_byte && (controller->mode_bits & SPI_MODE_3) == SPI_MODE_3)
		spi->mode |= SPI_MODE_3;
	/* The Pi 5's controller raises the clock after a GPIO chip select falls: a false bit. */
	if (spi_get_csgpiod(spi, 0) && device_is_compatible(&controller->dev, "snps,dw-apb-ssi"))
		spi->mode &= ~SPI_MODE_3;
}

static int nhd_spi_setup(struct spi_device *spi, const struct nhd_bus_spec *spec)
{
	/* An idle Pi 4 runs at 40% of the clock that it is asked for. */
	u32 asked = 0, lowest = spec->spi_min_hz * 100 / 40;
	int err;

	/* Without the property, the SPI core has filled in the controller's own top clock. */
	device_property_read_u32(&spi->dev, "spi-max-frequency", &asked);
	if (asked > spec->spi_max_hz && !spec->spi_start_byte)
		dev_warn(&spi->dev, "spi-max-frequency is %u Hz, above the %s's top clock of %u Hz\n",
			 asked, spec->chip, spec->spi_max_hz);
	else
		spi->max_speed_hz = min_not_zero(spi->max_speed_hz, spec->spi_max_hz);
	if (spi->max_speed_hz < lowest) {
		dev_warn(&spi->dev, "spi-max-frequency is %u Hz, too slow for the %s; using %u Hz\n",
			 spi->max_speed_hz, spec->chip, lowest);
		spi->max_speed_hz = lowest;
	}

	nhd_spi_choose_mode(spi, spec);
	err = spi_setup(spi);
	if (err)
		return dev_err_probe(&spi->dev, err, "cannot set up SPI\n");
	return 0;
}

struct nhd_bus *nhd_bus_attach_spi(struct spi_device *spi, const struct nhd_bus_spec *spec)
{
	int err = nhd_spi_setup(spi, spec);

	if (err)
		return ERR_PTR(err);
	if (spec->spi_start_byte)
		return nhd_bus_attach_start_byte(spi, spec);
	if ((spec->kinds & BIT(NHD_BUS_3WIRE)) && gpiod_count(&spi->dev, "dc") == -ENOENT)
		return nhd_bus_attach_3wire(spi, spec);
	return nhd_bus_attach_4wire(spi, spec);
}
