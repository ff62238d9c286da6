// SPDX-License-Identifier: GPL-2.0-only
/* A panel on spidev, driven by the drivers' own chip code through this stand-in for their bus. */

#include <stdlib.h>
#include <unistd.h>

#include "drivers/drm/convert.h"
#include "screen/parts.h"
#include "screen/screen.h"
#include "system/gpio.h"
#include "system/spidev.h"

#define DEFAULT_DC_PIN		24
#define DEFAULT_RESET_PIN	25
#define RESET_PULSE_US		1000
#define RESET_RECOVERY_US	10000
#define NO_LINE			(-1)

/* 3-wire words have nine bits, so eight of them make whole bytes. */
#define GROUP_BYTES		9
#define QUEUE_SIZE		(SPIDEV_MAX_DATA / GROUP_BYTES * GROUP_BYTES)

struct nhd_bus {
	struct spidev *spidev;
	/* NO_LINE means 3-wire. */
	int dc_line;
	uint8_t filler;
	uint8_t queue[QUEUE_SIZE];
	size_t queued_bits;
	bool queued_data;
};

struct direct {
	struct screen screen;
	struct nhd_bus bus;
	struct nhd_link link;
	int reset_line;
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
		queue_bits(bus, bus->filler, 9);
	spidev_send(bus->spidev, bus->queue, bus->queued_bits / 8);
	bus->queued_bits = 0;
}

static void queue_bytes(struct nhd_bus *bus, bool is_data, const u8 *bytes, size_t count)
{
	bool three_wire = bus->dc_line == NO_LINE;

	for (size_t i = 0; i < count; i++) {
		if (bus->queued_bits / 8 == QUEUE_SIZE ||
		    (!three_wire && is_data != bus->queued_data))
			send_queue(bus);
		bus->queued_data = is_data;
		queue_bits(bus, is_data << 8 | bytes[i], three_wire ? 9 : 8);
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

static void reset(struct direct *direct)
{
	usleep(1000 * direct->link.chip->bus.power_up_ms);
	if (direct->reset_line == NO_LINE) {
		nhd_link_resync(&direct->link);
		return;
	}
	gpio_set(direct->reset_line, false);
	usleep(RESET_PULSE_US);
	gpio_set(direct->reset_line, true);
	usleep(RESET_RECOVERY_US);
}

static void show(struct screen *screen, const struct canvas *canvas)
{
	struct direct *direct = (struct direct *)screen;
	struct nhd_link *link = &direct->link;
	const struct nhd_layout *layout = &link->layout;
	const struct nhd_look look = { .threshold = NHD_DEFAULT_THRESHOLD };
	const struct nhd_source source = {
		.pixels = (const u8 *)canvas->pixels,
		.pitch = canvas->width * sizeof(*canvas->pixels),
	};
	const struct nhd_window whole = nhd_whole_ram(layout);
	u8 *ram = allocate(layout->ram_rows, layout->row_bytes);
	u8 *scratch = allocate(source.pitch, 1);

	for (int y = 0; y < canvas->height; y++)
		nhd_convert_row(layout, &look, &source, y, 0, canvas->width, scratch,
				ram + (size_t)y * layout->row_bytes);

	reset(direct);
	nhd_link_configure(link, true);
	nhd_link_set_tone(link, NULL, NULL);
	link->chip->set_brightness(link, link->chip->default_brightness);
	nhd_link_write(link, &whole, ram);
	nhd_link_set_start_line(link, 0);
	nhd_link_end_frame(link);
	nhd_link_set_lit(link, true);
	send_queue(&direct->bus);
	free(scratch);
	free(ram);
}

static void close_direct(struct screen *screen)
{
	struct direct *direct = (struct direct *)screen;

	/* Some kernels turn a released pin into an input, and a floating /RES clears the panel. */
	if (direct->reset_line != NO_LINE && isatty(STDIN_FILENO) && isatty(STDERR_FILENO)) {
		fputs("The pattern should be showing. Press Enter to let go of the pins. ", stderr);
		getchar();
	}
	if (direct->reset_line != NO_LINE)
		close(direct->reset_line);
	if (direct->bus.dc_line != NO_LINE)
		close(direct->bus.dc_line);
	spidev_close(direct->bus.spidev);
	free(direct);
}

static int claim(const struct options *options, int pin, const char *role)
{
	return pin == NO_PIN ? NO_LINE : gpio_claim_high(options->gpiochip, pin, role);
}

struct screen *spidev_screen(const struct options *options)
{
	int dc_pin = or_default(options->dc_pin, DEFAULT_DC_PIN);
	int reset_pin = or_default(options->reset_pin, DEFAULT_RESET_PIN);
	const struct family *family;
	const struct nhd_chip *chip;
	const struct part *part;
	struct direct *direct;

	if (!options->part)
		fail(EXIT_USAGE, "--spidev needs --part, since a panel cannot say what it is");
	part = part_from_user(options->part, &family);
	chip = family->chip;
	if (!chip)
		fail(EXIT_USAGE, "--spidev is for the graphic modules");
	if (dc_pin == NO_PIN && !(chip->bus.kinds & BIT(NHD_BUS_3WIRE)))
		fail(EXIT_USAGE, "the %s has no 3-wire mode, so it needs a --dc pin",
		     chip->bus.chip);
	if (dc_pin != NO_PIN && dc_pin == reset_pin)
		fail(EXIT_USAGE, "--dc and --reset are both GPIO %d", dc_pin);

	direct = allocate(1, sizeof(*direct));
	direct->bus.spidev = spidev_open(options, chip->bus.spi_max_hz);
	direct->bus.dc_line = claim(options, dc_pin, "D/C");
	direct->bus.filler = chip->bus.filler;
	direct->reset_line = claim(options, reset_pin, "reset");
	nhd_link_init(&direct->link, &direct->bus, chip, part->module, part->module->format);
	direct->screen = (struct screen) {
		.canvas = shape_of_part(part),
		.show = show,
		.close = close_direct,
	};
	return &direct->screen;
}
