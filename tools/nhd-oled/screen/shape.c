// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <string.h>

#include "drivers/text/us2066.h"
#include "screen/shape.h"
#include "system/parts.h"

struct canvas shape_of_part(const struct part *part)
{
	const struct nhd_module *module = part->module;
	enum depth depth = DEPTH_GREY;

	if (!module)
		return (struct canvas) {
			part->characters->size.columns, part->characters->size.rows, DEPTH_CHARACTERS
		};
	if (module->format == NHD_MONO)
		depth = DEPTH_MONO;
	else if (module->format == NHD_RGB565 || module->format == NHD_RGB666)
		depth = DEPTH_COLOUR;
	return (struct canvas) { module->width, module->height, depth };
}

/* As programs see it, which is after any rotation. */
struct canvas shape_of_panel(const struct device *panel)
{
	const struct family *family;
	const struct part *part = part_find(panel->part, &family);
	struct canvas shape = part ? shape_of_part(part) : (struct canvas) { 0, 0, DEPTH_COLOUR };
	char size[ATTRIBUTE_SIZE], *height;

	if (!panel->nodes[NODE_FRAMEBUFFER] ||
	    !read_attribute(size, "%s/graphics/%s/virtual_size", panel->directory,
			    basename(panel->nodes[NODE_FRAMEBUFFER])))
		return shape;
	shape.width = (int)strtol(size, &height, 10);
	shape.height = (int)strtol(height + !!*height, NULL, 10);
	return shape;
}
