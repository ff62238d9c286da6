// SPDX-License-Identifier: GPL-2.0-only
/* The grey table and the colour balance, from the device tree and sysfs. */

#include <linux/cleanup.h>
#include <linux/kstrtox.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "../core/settings.h"
#include "paint.h"
#include "tone.h"

#define NHD_GREY_PROPERTY	"newhaven,grey-table"
#define NHD_PERCEPTUAL_PROPERTY	"newhaven,perceptual-grey"
#define NHD_BALANCE_PROPERTY	"newhaven,colour-balance"

enum nhd_grey_kind { NHD_GREY_DEFAULT, NHD_GREY_PERCEPTUAL, NHD_GREY_CUSTOM };

struct nhd_tone {
	struct nhd_panel *panel;
	struct nhd_link *link;

	/* Guarded by the panel's lock. */
	enum nhd_grey_kind grey_kind;
	u8 grey_table[NHD_MAX_GREY_LEVELS];
	u8 balance[3];
};

static struct nhd_tone *nhd_tone_of(struct device *dev)
{
	return nhd_painter_of(dev_get_drvdata(dev))->tone;
}

void nhd_tone_send(const struct nhd_tone *tone)
{
	nhd_link_set_tone(tone->link, tone->grey_kind == NHD_GREY_DEFAULT ? NULL : tone->grey_table,
			  tone->balance);
}

/* Light follows pulse width, so a square law is close to sRGB. The steps must stay legal. */
static void nhd_make_perceptual(const struct nhd_grey_limits *limits, struct nhd_tone *tone)
{
	int width = 0;

	for (int level = 1; level <= limits->levels; level++) {
		int ideal = DIV_ROUND_CLOSEST(limits->usual_width * level * level,
					      limits->levels * limits->levels);

		width = clamp(ideal, width + 1, width + limits->max_step);
		tone->grey_table[level - 1] = width;
	}
	tone->grey_kind = NHD_GREY_PERCEPTUAL;
}

static int nhd_set_grey_table(const struct nhd_grey_limits *limits, const u32 *widths,
			      struct nhd_tone *tone)
{
	if (widths[0] > limits->max_first || widths[limits->levels - 1] > limits->max_width)
		return -EINVAL;
	for (int i = 1; i < limits->levels; i++)
		if (widths[i] <= widths[i - 1] || widths[i] - widths[i - 1] > limits->max_step)
			return -EINVAL;
	for (int i = 0; i < limits->levels; i++)
		tone->grey_table[i] = widths[i];
	tone->grey_kind = NHD_GREY_CUSTOM;
	return 0;
}

static int nhd_set_balance(const u32 *currents, struct nhd_tone *tone)
{
	if (max3(currents[0], currents[1], currents[2]) > U8_MAX)
		return -EINVAL;
	for (int i = 0; i < ARRAY_SIZE(tone->balance); i++)
		tone->balance[i] = currents[i];
	return 0;
}

static int nhd_read_numbers(struct device *dev, const char *property, u32 *numbers, int count)
{
	if (device_property_count_u32(dev, property) != count)
		return -EINVAL;
	return device_property_read_u32_array(dev, property, numbers, count);
}

static int nhd_read_grey(struct nhd_tone *tone)
{
	const struct nhd_grey_limits *limits = &tone->link->chip->grey;
	struct device *dev = tone->panel->dev;
	bool perceptual = device_property_read_bool(dev, NHD_PERCEPTUAL_PROPERTY);
	u32 widths[NHD_MAX_GREY_LEVELS];

	if (!limits->levels)
		return nhd_refuse_property(tone->panel, NHD_GREY_PROPERTY) ?:
		       nhd_refuse_property(tone->panel, NHD_PERCEPTUAL_PROPERTY);
	if (perceptual)
		nhd_make_perceptual(limits, tone);
	if (!device_property_present(dev, NHD_GREY_PROPERTY))
		return 0;
	if (perceptual)
		return dev_err_probe(dev, -EINVAL, "give %s or %s, not both\n", NHD_GREY_PROPERTY,
				     NHD_PERCEPTUAL_PROPERTY);
	if (nhd_read_numbers(dev, NHD_GREY_PROPERTY, widths, limits->levels) ||
	    nhd_set_grey_table(limits, widths, tone))
		return dev_err_probe(dev, -EINVAL,
				     "%s must be %u rising widths: the first at most %u, each step at most %u, the last at most %u\n",
				     NHD_GREY_PROPERTY, limits->levels, limits->max_first,
				     limits->max_step, limits->max_width);
	return 0;
}

