// SPDX-License-Identifier: GPL-2.0-only

#include <string.h>
#include <unictype.h>
#include <unistr.h>

#include "util/unicode.h"

/* Takes no room of its own, but goes over or under the character before. */
bool is_mark(uint32_t code)
{
	return uc_is_general_category_withtable(code, UC_CATEGORY_MASK_Mn | UC_CATEGORY_MASK_Me);
}

bool is_box_or_block(uint32_t code)
{
	return code >= 0x2500 && code <= 0x259f;
}

/* A joiner, a selector or the like, for which a font needs no glyph. */
bool is_invisible(uint32_t code)
{
	return uc_is_property_default_ignorable_code_point(code);
}

/* NULL for digits, punctuation and marks, which go with any script. */
const uc_script_t *own_script(uint32_t code)
{
	const uc_script_t *script = uc_script(code);

	return script && strcmp(script->name, "Common") != 0 &&
	       strcmp(script->name, "Inherited") != 0 ? script : NULL;
}

void print_utf8(FILE *stream, uint32_t code)
{
	uint8_t bytes[4];

	fwrite(bytes, 1, u8_uctomb(bytes, code, sizeof(bytes)), stream);
}

/* The character in UTF-8, or nothing if it is not safe to print alone. */
const char *printable(uint32_t code, char buffer[static 8])
{
	uint32_t unsafe = UC_CATEGORY_MASK_C | UC_CATEGORY_MASK_M | UC_CATEGORY_MASK_Z;

	memset(buffer, 0, 8);
	if (!uc_is_general_category_withtable(code, unsafe))
		u8_uctomb((uint8_t *)buffer, code, 7);
	return buffer;
}
