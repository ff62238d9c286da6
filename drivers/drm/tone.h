/* SPDX-License-Identifier: GPL-2.0-only */
/* How levels become light: the grey table and the colour balance. */
#ifndef NHD_TONE_H
#define NHD_TONE_H

#include "../core/panel.h"
#include "../panels/chip.h"

struct nhd_tone;

extern const struct attribute_group nhd_tone_group;

struct nhd_tone *devm_nhd_tone_create(struct nhd_panel *panel, struct nhd_link *link);
/* Call under the panel's lock, after nhd_link_configure(). */
void nhd_tone_send(const struct nhd_tone *tone);

#endif
