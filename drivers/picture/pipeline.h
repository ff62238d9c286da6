/* SPDX-License-Identifier: GPL-2.0-only */
/* One panel's pure stages and all their memory, so that an update allocates nothing. */
#ifndef NHD_PIPELINE_H
#define NHD_PIPELINE_H

#include "frame.h"

#define NHD_ROW_BUCKETS 256

struct nhd_pipeline {
	struct nhd_layout layout;
	struct nhd_frame frame;
	struct nhd_shadow shadow;
	struct nhd_changes changes;
	struct nhd_planner planner;
	struct nhd_plan plans[2];

	/* To find a scroll: the shadow's rows by hash, counted from 1, and each line's votes. */
	u16 buckets[NHD_ROW_BUCKETS];
	u16 *next_in_bucket;
	u16 *votes;
	/* What the start line is thought to have cost since it moved. */
	u32 rent;
};

size_t nhd_pipeline_size(const struct nhd_layout *layout);
/* @memory is nhd_pipeline_size() zeroed bytes. The frame and the shadow start black. */
struct nhd_pipeline *nhd_pipeline_init(void *memory, const struct nhd_layout *layout);

/*
 * Chooses a start line and the windows that show the frame from it, and updates the shadow as if
 * they had been sent. With @tear_free, which needs RAM for two frames, no visible cell changes.
 * The caller sets the planner's prices first.
 */
const struct nhd_plan *nhd_pipeline_advance(struct nhd_pipeline *pipeline,
					    const struct nhd_window *held, bool tear_free);

#endif
