/* SPDX-License-Identifier: GPL-2.0-only */
/* A character display's own properties and sysfs files. */
#ifndef CHAROLED_SETTINGS_H
#define CHAROLED_SETTINGS_H

#include "display.h"

extern const struct attribute_group charoled_group;

int charoled_read_properties(struct charoled *display);

#endif
