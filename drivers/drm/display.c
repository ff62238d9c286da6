// SPDX-License-Identifier: GPL-2.0-only
/* Probe for every graphic family: the properties, the memory, and the DRM device. */

#include <linux/dma-mapping.h>
#include <linux/property.h>
#include <linux/vmalloc.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>

#include "../bus/transport.h"
#include "../compat.h"
#include "../core/settings.h"
#include "../panels/family.h"
#include "display.h"

#define NHD_DEFAULT_FPS	60
#define NHD_MAX_FPS	120

static_assert(offsetof(struct nhd_display, panel) == 0, "settings are found from the panel");

const struct attribute_group *nhd_display_groups[] = {
	&nhd_panel_group, &nhd_look_group, &nhd_tone_group, NULL
};
EXPORT_SYMBOL_GPL(nhd_display_groups);

DEFINE_DRM_GEM_FOPS(nhd_fops);

static const struct drm_driver nhd_drm_driver = {
	DRM_GEM_SHMEM_DRIVER_OPS,
	DRM_FBDEV_SHMEM_DRIVER_OPS,
	.driver_features = DRIVER_MODESET | DRIVER_ATOMIC | DRIVER_GEM,
	.name = "nhd-oled",
	.desc = "Newhaven OLED",
	.major = 1,
	.fops = &nhd_fops,
};

static int nhd_read_link(struct nhd_display *display, const struct nhd_chip *chip,
			 const struct nhd_module *module)
{
	struct nhd_panel *panel = &display->panel;
	bool rgb666 = device_property_read_bool(panel->dev, "newhaven,rgb666");

	if (rgb666 && !chip->set_colour)
		return nhd_refuse_property(panel, "newhaven,rgb666");
	nhd_link_init(&display->link, panel->bus, chip, module,
		      rgb666 ? NHD_RGB666 : module->format);
	return 0;
}

static int nhd_read_mode(struct nhd_display *display)
{
	struct device *dev = display->panel.dev;

	if (device_property_present(dev, "rotation") &&
	    (device_property_read_u32(dev, "rotation", &display->rotation) ||
	     display->rotation % 90 || display->rotation > 270))
		return dev_err_probe(dev, -EINVAL, "rotation must be 0, 90, 180 or 270\n");
	display->fps = NHD_DEFAULT_FPS;
	return nhd_read_property(dev, "newhaven,fps", 1, NHD_MAX_FPS, &display->fps);
}

static void nhd_free_pipeline(struct drm_device *drm, void *memory)
{
	vfree(memory);
}

static int nhd_alloc_pipeline(struct nhd_display *display)
{
	const struct nhd_link *link = &display->link;
	struct nhd_prices prices =
		nhd_make_prices(&link->layout, &link->bus->cost, link->chip->data_parameters);
	/* The bus copies what it sends, so this need not suit DMA. */
	void *memory = vzalloc(nhd_pipeline_size(&link->layout));

	if (!memory)
		return -ENOMEM;
	display->pipeline = nhd_pipeline_init(memory, &link->layout, &prices);
	return drmm_add_action_or_reset(&display->drm, nhd_free_pipeline, memory);
}

static void nhd_unplug(void *data)
{
	struct nhd_display *display = data;

	drm_dev_unplug(&display->drm);
	drm_atomic_helper_shutdown(&display->drm);
}

static int devm_nhd_register(struct nhd_display *display)
{
	struct device *dev = display->panel.dev;
	int err;

	/* Importing a dma-buf maps it for this device, although only the CPU will read it. */
	err = dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(64));
	if (err)
		return dev_err_probe(dev, err, "cannot set the DMA mask\n");
	err = drm_dev_register(&display->drm, 0);
	if (err)
		return dev_err_probe(dev, err, "cannot register the DRM device\n");
	return devm_add_action_or_reset(dev, nhd_unplug, display);
}

int nhd_display_probe(struct nhd_bus *bus, const void *controller, const void *module)
{
	const struct nhd_chip *chip = controller;
	struct nhd_display *display;
	int err;

	display = devm_drm_dev_alloc(bus->dev, &nhd_drm_driver, struct nhd_display, drm);
	if (IS_ERR(display))
		return PTR_ERR(display);
	display->panel.ops = &nhd_display_ops;
	display->panel.max_brightness = chip->max_brightness;
	display->panel.brightness = chip->default_brightness;

	/* The whole node is checked before any wire moves. */
	err = nhd_panel_init(&display->panel, bus) ?:
	      nhd_read_link(display, chip, module) ?:
	      nhd_read_mode(display) ?:
	      nhd_look_init(display) ?:
	      nhd_tone_init(display);
	if (err)
		return err;

	return drmm_mutex_init(&display->drm, &display->frame_lock) ?:
	       nhd_alloc_pipeline(display) ?:
	       nhd_kms_init(display) ?:
	       devm_nhd_panel_start(&display->panel) ?:
	       devm_nhd_register(display) ?:
	       devm_nhd_orbit_start(display) ?:
	       nhd_fbdev_setup(display);
}
EXPORT_SYMBOL_GPL(nhd_display_probe);

MODULE_DESCRIPTION("DRM device for Newhaven graphic OLED modules");
MODULE_LICENSE("GPL");
