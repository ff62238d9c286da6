/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SYSTEM_SPIDEV_H
#define SYSTEM_SPIDEV_H

#include <linux/spi/spidev.h>

#include "options.h"

/* Within spidev's default buffer, even after it has aligned each transfer. */
#define SPIDEV_MAX_DATA ((size_t)2048)

struct spidev;

struct spidev *spidev_open(const struct options *options, uint32_t max_hz, uint8_t mode);
void spidev_send(struct spidev *spidev, const uint8_t *data, size_t size);
void spidev_ask(struct spidev *spidev, const uint8_t *question, size_t question_size,
		uint8_t *answer, size_t answer_size);
void spidev_close(struct spidev *spidev);

#endif
