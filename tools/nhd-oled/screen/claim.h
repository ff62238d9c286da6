/* SPDX-License-Identifier: GPL-2.0-only */
/* A command's hold on an area of a panel, which lasts until a newer one draws there. */
#ifndef SCREEN_CLAIM_H
#define SCREEN_CLAIM_H

#include "screen/area.h"

struct claim;

/* @fd is the device at @path, open for writing. Both have to outlast the claim. */
struct claim *claim_stake(int fd, const char *path, struct area area);
/* Ends older claims on the area, and keeps others from drawing. False if this one has ended. */
bool claim_begin_drawing(struct claim *claim);
void claim_end_drawing(struct claim *claim);
/* A descriptor that becomes readable when the claim may have ended, or -1. */
int claim_bell(struct claim *claim);
bool claim_has_ended(struct claim *claim);
void claim_free(struct claim *claim);

#endif
