/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading a buffer that another device draws into. */
#ifndef NHD_SHARE_H
#define NHD_SHARE_H

#include <linux/types.h>

struct drm_device;
struct drm_file;
struct drm_framebuffer;

/* For &drm_driver.prime_handle_to_fd. */
int nhd_share_export(struct drm_device *drm, struct drm_file *file, u32 handle, u32 flags, int *fd);

/* Until the end, the CPU sees all that was drawn in @fb before the beginning, by anyone. */
int nhd_share_begin_reading(struct drm_framebuffer *fb);
void nhd_share_end_reading(struct drm_framebuffer *fb);

#endif
