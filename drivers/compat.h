/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Every difference between the supported kernels. The drivers are written to the newest
 * interfaces. Stable trees backport, so each difference is found by feature, never by version;
 * Kbuild looks up the NHD_HAVE_ ones, which the preprocessor cannot see.
 */
#ifndef NHD_COMPAT_H
#define NHD_COMPAT_H

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/hrtimer.h>

#if IS_ENABLED(CONFIG_DRM)
#include <drm/drm_fbdev_shmem.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>

/* The header comes first, because it declares a function of the same name. */
#ifndef NHD_HAVE_ATOMIC_COMMIT
#include <drm/drm_atomic.h>
#define drm_atomic_commit drm_atomic_state
#endif

#ifdef NHD_HAVE_CREATE_STATE
#define NHD_CRTC_INITIAL_STATE .atomic_create_state = drm_atomic_helper_crtc_create_state
#define NHD_CONNECTOR_INITIAL_STATE .atomic_create_state = drm_atomic_helper_connector_create_state
#else
#define NHD_CRTC_INITIAL_STATE .reset = drm_atomic_helper_crtc_reset
#define NHD_CONNECTOR_INITIAL_STATE .reset = drm_atomic_helper_connector_reset
#endif

/* Some 6.12 trees have drm_client_setup() although the shmem helper cannot use it. */
#ifndef DRM_FBDEV_SHMEM_DRIVER_OPS
#define DRM_FBDEV_SHMEM_DRIVER_OPS .date = NULL
#define drm_client_setup_with_color_mode drm_fbdev_shmem_setup
#elif defined(NHD_HAVE_CLIENTS_DIRECTORY)
#include <drm/clients/drm_client_setup.h>
#else
#include <drm/drm_client_setup.h>
#endif

#ifdef NHD_HAVE_MAPPING_WRPROTECT
static inline int nhd_protect_fbdev_pages(struct drm_gem_object *buffer)
{
	return 0;
}
#else
static inline void nhd_restore_fbdev_pages(struct drm_device *drm, void *data)
{
	struct drm_gem_object *buffer = data;
	struct address_space *mapping = buffer->filp->f_mapping;
	struct folio *folio;
	unsigned long index;

	xa_lock_irq(&mapping->i_pages);
	xa_for_each(&mapping->i_pages, index, folio)
		if (!xa_is_value(folio))
			folio->mapping = mapping;
	xa_unlock_irq(&mapping->i_pages);
	drm_gem_shmem_unpin(to_drm_gem_shmem_obj(buffer));
	drm_gem_object_put(buffer);
}

/*
 * Deferred I/O overwrites the mapping of each page that a program touches through mmap, and shmem
 * then spins for ever when it frees them. Pinned pages are neither moved nor reclaimed, so keep
 * them pinned for longer than fbdev does, and put the mappings back before letting go.
 */
static inline int nhd_protect_fbdev_pages(struct drm_gem_object *buffer)
{
	int err = drm_gem_shmem_pin(to_drm_gem_shmem_obj(buffer));

	if (err)
		return err;
	drm_gem_object_get(buffer);
	return drmm_add_action_or_reset(buffer->dev, nhd_restore_fbdev_pages, buffer);
}
#endif
#endif /* CONFIG_DRM */

#ifdef NHD_HAVE_PLATFORM_MOD_NAME
#define nhd_platform_driver_register(platform, owner) \
	__platform_driver_register(platform, owner, KBUILD_MODNAME)
#else
#define nhd_platform_driver_register(platform, owner) __platform_driver_register(platform, owner)
#endif

#ifndef NHD_HAVE_HRTIMER_SETUP
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

static inline int nhd_gpio_set(struct gpio_desc *gpio, int value)
{
#ifdef NHD_HAVE_GPIO_SET_RESULT
	return gpiod_set_value_cansleep(gpio, value);
#else
	gpiod_set_value_cansleep(gpio, value);
	return 0;
#endif
}

/* 32-bit ARM has no ndelay() of its own, and the generic one rounds up to a microsecond. */
static inline void nhd_ndelay(unsigned int ns)
{
#ifdef CONFIG_ARM
	__const_udelay(ns * DIV_ROUND_UP(UDELAY_MULT, NSEC_PER_USEC));
#else
	ndelay(ns);
#endif
}

#endif
