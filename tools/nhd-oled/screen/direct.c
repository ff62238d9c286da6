// SPDX-License-Identifier: GPL-2.0-only
/* A panel on spidev, set up and painted by the drivers' own chip code. */

#include <stdlib.h>

#include "drivers/picture/convert.h"
#include "drivers/text/us2066.h"
#include "screen/bus.h"
#include "screen/screen.h"
#include "system/parts.h"

struct direct {
	struct screen screen;
	struct nhd_bus *bus;
	const struct nhd_chip *chip;
	const struct part *part;
};

static u8 *convert_to_ram(const struct nhd_layout *layout, const struct canvas *canvas)
{
	const struct nhd_look look = { .threshold = NHD_DEFAULT_THRESHOLD };
	const struct nhd_source source = {
		.pixels = (const u8 *)canvas->pixels,
		.pitch = canvas->width * sizeof(*canvas->pixels),
	};
	u8 *ram = allocate(layout->ram_rows, layout->row_bytes);
	u8 *scratch = allocate(source.pitch, 1);

	for (int y = 0; y < canvas->height; y++)
		nhd_convert_row(layout, &look, &source, y, 0, canvas->width, scratch,
				ram + (size_t)y * layout->row_bytes);
	free(scratch);
	return ram;
}

static void show_pixels(struct screen *screen, const struct canvas *canvas)
{
	struct direct *direct = (struct direct *)screen;
	const struct nhd_module *module = direct->part->module;
	struct nhd_window whole;
	struct nhd_link link;
	u8 *ram;

	nhd_link_init(&link, direct->bus, direct->chip, module, module->format);
	whole = nhd_whole_ram(&link.layout);
	ram = convert_to_ram(&link.layout, canvas);

	if (!bus_reset(direct->bus))
		nhd_link_resync(&link);
	nhd_link_configure(&link, true);
	nhd_link_set_tone(&link, NULL, NULL);
	link.chip->set_brightness(&link, nhd_usual_brightness(link.chip, module));
	nhd_link_write(&link, &whole, ram);
	nhd_link_set_start_line(&link, 0);
	nhd_link_end_frame(&link);
	nhd_link_set_lit(&link, true);
	free(ram);
}

/* The patterns use only characters whose codes in the chip are their ASCII ones. */
static void show_characters(struct screen *screen, const struct canvas *canvas)
{
	struct direct *direct = (struct direct *)screen;
	struct us2066 chip = { .bus = direct->bus, .module = *direct->part->characters };
	struct charoled_frame frame = { .look.on = true };

	for (int y = 0; y < canvas->height; y++)
		for (int x = 0; x < canvas->width; x++)
			frame.codes[y][x] = *canvas_at(canvas, x, y);

	if (!bus_reset(direct->bus))
		us2066_resync(&chip);
	us2066_configure(&chip, &frame, true);
	us2066_set_contrast(&chip, chip.module.contrast);
	us2066_paint(&chip, &frame);
	us2066_set_lit(&chip, true);
}

static void close_direct(struct screen *screen)
{
	struct direct *direct = (struct direct *)screen;

	bus_close(direct->bus);
	free(direct);
}

struct screen *spidev_screen(const struct options *options)
{
	const struct family *family;
	const struct part *part;
	struct direct *direct;

	if (!options->part)
		fail(EXIT_USAGE, "--spidev needs --part, since a panel cannot say what it is");
	part = part_from_user(options->part, &family);

	direct = allocate(1, sizeof(*direct));
	direct->bus = bus_open(options, family->spec, &part->row);
	direct->chip = family->chip;
	direct->part = part;
	direct->screen = (struct screen) {
		.canvas = shape_of_part(part),
		.show = family->chip ? show_pixels : show_characters,
		.close = close_direct,
	};
	return &direct->screen;
}
