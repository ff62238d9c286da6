// SPDX-License-Identifier: GPL-2.0-only

#include <fcntl.h>
#include <glob.h>
#include <linux/gpio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "system/gpio.h"
#include "util/memory.h"
#include "util/words.h"

#define FIRST_CHIP "/dev/gpiochip0"

static bool is_pi_header(const char *path)
{
	int fd = open(path, O_RDONLY);
	struct gpiochip_info chip;
	bool found;

	if (fd < 0)
		return false;
	found = !ioctl(fd, GPIO_GET_CHIPINFO_IOCTL, &chip) &&
		(starts_with(chip.label, "pinctrl-bcm2") || starts_with(chip.label, "pinctrl-rp1"));
	close(fd);
	return found;
}

/* On a Pi 5 the header's chip has not always been the first. */
static char *default_chip(void)
{
	const char *found = FIRST_CHIP;
	glob_t chips = { };
	char *path;

	glob("/dev/gpiochip*", 0, NULL, &chips);
	for (size_t i = chips.gl_pathc; i--;)
		if (is_pi_header(chips.gl_pathv[i]))
			found = chips.gl_pathv[i];
	path = formatted("%s", found);
	globfree(&chips);
	return path;
}

/* Returns a descriptor for the line. @chip may be NULL. */
int gpio_claim_high(const char *chip, int pin, const char *role)
{
	struct gpio_v2_line_request request = {
		.offsets = { pin },
		.num_lines = 1,
		.consumer = "nhd-oled",
		.config = { .flags = GPIO_V2_LINE_FLAG_OUTPUT, .num_attrs = 1 },
	};
	char *path = chip ? formatted("%s", chip) : default_chip();
	struct gpio_v2_line_info line = { .offset = pin };
	int fd = open(path, O_RDWR | O_NOCTTY);

	if (fd < 0)
		fail_errno("cannot open %s", path);
	if (ioctl(fd, GPIO_V2_GET_LINEINFO_IOCTL, &line))
		fail(EXIT_NO_DEVICE, "%s has no GPIO %d for %s", path, pin, role);
	if (line.flags & GPIO_V2_LINE_FLAG_USED)
		fail(EXIT_FAILURE, "GPIO %d, for %s, is in use by '%s'", pin, role, line.consumer);

	request.config.attrs[0] = (struct gpio_v2_line_config_attribute) {
		.attr = { .id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, .values = 1 },
		.mask = 1,
	};
	if (ioctl(fd, GPIO_V2_GET_LINE_IOCTL, &request))
		fail_errno("cannot take GPIO %d for %s", pin, role);
	close(fd);
	free(path);
	return request.fd;
}

void gpio_set(int line, bool high)
{
	struct gpio_v2_line_values values = { .bits = high, .mask = 1 };

	if (ioctl(line, GPIO_V2_LINE_SET_VALUES_IOCTL, &values))
		fail_errno("cannot set a GPIO");
}
