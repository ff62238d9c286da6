// SPDX-License-Identifier: GPL-2.0-only
/*
 * Drives a 128x32 SSD1305 that is set up already, as a program with a driver of its own would. It
 * lights every other row, prints its own and its parent's ID, and waits for a byte of input.
 *
 * usage: chip-client /dev/spidevB.C DC_PIN | chip-client /dev/i2c-N ADDRESS
 */

#include <err.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <linux/spi/spidev.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define PIXEL_BYTES	(128 * 32 / 8)
#define I2C_DATA	0x40

static int bus, dc_line = -1;

static void open_spi(int dc_pin)
{
	struct gpio_v2_line_request request = {
		.offsets = { dc_pin }, .num_lines = 1, .config.flags = GPIO_V2_LINE_FLAG_OUTPUT,
	};
	uint8_t mode = SPI_MODE_3;

	if (ioctl(open("/dev/gpiochip0", O_RDWR), GPIO_V2_GET_LINE_IOCTL, &request) ||
	    ioctl(bus, SPI_IOC_WR_MODE, &mode))
		err(1, "cannot set SPI up");
	dc_line = request.fd;
}

static void send(bool is_data, const uint8_t *bytes, size_t count)
{
	struct gpio_v2_line_values level = { .bits = is_data, .mask = 1 };
	uint8_t message[1 + PIXEL_BYTES] = { is_data ? I2C_DATA : 0 };
	bool is_spi = dc_line >= 0;

	memcpy(message + 1, bytes, count);
	if ((is_spi && ioctl(dc_line, GPIO_V2_LINE_SET_VALUES_IOCTL, &level)) ||
	    write(bus, message + is_spi, count + !is_spi) < 0)
		err(1, "cannot send");
}

int main(int argc, char **argv)
{
	static const uint8_t window[] = { 0x20, 0, 0x21, 4, 131, 0x22, 0, 3, 0x40 }, on[] = { 0xaf };
	uint8_t pixels[PIXEL_BYTES];

	if (argc != 3)
		errx(2, "usage: chip-client DEVICE DC_PIN|ADDRESS");
	bus = open(argv[1], O_RDWR);
	if (bus < 0)
		err(1, "cannot open %s", argv[1]);
	if (strstr(argv[1], "spidev"))
		open_spi((int)strtol(argv[2], NULL, 0));
	else if (ioctl(bus, I2C_SLAVE, strtol(argv[2], NULL, 0)))
		err(1, "cannot have that address");

	memset(pixels, 0x55, sizeof(pixels));
	send(false, window, sizeof(window));
	send(true, pixels, sizeof(pixels));
	send(false, on, sizeof(on));
	printf("%d %d\n", getpid(), getppid());
	fflush(stdout);
	return getchar() == EOF ? 0 : 7;
}
