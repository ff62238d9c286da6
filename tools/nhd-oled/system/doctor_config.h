/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SYSTEM_DOCTOR_CONFIG_H
#define SYSTEM_DOCTOR_CONFIG_H

#include <stdbool.h>

int doctor_check_config(bool tree_has_panel);

#endif
