// SPDX-License-Identifier: GPL-2.0-only
/* Probe for every graphic family: makes the parts of the DRM device, and joins them. */

#include <linux/dma-mapping.h>
#include <linux/property.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_mipi_dbi.h>
#include <drm/drm_modeset_helper.h>

#include "../bus/transport.h"
#include "../compat.h"
#include "../core/settings.h"
#include "../panels/family.h"
#include "glass.h"
#include "kms.h"
#include "look.h"
#include "mode.h"
#include "share.h"
#include "tone.h"

#define NHD_DEFAULT_FPS	60
#define NHD_MAX_FPS	120

struct nhd_display {
	struct nhd_painter painter;
	struct nhd_kms kms;
	u32 fps;
};

static struct nhd_display *nhd_display_of(struct nhd_panel *panel)
{
	return container_of(panel, struct nhd_display, painter.panel);
}

static ssize_t fps_show(struct device *dev, struct device_attribute *attr, char *text)
{
	return sysfs_emit(text, "%u\n", nhd_display_of(dev_get_drvdata(dev))->fps);
}
static DEVICE_ATTR_RO(fps);

static struct attribute *nhd_rate_attrs[] = { &dev_attr_fps.attr, NULL };
static const struct attribute_group nhd_rate_group = { .attrs = nhd_rate_attrs };

const struct attribute_group *nhd_display_groups[] = {
	&nhd_panel_group, &nhd_identity_group, &nhd_rate_group, &nhd_painter_group,
	&nhd_look_group, &nhd_tone_group, NULL
};
EXPORT_SYMBOL_GPL(nhd_display_groups);

DEFINE_DRM_GEM_FOPS(nhd_fops);

static const struct drm_driver nhd_drm_driver = {
	DRM_GEM_SHMEM_DRIVER_OPS,
	DRM_FBDEV_SHMEM_DRIVER_OPS,
	.prime_handle_to_fd = nhd_share_export,
	.driver_features = DRIVER_MODESET | DRIVER_ATOMIC | DRIVER_GEM,
	.name = "nhd-oled",
	.desc = "Newhaven OLED",
	.major = 1,
	.fops = &nhd_fops,
};

static int nhd_display_suspend(struct nhd_panel *panel)
{
	return drm_mode_config_helper_suspend(&nhd_display_of(panel)->kms.drm);
}

static int nhd_display_resume(struct nhd_panel *panel)
{
	return drm_mode_config_helper_resume(&nhd_display_of(panel)->kms.drm);
}

static const struct nhd_panel_ops nhd_display_ops = {
	.resync = nhd_painter_resync,
	.configure = nhd_painter_configure,
	.paint = nhd_painter_paint,
	.set_brightness = nhd_painter_set_brightness,
	.set_lit = nhd_painter_set_lit,
	.suspend = nhd_display_suspend,
	.resume = nhd_display_resume,
};

static int nhd_read_multiple(struct device *dev, const char *property, u32 step, u32 least,
			     u32 most, const char *choices, u32 *value)
{
	if (device_property_present(dev, property) &&
	    (device_property_read_u32(dev, property, value) || *value % step || *value < least ||
	     *value > most))
		return dev_err_probe(dev, -EINVAL, "%s must be %s\n", property, choices);
	return 0;
}

static void nhd_unplug(void *drm)
{
	drm_dev_unplug(drm);
	drm_atomic_helper_shutdown(drm);
}

static int devm_nhd_register(struct drm_device *drm)
{
	struct device *dev = drm->dev;
	int err;

	/* Importing a dma-buf maps it for this device, although only the CPU will read it. */
	err = dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(64));
	if (err)
		return dev_err_probe(dev, err, "cannot set the DMA mask\n");
	err = drm_dev_register(drm, 0);
	if (err)
		return dev_err_probe(dev, err, "cannot register the DRM device\n");
	return devm_add_action_or_reset(dev, nhd_unplug, drm);
}

int nhd_display_probe(struct nhd_bus *bus, const void *controller, const void *known)
{
	const struct nhd_module *module = devm_nhd_glass_read(bus->dev, controller, known);
	u32 rotation = 0, fps = NHD_DEFAULT_FPS, fbdev_bits = 32;
	struct nhd_look_settings *look;
	struct drm_display_mode mode;
	struct nhd_display *display;
	struct nhd_painter *painter;
	struct nhd_kms *kms;
	int err;

	if (IS_ERR(module))
		return PTR_ERR(module);
	display = devm_drm_dev_alloc(bus->dev, &nhd_drm_driver, struct nhd_display, kms.drm);
	if (IS_ERR(display))
		return PTR_ERR(display);
	painter = &display->painter;
	kms = &display->kms;
	painter->panel.ops = &nhd_display_ops;
	/* Debian's generic kernels lack it. */
	if (IS_REACHABLE(CONFIG_DRM_MIPI_DBI))
		bus->dbi_transfer = mipi_dbi_spi_transfer;

	/* The whole node is checked before any wire moves. */
	err = nhd_painter_init(painter, &kms->drm, bus, controller, module) ?:
	      nhd_read_multiple(bus->dev, "rotation", 90, 0, 270, "0, 90, 180 or 270", &rotation) ?:
	      nhd_read_multiple(bus->dev, "newhaven,fbdev-bpp", 16, 16, 32, "16 or 32",
				&fbdev_bits) ?:
	      nhd_read_property(bus->dev, "newhaven,fps", 1, NHD_MAX_FPS, &fps);
	if (err)
		return err;
	display->fps = fps;
	look = devm_nhd_look_create(painter, (rotation + 180 * module->turned) % 360);
	if (IS_ERR(look))
		return PTR_ERR(look);
	nhd_mode_init(&mode, module, rotation, fps);

	return nhd_kms_init(kms, painter, &mode) ?:
	       devm_nhd_panel_start(&painter->panel) ?:
	       devm_nhd_look_start(look, &kms->plane) ?:
	       devm_nhd_register(&kms->drm) ?:
	       nhd_fbdev_register(&kms->fbdev, fbdev_bits);
}
EXPORT_SYMBOL_GPL(nhd_display_probe);

MODULE_DESCRIPTION("DRM device for Newhaven graphic OLED modules");
MODULE_LICENSE("GPL");
