/* SPDX-License-Identifier: GPL-2.0-only */
/* Pictures in a chip's format: the newest frame, and the shadow of its RAM. Pure. */
#ifndef NHD_FRAME_H
#define NHD_FRAME_H

#include "convert.h"
#include "plan.h"

/* Hashes only suggest where a row has moved; whether it changed is always decided by its bytes. */
struct nhd_rows {
	u8 *bytes;
	u32 *hashes;
};

/* What should be on the glass. */
struct nhd_frame {
	struct nhd_rows rows;
	u8 *fetched;		/* scratch: a row of XRGB8888 */
	u8 *converted;		/* scratch: a row in the chip's format */
};

/* What the chip holds. */
struct nhd_shadow {
	struct nhd_rows rows;
	unsigned int start_line;
};

void nhd_rows_clear(const struct nhd_layout *layout, struct nhd_rows *rows, unsigned int count);

/* Converts @area of the glass. Returns whether the frame changed. */
bool nhd_frame_draw(const struct nhd_layout *layout, struct nhd_frame *frame,
		    const struct nhd_look *look, const struct nhd_source *source,
		    struct nhd_area area);
u32 nhd_frame_hash(const struct nhd_layout *layout, const struct nhd_frame *frame);

/* Marks the cells that must change to show @frame from @start_line. */
void nhd_shadow_compare(const struct nhd_layout *layout, const struct nhd_shadow *shadow,
			const struct nhd_frame *frame, unsigned int start_line,
			struct nhd_changes *changes);
/* Whether @frame can be written from @start_line without a visible row changing. */
bool nhd_shadow_hides(const struct nhd_layout *layout, const struct nhd_shadow *shadow,
		      const struct nhd_frame *frame, unsigned int start_line);
void nhd_shadow_absorb(const struct nhd_layout *layout, struct nhd_shadow *shadow,
		       const struct nhd_frame *frame, unsigned int start_line);

/* @row is less than twice the RAM's height. Avoids a division, which a Pi Zero lacks. */
static inline unsigned int nhd_wrap_row(const struct nhd_layout *layout, unsigned int row)
{
	return row < layout->ram_rows ? row : row - layout->ram_rows;
}

#endif