static int nhd_read_balance(struct nhd_tone *tone)
{
	struct device *dev = tone->panel->dev;
	u32 currents[ARRAY_SIZE(tone->balance)];

	if (!tone->link->chip->set_colour)
		return nhd_refuse_property(tone->panel, NHD_BALANCE_PROPERTY);
	memcpy(tone->balance, tone->link->module->balance, sizeof(tone->balance));
	if (device_property_present(dev, NHD_BALANCE_PROPERTY) &&
	    (nhd_read_numbers(dev, NHD_BALANCE_PROPERTY, currents, ARRAY_SIZE(currents)) ||
	     nhd_set_balance(currents, tone)))
		return dev_err_probe(dev, -EINVAL, "%s must be red, green, blue, each 0 to 255\n",
				     NHD_BALANCE_PROPERTY);
	return 0;
}

struct nhd_tone *devm_nhd_tone_create(struct nhd_panel *panel, struct nhd_link *link)
{
	struct nhd_tone *tone = devm_kzalloc(panel->dev, sizeof(*tone), GFP_KERNEL);
	int err;

	if (!tone)
		return ERR_PTR(-ENOMEM);
	tone->panel = panel;
	tone->link = link;
	err = nhd_read_grey(tone) ?: nhd_read_balance(tone);
	return err ? ERR_PTR(err) : tone;
}

/* Exactly @count decimal numbers, apart by white space. */
static int nhd_parse_numbers(const char *text, u32 *numbers, int count)
{
	char *copy __free(kfree) = kstrdup(text, GFP_KERNEL);
	char *rest = copy, *word;
	int found = 0;

	if (!copy)
		return -ENOMEM;
	while ((word = strsep(&rest, " \t\n")))
		if (*word && (found == count || kstrtou32(word, 10, &numbers[found++])))
			return -EINVAL;
	return found == count ? 0 : -EINVAL;
}

static ssize_t nhd_emit_numbers(char *text, const u8 *numbers, int count)
{
	int length = 0;

	for (int i = 0; i < count; i++)
		length +=
			sysfs_emit_at(text, length, "%u%c", numbers[i], i < count - 1 ? ' ' : '\n');
	return length;
}

static ssize_t nhd_tone_changed(struct nhd_tone *tone, int err, size_t length)
{
	if (err)
		return err;
	nhd_panel_touch(tone->panel);
	/* A failure here is retried like any other, with the new tone. */
	nhd_panel_restore(tone->panel, NHD_CHIP_DOUBTED);
	return length;
}

static ssize_t grey_table_show(struct device *dev, struct device_attribute *attr, char *text)
{
	struct nhd_tone *tone = nhd_tone_of(dev);

	guard(mutex)(&tone->panel->lock);
	if (tone->grey_kind == NHD_GREY_CUSTOM)
		return nhd_emit_numbers(text, tone->grey_table, tone->link->chip->grey.levels);
	return sysfs_emit(text, "%s\n",
			  tone->grey_kind == NHD_GREY_DEFAULT ? "default" : "perceptual");
}

static ssize_t grey_table_store(struct device *dev, struct device_attribute *attr, const char *text,
				size_t length)
{
	struct nhd_tone *tone = nhd_tone_of(dev);
	const struct nhd_grey_limits *limits = &tone->link->chip->grey;
	u32 widths[NHD_MAX_GREY_LEVELS];
	int err = 0;

	scoped_guard(mutex, &tone->panel->lock) {
		if (sysfs_streq(text, "default"))
			tone->grey_kind = NHD_GREY_DEFAULT;
		else if (sysfs_streq(text, "perceptual"))
			nhd_make_perceptual(limits, tone);
		else
			err = nhd_parse_numbers(text, widths, limits->levels) ?:
			      nhd_set_grey_table(limits, widths, tone);
	}
	return nhd_tone_changed(tone, err, length);
}
static DEVICE_ATTR_RW(grey_table);

static ssize_t colour_balance_show(struct device *dev, struct device_attribute *attr, char *text)
{
	struct nhd_tone *tone = nhd_tone_of(dev);

	guard(mutex)(&tone->panel->lock);
	return nhd_emit_numbers(text, tone->balance, ARRAY_SIZE(tone->balance));
}

static ssize_t colour_balance_store(struct device *dev, struct device_attribute *attr,
				    const char *text, size_t length)
{
	struct nhd_tone *tone = nhd_tone_of(dev);
	u32 currents[ARRAY_SIZE(tone->balance)];
	int err = nhd_parse_numbers(text, currents, ARRAY_SIZE(currents));

	scoped_guard(mutex, &tone->panel->lock)
		err = err ?: nhd_set_balance(currents, tone);
	return nhd_tone_changed(tone, err, length);
}
static DEVICE_ATTR_RW(colour_balance);

static struct attribute *nhd_tone_attrs[] = {
	&dev_attr_grey_table.attr,
	&dev_attr_colour_balance.attr,
	NULL
};

static umode_t nhd_tone_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	const struct nhd_chip *chip = nhd_tone_of(kobj_to_dev(kobj))->link->chip;
	bool applies = attr == &dev_attr_grey_table.attr ? chip->grey.levels : !!chip->set_colour;

	return applies ? attr->mode : 0;
}

const struct attribute_group nhd_tone_group = {
	.attrs = nhd_tone_attrs,
	.is_visible = nhd_tone_is_visible,
};
