// SPDX-License-Identifier: GPL-2.0-only
/* An OLED has no backlight, but that class is where programs look for brightness. */

#include <linux/backlight.h>
#include <linux/cleanup.h>

#include "panel.h"

static int nhd_backlight_update_status(struct backlight_device *backlight)
{
	struct nhd_panel *panel = bl_get_data(backlight);
	/* Not backlight_is_blank(), which also follows the blanking of other displays. */
	bool blanked = backlight->props.power != BACKLIGHT_POWER_ON;

	guard(mutex)(&panel->lock);
	if (panel->brightness != backlight->props.brightness || panel->blanked != blanked)
		nhd_panel_touch(panel);
	/* A program that knows nothing of dimming must get the level that it asks for. */
	if (panel->brightness != backlight->props.brightness && panel->dimming) {
		panel->dimming = 0;
		panel->chip_brightness = 0;
	}
	panel->brightness = backlight->props.brightness;
	panel->blanked = blanked;
	nhd_panel_update_locked(panel);
	return 0;
}

static const struct backlight_ops nhd_backlight_ops = {
	.update_status = nhd_backlight_update_status,
};

int devm_nhd_backlight_register(struct nhd_panel *panel)
{
	const struct backlight_properties properties = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_LINEAR,
		.max_brightness = panel->max_brightness,
		.brightness = panel->brightness,
	};
	struct backlight_device *backlight;

	backlight = devm_backlight_device_register(panel->dev, dev_name(panel->dev), panel->dev,
						   panel, &nhd_backlight_ops, &properties);
	if (IS_ERR(backlight))
		return dev_err_probe(panel->dev, PTR_ERR(backlight),
				     "cannot register the backlight device\n");
	return 0;
}
