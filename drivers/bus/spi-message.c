// SPDX-License-Identifier: GPL-2.0-only

#include "spi-message.h"
#include "transport.h"

#define NHD_SPI_SHORTEST_LIMIT 32

int devm_nhd_spi_prepare(struct spi_device *spi, struct nhd_spi_prepared *prepared,
			 const void *buffer, size_t length)
{
	int err;

	prepared->transfer = (struct spi_transfer){ .tx_buf = buffer, .len = length };
	spi_message_init_with_transfers(&prepared->message, &prepared->transfer, 1);
	/* Behind a multiplexer the core leaves this unset, and reads it at unbind. */
	prepared->message.spi = spi;
	err = devm_spi_optimize_message(&spi->dev, spi, &prepared->message);
	return err ? dev_err_probe(&spi->dev, err, "cannot prepare an SPI message\n") : 0;
}

/* Such a message also ends within the SPI core's time-out when an idle Pi has slowed the clock. */
size_t nhd_spi_longest(struct spi_device *spi)
{
	size_t in_time = spi->max_speed_hz / (BITS_PER_BYTE * NHD_MESSAGES_PER_SECOND);

	in_time = max_t(size_t, in_time, NHD_SPI_SHORTEST_LIMIT);
	/* mipi_dbi_spi_transfer() would cut an odd limit short. */
	return round_down(min(in_time, spi_max_transfer_size(spi)), sizeof(u16));
}

void nhd_spi_init_meter(struct nhd_bus *bus, unsigned int word_clocks)
{
	u32 khz = DIV_ROUND_UP(to_spi_device(bus->dev)->max_speed_hz, 1000);

	nhd_meter_init(bus, word_clocks * USEC_PER_SEC / khz, NHD_MESSAGE_NS);
}
