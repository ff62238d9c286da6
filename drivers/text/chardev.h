/* SPDX-License-Identifier: GPL-2.0-only */
/* /dev/charoledN */
#ifndef CHAROLED_CHARDEV_H
#define CHAROLED_CHARDEV_H

#include "display.h"

int devm_charoled_register(struct charoled *display);

#endif
