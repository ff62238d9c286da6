/* SPDX-License-Identifier: GPL-2.0-only */
/* The font ROM as a chip: its supply, its bus and its bytes. */
#ifndef MULTIFONT_ROM_H
#define MULTIFONT_ROM_H

#include <linux/mutex.h>
#include <linux/spi/spi.h>

#include "map.h"

#define MULTIFONT_DATA_TRANSFERS	32

/* Starts as zeros, with the lock initialised. It can outlive its SPI device. */
struct multifont_rom {
	struct regulator *vdd;
	bool powered;
	size_t transfer_size;
	size_t chunk_size;

	/* Guards all below. Never held across an access to user memory. */
	struct mutex lock;
	/* NULL once unbound. */
	struct spi_device *spi;
	struct spi_transfer transfers[1 + MULTIFONT_DATA_TRANSFERS];
	u8 header[MULTIFONT_READ_HEADER_SIZE] __aligned(ARCH_DMA_MINALIGN);
};

/* Powers the ROM and sets up its bus, until @spi is unbound. */
int devm_multifont_connect(struct multifont_rom *rom, struct spi_device *spi);
bool multifont_is_gone(struct multifont_rom *rom);
/* @data has to be fit for DMA. */
int multifont_fetch(struct multifont_rom *rom, u32 address, u8 *data, size_t size);
int multifont_power_on(struct multifont_rom *rom);
void multifont_power_off(void *rom);

#endif
