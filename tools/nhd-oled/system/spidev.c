// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "system/spidev.h"

/* Slow enough for the jumper wires that are being checked. */
#define DEFAULT_HZ 1000000

struct spidev {
	const char *path;
	int fd;
	uint32_t hz;
};

struct spidev *spidev_open(const struct options *options, uint32_t max_hz, uint8_t mode)
{
	uint32_t hz = or_default(options->spi_speed, DEFAULT_HZ);
	const char *path = options->spidev;
	struct spidev *spidev;
	uint8_t old_mode;
	int fd;

	if (hz > max_hz)
		fail(EXIT_USAGE, "--spi-speed is above this chip's limit of %u", max_hz);
	fd = open(path, O_RDWR | O_NOCTTY);
	if (fd < 0 && errno == ENOENT)
		fail(EXIT_NO_DEVICE, "there is no %s: it needs dtparam=spi=on, and no overlay on that chip select",
		     path);
	if (fd < 0)
		fail_errno("cannot open %s", path);
	if (ioctl(fd, SPI_IOC_RD_MODE, &old_mode))
		fail(EXIT_NO_DEVICE, "%s is not a spidev device", path);
	if (ioctl(fd, SPI_IOC_WR_MODE, &mode))
		fail_errno("cannot set SPI mode %u on %s", mode, path);

	spidev = allocate(1, sizeof(*spidev));
	*spidev = (struct spidev) { path, fd, hz };
	return spidev;
}

/* Sends and then receives, with the chip selected throughout. */
void spidev_ask(struct spidev *spidev, const uint8_t *question, size_t question_size,
		uint8_t *answer, size_t answer_size)
{
	struct spi_ioc_transfer transfers[] = {
		{ .tx_buf = (uintptr_t)question, .len = question_size },
		{ .rx_buf = (uintptr_t)answer, .len = answer_size },
	};

	for (size_t i = 0; i < ARRAY_SIZE(transfers); i++) {
		transfers[i].speed_hz = spidev->hz;
		transfers[i].bits_per_word = 8;
	}
	if (ioctl(spidev->fd, answer ? SPI_IOC_MESSAGE(2) : SPI_IOC_MESSAGE(1), transfers) < 0)
		fail_errno("a transfer on %s failed", spidev->path);
}

void spidev_send(struct spidev *spidev, const uint8_t *data, size_t size)
{
	spidev_ask(spidev, data, size, NULL, 0);
}

void spidev_close(struct spidev *spidev)
{
	close(spidev->fd);
	free(spidev);
}
