// SPDX-License-Identifier: GPL-2.0-only
/* Reads the font ROM's bytes over SPI. */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/regulator/consumer.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include "rom.h"

/* The most data in a message, and so the longest that a panel on the same bus has to wait. */
#define MULTIFONT_CHUNK_SIZE		SZ_4K
#define MULTIFONT_DESELECT_NS		100
/* Inferred: the datasheets give no time from power to the first read. */
#define MULTIFONT_POWER_UP_US		1000

static int multifont_send_message(struct multifont_rom *rom, u32 address, u8 *data, size_t size)
{
	struct spi_transfer *transfer = rom->transfers;

	multifont_read_header(rom->header, address);
	*transfer++ = (struct spi_transfer) { .tx_buf = rom->header, .len = sizeof(rom->header) };

	/* The ROM streams for as long as it is selected, so short transfers share one header. */
	for (size_t done = 0; done < size; done += rom->transfer_size)
		*transfer++ = (struct spi_transfer) {
			.rx_buf = data + done,
			.len = min(rom->transfer_size, size - done),
		};

	return spi_sync_transfer(rom->spi, rom->transfers, transfer - rom->transfers);
}

int multifont_fetch(struct multifont_rom *rom, u32 address, u8 *data, size_t size)
{
	int ret = 0;

	guard(mutex)(&rom->lock);
	if (!rom->spi)
		return -ENODEV;

	for (size_t done = 0; done < size && !ret; done += rom->chunk_size)
		ret = multifont_send_message(rom, address + done, data + done,
					     min(size - done, rom->chunk_size));
	return ret;
}

bool multifont_is_gone(struct multifont_rom *rom)
{
	guard(mutex)(&rom->lock);
	return !rom->spi;
}

/* The ROM shares the module's supply, and must not keep it on through a suspend. */
int multifont_power_on(struct multifont_rom *rom)
{
	int ret;

	if (!rom->vdd || rom->powered)
		return 0;
	ret = regulator_enable(rom->vdd);
	if (ret)
		return ret;
	rom->powered = true;
	fsleep(MULTIFONT_POWER_UP_US);
	return 0;
}

void multifont_power_off(void *data)
{
	struct multifont_rom *rom = data;

	if (rom->powered && !regulator_disable(rom->vdd))
		rom->powered = false;
}

static int multifont_init_supply(struct multifont_rom *rom, struct device *dev)
{
	struct regulator *vdd = devm_regulator_get_optional(dev, "vdd");
	int ret;

	if (PTR_ERR(vdd) == -ENODEV)
		return 0;
	if (IS_ERR(vdd))
		return dev_err_probe(dev, PTR_ERR(vdd), "cannot get the vdd supply\n");

	rom->vdd = vdd;
	ret = multifont_power_on(rom);
	if (ret)
		return dev_err_probe(dev, ret, "cannot enable the vdd supply\n");
	return devm_add_action_or_reset(dev, multifont_power_off, rom);
}

static int multifont_init_bus(struct multifont_rom *rom, struct spi_device *spi)
{
	size_t transfer_size = min_t(size_t, spi_max_transfer_size(spi), MULTIFONT_CHUNK_SIZE);
	size_t message_size = spi_max_message_size(spi);
	int ret;

	if (transfer_size < sizeof(rom->header) || message_size <= sizeof(rom->header))
		return dev_err_probe(&spi->dev, -EINVAL,
				     "the SPI controller's messages are too short for a read\n");
	rom->transfer_size = transfer_size;
	rom->chunk_size = min3(transfer_size * MULTIFONT_DATA_TRANSFERS,
			       message_size - sizeof(rom->header), (size_t)MULTIFONT_CHUNK_SIZE);

	spi->bits_per_word = 8;
	spi->max_speed_hz = min_not_zero(spi->max_speed_hz, (u32)MULTIFONT_MAX_SPEED_HZ);
	if (!spi->cs_inactive.value) {
		spi->cs_inactive.value = MULTIFONT_DESELECT_NS;
		spi->cs_inactive.unit = SPI_DELAY_UNIT_NSECS;
	}
	ret = spi_setup(spi);
	if (ret)
		return dev_err_probe(&spi->dev, ret, "cannot set up the SPI bus\n");

	rom->spi = spi;
	return 0;
}

/* A silent ROM still gets its device, so that the wiring can be mended and tried at once. */
static int multifont_check_wiring(struct multifont_rom *rom, struct device *dev)
{
	u8 *sample __free(kfree) = kmalloc(MULTIFONT_SAMPLE_SIZE, GFP_KERNEL);
	int ret;

	if (!sample)
		return -ENOMEM;
	ret = multifont_fetch(rom, MULTIFONT_SAMPLE_ADDRESS, sample, MULTIFONT_SAMPLE_SIZE);
	if (ret)
		return dev_err_probe(dev, ret, "cannot read the font ROM\n");

	if (multifont_sample_is_silent(sample))
		dev_warn(dev, "the font ROM answers all %02X: check module pins 19 (MF_SCLK), 20 (MF_SI to MOSI), 21 (/MF_CS2) and 22 (MF_SO to MISO)\n",
			 sample[0]);
	return 0;
}

static void multifont_disconnect(void *data)
{
	struct multifont_rom *rom = data;

	guard(mutex)(&rom->lock);
	rom->spi = NULL;
}

int devm_multifont_connect(struct multifont_rom *rom, struct spi_device *spi)
{
	return multifont_init_supply(rom, &spi->dev) ?:
	       multifont_init_bus(rom, spi) ?:
	       devm_add_action_or_reset(&spi->dev, multifont_disconnect, rom) ?:
	       multifont_check_wiring(rom, &spi->dev);
}
