/* SPDX-License-Identifier: GPL-2.0-only */
/* Messages for the three kinds of SPI. */
#ifndef NHD_SPI_MESSAGE_H
#define NHD_SPI_MESSAGE_H

#include <linux/spi/spi.h>

struct nhd_bus;

/* One buffer and length, which the SPI core checks once and not at every sending. */
struct nhd_spi_prepared {
	struct spi_message message;
	struct spi_transfer transfer;
};

int devm_nhd_spi_prepare(struct spi_device *spi, struct nhd_spi_prepared *prepared,
			 const void *buffer, size_t length);

static inline int nhd_spi_send(struct nhd_spi_prepared *prepared)
{
	/* A controller may leave a failure here, and the SPI core never clears it. */
	prepared->transfer.error = 0;
	return spi_sync(prepared->message.spi, &prepared->message);
}

/* The most bytes for one message; an even number. */
size_t nhd_spi_longest(struct spi_device *spi);
void nhd_spi_init_meter(struct nhd_bus *bus, unsigned int word_clocks);

#endif
