/* SPDX-License-Identifier: GPL-2.0-only */
/* Taking a panel from its driver, and giving it back as it was. */
#ifndef SYSTEM_LENDING_H
#define SYSTEM_LENDING_H

#include "system/devices.h"

enum lending { NOT_LENT, LENT, LEFT_LENT };

enum lending lending_state(const struct device *panel);
/* Loads what programs reach its bus through. */
void lending_prepare(const struct device *panel);
/* The panel counts as LENT until the record, and each copy of it, is closed. */
FILE *lending_open_record(const struct device *panel);
bool lending_begin(const struct device *panel, FILE *record);
bool lending_end(const struct device *panel, FILE *record);

#endif
