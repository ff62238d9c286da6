/* SPDX-License-Identifier: GPL-2.0-only */
/* The settings that change how a picture is converted, and the pixel orbit. */
#ifndef NHD_LOOK_H
#define NHD_LOOK_H

#include "plane.h"

struct nhd_look_settings;

extern const struct attribute_group nhd_look_group;

/* Only reads the device tree. */
struct nhd_look_settings *devm_nhd_look_create(struct nhd_painter *painter, unsigned int rotation);
/* Gives @plane its look, now and at every change until the device is unbound. */
int devm_nhd_look_start(struct nhd_look_settings *settings, struct nhd_plane *plane);

#endif
