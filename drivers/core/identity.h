/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NHD_IDENTITY_H
#define NHD_IDENTITY_H

#include <linux/device.h>

#include "part.h"

/* The row for a device that a panel's driver is binding or has bound. NULL if it names none. */
const struct nhd_part *nhd_part_of(struct device *dev);

#endif
