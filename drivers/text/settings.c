// SPDX-License-Identifier: GPL-2.0-only
/* The properties and sysfs files that only a character display has. */

#include <linux/cleanup.h>
#include <linux/kstrtox.h>
#include <linux/property.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "settings.h"

#define CHAROLED_ROM_PROPERTY "newhaven,character-rom"

static const char *const charoled_rom_names[] = {
	[CHAROLED_ROM_A] = "A",
	[CHAROLED_ROM_B] = "B",
	[CHAROLED_ROM_C] = "C",
};

static int charoled_read_register(struct device *dev, const char *property, u32 bits,
				  const char *choices, u8 *value)
{
	u32 found;

	if (!device_property_present(dev, property))
		return 0;
	if (device_property_read_u32(dev, property, &found) || found & ~bits)
		return dev_err_probe(dev, -EINVAL, "%s must be %s\n", property, choices);
	*value = found;
	return 0;
}

static int charoled_read_glass(struct device *dev, struct us2066_module *module)
{
	if (device_property_read_bool(dev, "newhaven,mirror-x"))
		module->mirror ^= US2066_MIRROR_X;
	if (device_property_read_bool(dev, "newhaven,mirror-y"))
		module->mirror ^= US2066_MIRROR_Y;
	return charoled_read_register(dev, "newhaven,seg-pins", 0x30, "0x00, 0x10, 0x20 or 0x30",
				      &module->seg_pins) ?:
	       charoled_read_register(dev, "newhaven,gpio-vsl", 0x83, "0 to 3, or 0x80 to 0x83",
				      &module->vsl_gpio);
}

int charoled_read_properties(struct charoled *display)
{
	struct device *dev = display->panel.dev;
	/* The only ROM with all of printable ASCII in place. */
	int rom = CHAROLED_ROM_B;
	u32 rotation = 0;

	if (device_property_present(dev, CHAROLED_ROM_PROPERTY))
		rom = device_property_match_property_string(dev, CHAROLED_ROM_PROPERTY,
							    charoled_rom_names,
							    ARRAY_SIZE(charoled_rom_names));
	if (rom < 0)
		return dev_err_probe(dev, -EINVAL, "%s must be A, B or C\n", CHAROLED_ROM_PROPERTY);

	if (device_property_present(dev, "rotation") &&
	    (device_property_read_u32(dev, "rotation", &rotation) || (rotation && rotation != 180)))
		return dev_err_probe(dev, -EINVAL, "rotation must be 0 or 180\n");
	/* The chip mirrors all 100 x 32 of its outputs, and a smaller glass is on only some. */
	if (rotation && display->chip.module.size.rows != CHAROLED_MAX_ROWS)
		return dev_err_probe(dev, -EINVAL, "rotation must be 0 on a two-row module\n");

	display->rom = rom;
	if (rotation)
		display->chip.module.mirror ^= US2066_MIRROR_X | US2066_MIRROR_Y;
	display->chip.five_volt = device_property_read_bool(dev, "newhaven,5v-io");
	return charoled_read_glass(dev, &display->chip.module);
}

static struct charoled *charoled_of_device(struct device *dev)
{
	struct nhd_panel *panel = dev_get_drvdata(dev);

	return container_of(panel, struct charoled, panel);
}

static ssize_t character_rom_show(struct device *dev, struct device_attribute *attr, char *text)
{
	struct charoled *display = charoled_of_device(dev);

	guard(mutex)(&display->panel.lock);
	return sysfs_emit(text, "%s\n", charoled_rom_names[display->rom]);
}

static ssize_t character_rom_store(struct device *dev, struct device_attribute *attr,
				   const char *text, size_t length)
{
	struct charoled *display = charoled_of_device(dev);
	int rom = sysfs_match_string(charoled_rom_names, text);

	if (rom < 0)
		return rom;
	scoped_guard(mutex, &display->panel.lock) {
		display->rom = rom;
		charoled_commit(display);
	}
	nhd_panel_update(&display->panel);
	return length;
}
static DEVICE_ATTR_RW(character_rom);

/* A mode of the screen, which an escape code can also change. */
struct charoled_mode {
	struct device_attribute attr;
	size_t offset;
};

static bool *charoled_mode(struct charoled *display, struct device_attribute *attr)
{
	return (void *)&display->screen + container_of(attr, struct charoled_mode, attr)->offset;
}

static ssize_t charoled_mode_show(struct device *dev, struct device_attribute *attr, char *text)
{
	struct charoled *display = charoled_of_device(dev);

	guard(mutex)(&display->panel.lock);
	return sysfs_emit(text, "%d\n", *charoled_mode(display, attr));
}

static ssize_t charoled_mode_store(struct device *dev, struct device_attribute *attr,
				   const char *text, size_t length)
{
	struct charoled *display = charoled_of_device(dev);
	u8 value;

	if (kstrtou8(text, 10, &value) || value > 1)
		return -EINVAL;
	guard(mutex)(&display->panel.lock);
	*charoled_mode(display, attr) = value;
	return length;
}

static struct charoled_mode charoled_scroll = {
	.attr = __ATTR(scroll, 0644, charoled_mode_show, charoled_mode_store),
	.offset = offsetof(struct charoled_screen, scroll),
};

static struct charoled_mode charoled_raw = {
	.attr = __ATTR(raw, 0644, charoled_mode_show, charoled_mode_store),
	.offset = offsetof(struct charoled_screen, raw),
};

static struct attribute *charoled_attrs[] = {
	&dev_attr_character_rom.attr,
	&charoled_scroll.attr.attr,
	&charoled_raw.attr.attr,
	NULL
};

const struct attribute_group charoled_group = {
	.attrs = charoled_attrs,
};
