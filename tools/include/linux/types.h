/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NHD_TOOLS_TYPES_H
#define NHD_TOOLS_TYPES_H

/* The headers in this folder let the drivers' pure files compile in user space. */

#include_next <linux/types.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef uint64_t u64;

#define __must_check __attribute__((warn_unused_result))

#endif
