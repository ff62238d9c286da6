/* SPDX-License-Identifier: GPL-2.0-only */
/* The size and depth of a module, as a canvas with no pixels. */
#ifndef SCREEN_SHAPE_H
#define SCREEN_SHAPE_H

#include "screen/canvas.h"
#include "system/devices.h"

struct part;

struct canvas shape_of_part(const struct part *part);
struct canvas shape_of_panel(const struct device *panel);

#endif
