/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NHD_TOOLS_UNALIGNED_H
#define NHD_TOOLS_UNALIGNED_H

#include <endian.h>
#include <linux/types.h>
#include <string.h>

#define cpu_to_le64(value) htole64(value)

static inline u16 get_unaligned_le16(const u8 *bytes)
{
	return bytes[0] | bytes[1] << 8;
}

static inline u32 get_unaligned_le32(const u8 *bytes)
{
	return get_unaligned_le16(bytes) | (u32)get_unaligned_le16(bytes + 2) << 16;
}

static inline u64 get_unaligned_le64(const u8 *bytes)
{
	return get_unaligned_le32(bytes) | (u64)get_unaligned_le32(bytes + 4) << 32;
}

static inline void put_unaligned_le32(u32 value, u8 *bytes)
{
	value = htole32(value);
	memcpy(bytes, &value, sizeof(value));
}

#endif
