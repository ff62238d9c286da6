// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <unistd.h>

#include "screen/bus.h"
#include "system/gpio.h"
#include "system/spidev.h"

#define DEFAULT_DC_PIN		24
#define DEFAULT_RESET_PIN	25
#define RESET_PULSE_US		1000
#define RESET_RECOVERY_US	10000
#define NO_LINE			(-1)
#define START_COMMAND		0xf8
#define START_DATA		0xfa

/* 3-wire words have nine bits, so they end on a byte only every nine bytes. */
#define GROUP_BYTES		9
#define QUEUE_SIZE		(SPIDEV_MAX_DATA / GROUP_BYTES * GROUP_BYTES)

struct nhd_bus {
	const struct nhd_bus_spec *spec;
	struct spidev *spidev;
	int dc_line;
	int reset_line;
	uint8_t queue[QUEUE_SIZE];
	size_t queued_bits;
	bool queued_data;
};

static void queue_bits(struct nhd_bus *bus, unsigned int word, int count)
{
	while (count--) {
		uint8_t *byte = &bus->queue[bus->queued_bits++ / 8];

		*byte = *byte << 1 | (word >> count & 1);
	}
}

static void send_queue(struct nhd_bus *bus)
{
	if (!bus->queued_bits)
		return;
	if (bus->dc_line != NO_LINE)
		gpio_set(bus->dc_line, bus->queued_data);
	/* What the chip makes of a partial word is unknown. */
	while (bus->queued_bits % 8)
		queue_bits(bus, bus->spec->filler, 9);
	spidev_send(bus->spidev, bus->queue, bus->queued_bits / 8);
	bus->queued_bits = 0;
}

/* The US2066 takes the lowest bit first, and four zeros after each nibble. */
static void send_with_start_byte(struct nhd_bus *bus, bool is_data, u8 value)
{
	queue_bits(bus, is_data ? START_DATA : START_COMMAND, 8);
	for (int bit = 0; bit < 8; bit++) {
		queue_bits(bus, value >> bit, 1);
		if (bit % 4 == 3)
			queue_bits(bus, 0, 4);
	}
	send_queue(bus);
}

static void queue_bytes(struct nhd_bus *bus, bool is_data, const u8 *bytes, size_t count)
{
	bool has_dc = bus->dc_line != NO_LINE;

	for (size_t i = 0; i < count; i++) {
		if (bus->queued_bits / 8 == QUEUE_SIZE || (has_dc && is_data != bus->queued_data))
			send_queue(bus);
		bus->queued_data = is_data;
		if (bus->spec->spi_start_byte)
			send_with_start_byte(bus, is_data, bytes[i]);
		else
			queue_bits(bus, is_data << 8 | bytes[i], has_dc ? 8 : 9);
	}
}

void nhd_bus_command(struct nhd_bus *bus, const u8 *bytes, size_t count)
{
	queue_bytes(bus, false, bytes, count);
}

void nhd_bus_data(struct nhd_bus *bus, const u8 *bytes, size_t count)
{
	queue_bytes(bus, true, bytes, count);
}

void nhd_bus_pause(struct nhd_bus *bus, unsigned int microseconds)
{
	send_queue(bus);
	usleep(microseconds);
}

/* Returns false if there is no reset line. */
bool bus_reset(struct nhd_bus *bus)
{
	usleep(1000 * bus->spec->power_up_ms);
	if (bus->reset_line == NO_LINE)
		return false;
	gpio_set(bus->reset_line, false);
	usleep(RESET_PULSE_US);
	gpio_set(bus->reset_line, true);
	usleep(RESET_RECOVERY_US);
	return true;
}

static int claim(const struct options *options, int pin, const char *role)
{
	return pin == NO_PIN ? NO_LINE : gpio_claim_high(options->gpiochip, pin, role);
}

struct nhd_bus *bus_open(const struct options *options, const struct nhd_bus_spec *spec,
			 const struct nhd_part *part)
{
	int usual_dc_pin = part->dc_pin ?: DEFAULT_DC_PIN;
	int dc_pin = or_default(options->dc_pin, spec->spi_start_byte ? NO_PIN : usual_dc_pin);
	int reset_pin = or_default(options->reset_pin, part->reset_pin ?: DEFAULT_RESET_PIN);
	struct nhd_bus *bus;

	if (part->buses && !(part->buses & NHD_ON(SPI)))
		fail(EXIT_USAGE, "the %s has no SPI", part->name);
	if (spec->spi_start_byte && dc_pin != NO_PIN)
		fail(EXIT_USAGE, "the %s has no D/C pin on SPI", spec->chip);
	if (!spec->spi_start_byte && dc_pin == NO_PIN && !(spec->kinds & BIT(NHD_BUS_3WIRE)))
		fail(EXIT_USAGE, "the %s has no 3-wire mode, so it needs a --dc pin", spec->chip);
	if (dc_pin != NO_PIN && dc_pin == reset_pin)
		fail(EXIT_USAGE, "--dc and --reset are both GPIO %d", dc_pin);

	bus = allocate(1, sizeof(*bus));
	bus->spec = spec;
	bus->spidev = spidev_open(options, MAX(spec->spi_max_hz, part->spi_hz),
				  spec->spi_start_byte ? SPI_MODE_3 : SPI_MODE_0);
	bus->dc_line = claim(options, dc_pin, "D/C");
	bus->reset_line = claim(options, reset_pin, "reset");
	return bus;
}

void bus_close(struct nhd_bus *bus)
{
	send_queue(bus);
	if (bus->reset_line != NO_LINE) {
		/* Some kernels let a released pin float, and a low /RES clears the panel. */
		if (isatty(STDIN_FILENO) && isatty(STDERR_FILENO)) {
			fputs("The pattern should be showing. Press Enter to finish. ", stderr);
			getchar();
		}
		close(bus->reset_line);
	}
	if (bus->dc_line != NO_LINE)
		close(bus->dc_line);
	spidev_close(bus->spidev);
	free(bus);
}
