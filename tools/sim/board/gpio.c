// SPDX-License-Identifier: GPL-2.0-only
/*
 * A GPIO chip that records its writes. Like every Pi's, it moves one line at a time. With
 * "sleeps", it is an expander, which moves them together.
 */

#include <linux/gpio/driver.h>
#include <linux/property.h>

#include "board.h"

#ifdef SIM_GPIO_SET_RETURNS
#define SIM_SET_RESULT int
#else
#define SIM_SET_RESULT void
#endif

/* A Pi pulls these lines up, and the rest down. */
#define SIM_LAST_PULLED_UP 8

struct sim_port sim_gpio_ports[SIM_PORTS];

struct sim_gpio {
	struct gpio_chip chip;
	unsigned long levels;
	u8 port;
};

static void sim_gpio_write(struct gpio_chip *chip, u64 lines, u64 levels, u8 flags)
{
	struct sim_gpio *gpio = gpiochip_get_data(chip);
	struct sim_port *port = &sim_gpio_ports[gpio->port];
	struct sim_event event = {
		.type = SIM_GPIO, .port = gpio->port, .flags = flags,
		.gpio = { lines, levels & lines },
	};

	if (chip->can_sleep)
		might_sleep();
	if (chip->can_sleep && sim_neighbour)
		spi_write_then_read(sim_neighbour, &levels, 1, NULL, 0);
	if (port->timed)
		sim_wait_until(ktime_add_ns(ktime_get(), port->message_ns), chip->can_sleep);
	set_mask_bits(&gpio->levels, lines, levels & lines);
	sim_record(&event, NULL);
}

static int sim_gpio_output(struct gpio_chip *chip, unsigned int line, int level)
{
	sim_gpio_write(chip, BIT_ULL(line), level ? U64_MAX : 0, 0);
	return 0;
}

static SIM_SET_RESULT sim_gpio_set(struct gpio_chip *chip, unsigned int line, int level)
{
	return (SIM_SET_RESULT)sim_gpio_output(chip, line, level);
}

static SIM_SET_RESULT sim_gpio_set_array(struct gpio_chip *chip, unsigned long *lines,
					 unsigned long *levels)
{
	u8 first = SIM_FIRST;

	for (unsigned long left = *lines, part; left; left &= ~part, first = 0) {
		part = chip->can_sleep ? left : BIT(__ffs(left));
		sim_gpio_write(chip, part, *levels, SIM_ARRAY | first);
	}
	return (SIM_SET_RESULT)0;
}

static void sim_gpio_free(struct gpio_chip *chip, unsigned int line)
{
	struct sim_gpio *gpio = gpiochip_get_data(chip);

	if (sim_gpio_ports[gpio->port].floats)
		sim_gpio_output(chip, line, line <= SIM_LAST_PULLED_UP);
}

static int sim_gpio_get(struct gpio_chip *chip, unsigned int line)
{
	struct sim_gpio *gpio = gpiochip_get_data(chip);

	return test_bit(line, &gpio->levels);
}

static int sim_gpio_direction(struct gpio_chip *chip, unsigned int line)
{
	return GPIO_LINE_DIRECTION_OUT;
}

static int sim_gpio_probe(struct platform_device *pdev)
{
	struct sim_gpio *gpio = devm_kzalloc(&pdev->dev, sizeof(*gpio), GFP_KERNEL);

	if (!gpio)
		return -ENOMEM;
	gpio->chip = (struct gpio_chip) {
		.label = dev_name(&pdev->dev),
		.parent = &pdev->dev,
		.base = -1,
		.ngpio = 54,
		.can_sleep = device_property_read_bool(&pdev->dev, "sleeps"),
		.free = sim_gpio_free,
		.get_direction = sim_gpio_direction,
		.direction_output = sim_gpio_output,
		.get = sim_gpio_get,
		.set = sim_gpio_set,
		.set_multiple = sim_gpio_set_array,
	};
	return sim_port_number(&pdev->dev, &gpio->port) ?:
	       devm_gpiochip_add_data(&pdev->dev, &gpio->chip, gpio);
}

static const struct of_device_id sim_gpio_ids[] = { { .compatible = "nhd-sim,gpio" }, { } };

struct platform_driver sim_gpio_driver = {
	.driver = { .name = "nhd-sim-gpio", .of_match_table = sim_gpio_ids },
	.probe = sim_gpio_probe,
};
