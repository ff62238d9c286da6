// SPDX-License-Identifier: GPL-2.0-only
/*
 * A stand-in GPU. Writing "FD GREY MILLISECONDS" to its parameter "draw" imports that dma-buf of
 * the writer's, puts a fence on it, and fills it that much later. Like V3D, it syncs no cache.
 */

#include <linux/dma-buf.h>
#include <linux/dma-resv.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/slab.h>

struct job {
	struct dma_fence fence;		/* first, since putting it frees the job */
	struct delayed_work work;
	struct dma_buf_attachment *attachment;
	struct sg_table *pages;
	u8 grey;
};

static DEFINE_SPINLOCK(fence_lock);
static struct platform_device *gpu;

static const char *fence_name(struct dma_fence *fence)
{
	return KBUILD_MODNAME;
}

static const struct dma_fence_ops fence_ops = {
	.get_driver_name = fence_name, .get_timeline_name = fence_name,
};

static void finish(struct work_struct *work)
{
	struct job *job = container_of(work, struct job, work.work);
	struct dma_buf *buffer = job->attachment->dmabuf;
	struct sg_page_iter page;

	for_each_sgtable_page(job->pages, &page, 0)
		memset(page_address(sg_page_iter_page(&page)), job->grey, PAGE_SIZE);
	dma_fence_signal(&job->fence);
	dma_buf_unmap_attachment_unlocked(job->attachment, job->pages, DMA_BIDIRECTIONAL);
	dma_buf_detach(buffer, job->attachment);
	dma_buf_put(buffer);
	dma_fence_put(&job->fence);
}

/* A failure here fails the test, so nothing is undone. */
static int draw(const char *text, const struct kernel_param *parameter)
{
	struct job *job = kzalloc(sizeof(*job), GFP_KERNEL);
	struct dma_buf *buffer;
	int fd, ms, err;

	if (!job || sscanf(text, "%d %hhu %d", &fd, &job->grey, &ms) != 3)
		return -EINVAL;
	buffer = dma_buf_get(fd);
	if (IS_ERR(buffer))
		return PTR_ERR(buffer);
	job->attachment = dma_buf_attach(buffer, &gpu->dev);
	if (IS_ERR(job->attachment))
		return PTR_ERR(job->attachment);
	job->pages = dma_buf_map_attachment_unlocked(job->attachment, DMA_BIDIRECTIONAL);
	if (IS_ERR(job->pages))
		return PTR_ERR(job->pages);

	dma_fence_init(&job->fence, &fence_ops, &fence_lock, dma_fence_context_alloc(1), 1);
	dma_resv_lock(buffer->resv, NULL);
	err = dma_resv_reserve_fences(buffer->resv, 1);
	if (!err)
		dma_resv_add_fence(buffer->resv, &job->fence, DMA_RESV_USAGE_WRITE);
	dma_resv_unlock(buffer->resv);
	INIT_DELAYED_WORK(&job->work, finish);
	schedule_delayed_work(&job->work, msecs_to_jiffies(ms));
	return err;
}

static const struct kernel_param_ops draw_ops = { .set = draw };
module_param_cb(draw, &draw_ops, NULL, 0200);

static int __init gpu_init(void)
{
	gpu = platform_device_register_simple("gpu", PLATFORM_DEVID_NONE, NULL, 0);
	return PTR_ERR_OR_ZERO(gpu) ?: dma_coerce_mask_and_coherent(&gpu->dev, DMA_BIT_MASK(64));
}
module_init(gpu_init);

MODULE_IMPORT_NS(DMA_BUF);
MODULE_DESCRIPTION("A stand-in GPU for nhd-oled's tests");
MODULE_LICENSE("GPL");
