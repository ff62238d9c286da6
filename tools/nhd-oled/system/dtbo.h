/* SPDX-License-Identifier: GPL-2.0-only */
/* Looks into a compiled overlay. */
#ifndef SYSTEM_DTBO_H
#define SYSTEM_DTBO_H

char **dtbo_property_names(const char *path, const char *node);
void dtbo_free_names(char **names);

#endif
