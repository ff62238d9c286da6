// SPDX-License-Identifier: GPL-2.0-only
/*
 * To show a GPU's pictures, Mesa makes a dumb buffer on the display's device and exports it to the
 * GPU. Ours are cached, a Pi's V3D writes past the cache, and neither PRIME nor V3D's driver syncs.
 * So an exported buffer is mapped for DMA here too, only to give the syncs a mapping to act on.
 */

#include <linux/dma-mapping.h>
#include <linux/dma-resv.h>

#include <drm/drm_device.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_prime.h>

#include "share.h"

/* A client that keeps adding fences must not keep the reader for ever. */
#define NHD_FENCE_WAITS 4

/* Mapping writes the cache out, so the zeros of a new buffer cannot later land on its picture. */
int nhd_share_export(struct drm_device *drm, struct drm_file *file, u32 handle, u32 flags, int *fd)
{
	struct drm_gem_object *buffer = drm_gem_object_lookup(file, handle);
	int err = 0;

	if (!buffer)
		return -ENOENT;
	/* A mapping that bounced would copy stale bytes over the picture. SPI and I2C never do. */
	if (!buffer->import_attach && !dma_addressing_limited(drm->dev))
		err = PTR_ERR_OR_ZERO(drm_gem_shmem_get_pages_sgt(to_drm_gem_shmem_obj(buffer)));
	drm_gem_object_put(buffer);
	return err ?: drm_gem_prime_handle_to_fd(drm, file, handle, flags, fd);
}

/* The CPU may have drawn too, so the cache is written out before it is dropped. */
static void nhd_sync_if_exported(struct drm_gem_object *buffer)
{
	/* An export may be setting this now. Once set, it lasts as long as the buffer. */
	struct sg_table *pages = READ_ONCE(to_drm_gem_shmem_obj(buffer)->sgt);

	if (buffer->import_attach || !pages)
		return;
	dma_sync_sgtable_for_device(buffer->dev->dev, pages, DMA_BIDIRECTIONAL);
	dma_sync_sgtable_for_cpu(buffer->dev->dev, pages, DMA_BIDIRECTIONAL);
}

int nhd_share_begin_reading(struct drm_framebuffer *fb)
{
	struct drm_gem_object *buffer = drm_gem_fb_get_obj(fb, 0);
	int err = drm_gem_fb_begin_cpu_access(fb, DMA_FROM_DEVICE);

	/* A signal ends that wait for an imported buffer's fence, but a commit cannot restart. */
	for (int i = 0; i < NHD_FENCE_WAITS && (err == -ERESTARTSYS || err == -EINTR); i++) {
		dma_resv_wait_timeout(buffer->resv, DMA_RESV_USAGE_WRITE, false,
				      MAX_SCHEDULE_TIMEOUT);
		err = drm_gem_fb_begin_cpu_access(fb, DMA_FROM_DEVICE);
	}
	nhd_sync_if_exported(buffer);
	return err;
}

void nhd_share_end_reading(struct drm_framebuffer *fb)
{
	drm_gem_fb_end_cpu_access(fb, DMA_FROM_DEVICE);
}
