// SPDX-License-Identifier: GPL-2.0-only
/* 4-wire SPI, and the clock and the choice of variant for every panel on an SPI bus. */

#include <linux/property.h>
#include <linux/sizes.h>
#include <linux/spi/spi.h>

#include "../compat.h"
#include "transport.h"

/* Holds any grey frame whole, and with the allocator's header still fits 16 KiB. */
#define NHD_SPI_QUEUE (SZ_16K - 512)

struct nhd_spi {
	struct nhd_bus bus;
	struct gpio_desc *dc;
};

int nhd_spi_send(struct nhd_bus *bus, u8 bits_per_word, const void *buffer, size_t length)
{
	struct spi_device *spi = to_spi_device(bus->dev);

	bus->bytes += bits_per_word > 8 ? length / sizeof(u16) : length;
	bus->messages += 1 + (length - 1) / round_down(spi_max_transfer_size(spi), sizeof(u16));
	return mipi_dbi_spi_transfer(spi, spi->max_speed_hz, bits_per_word, buffer, length);
}

static int nhd_spi_write(struct nhd_bus *bus, bool is_data, const u8 *bytes, size_t count)
{
	struct spi_controller *controller = to_spi_device(bus->dev)->controller;
	int err;

	spi_bus_lock(controller);
	err = nhd_gpio_set(container_of(bus, struct nhd_spi, bus)->dc, is_data);
	if (!err)
		err = nhd_spi_send(bus, 8, bytes, count);
	spi_bus_unlock(controller);
	return err;
}

static const struct nhd_transport nhd_spi_transport = {
	.write = nhd_spi_write,
};

static struct nhd_bus *nhd_bus_attach_4wire(struct spi_device *spi, const struct nhd_bus_spec *spec)
{
	struct nhd_spi *wires = devm_kzalloc(&spi->dev, sizeof(*wires), GFP_KERNEL);
	int err;

	if (!wires)
		return ERR_PTR(-ENOMEM);
	wires->dc = nhd_bus_gpio(&spi->dev, "dc", true);
	if (IS_ERR(wires->dc))
		return ERR_CAST(wires->dc);

	wires->bus.transport = &nhd_spi_transport;
	wires->bus.cost.byte_ns = nhd_clocks_to_ns(8, spi->max_speed_hz);
	wires->bus.cost.run_ns = NHD_MESSAGE_NS;
	err = nhd_bus_init(&wires->bus, &spi->dev, spec, NHD_BUS_SPI, NHD_SPI_QUEUE);
	return err ? ERR_PTR(err) : &wires->bus;
}

/* Every chip takes modes 0 and 3. The US2066's datasheet draws only 3, so it gets that if it can. */
static void nhd_spi_choose_mode(struct spi_device *spi, const struct nhd_bus_spec *spec)
{
	struct spi_controller *controller = spi->controller;

	if (spec->spi_start_byte && (controller->mode_bits & SPI_MODE_3) == SPI_MODE_3)
		spi->mode |= SPI_MODE_3;
	/* The Pi 5's controller raises the clock after a GPIO has selected the chip: a false bit. */
	if (spi_get_csgpiod(spi, 0) && device_is_compatible(&controller->dev, "snps,dw-apb-ssi"))
		spi->mode &= ~SPI_MODE_3;
}

static int nhd_spi_setup(struct spi_device *spi, const struct nhd_bus_spec *spec)
{
	u32 asked = 0;
	int err;

	/* Without the property, the SPI core has filled in the controller's own top clock. */
	device_property_read_u32(&spi->dev, "spi-max-frequency", &asked);
	if (asked > spec->spi_max_hz && !spec->spi_start_byte)
		dev_warn(&spi->dev, "spi-max-frequency is %u Hz, above the %s's top clock of %u Hz\n",
			 asked, spec->chip, spec->spi_max_hz);
	else
		spi->max_speed_hz = min_not_zero(spi->max_speed_hz, spec->spi_max_hz);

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
