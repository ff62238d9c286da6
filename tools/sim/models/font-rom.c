// SPDX-License-Identifier: GPL-2.0-only
/* Checks what is sent to the font ROM. The board's SPI controller gives the reply. */

#include "model.h"

struct font_rom {
	bool selected;
};

static void reset(struct model *model)
{
}

static void receive(struct model *model, bool is_data, uint8_t value)
{
	struct font_rom *rom = model->state;

	if (!rom->selected && value != 0x0b)
		violation(model, "unknown command %02X", value);
	rom->selected = true;
}

static void deselect(struct model *model)
{
	struct font_rom *rom = model->state;

	rom->selected = false;
}

static bool lit(const struct model *model)
{
	return false;
}

const struct chip chip_font_rom = {
	.name = "font ROM", .state_size = sizeof(struct font_rom), .timing.serial_period = 33,
	.reset = reset, .receive = receive, .deselect = deselect, .lit = lit,
};
