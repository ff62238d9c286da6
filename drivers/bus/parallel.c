// SPDX-License-Identifier: GPL-2.0-only
/*
 * 6800 and 8080 buses over GPIO. Once the tree's flags have set the polarity they are the same:
 * the chip takes the data lines as the strobe (E or /WR) goes inactive.
 */

#include <linux/delay.h>
#include <linux/sched.h>

#include "../compat.h"
#include "transport.h"

/* Also the most bytes between two chances for other tasks to run. */
#define NHD_PARALLEL_QUEUE	128
/* The longest address set-up time of the five chips is 24 ns. */
#define NHD_ADDRESS_SETUP_NS	30
#define NHD_LINES_UNKNOWN	ULONG_MAX

struct nhd_parallel {
	struct nhd_bus bus;
	struct gpio_descs *data;
	struct gpio_desc *dc;
	struct gpio_desc *cs;
	struct gpio_desc *strobe;
	unsigned long on_lines;
};

static int nhd_parallel_cycle(struct nhd_parallel *wires, unsigned long value)
{
	/* Half a cycle exceeds every pulse width, set-up and hold time. */
	unsigned int half_ns = wires->bus.spec->cycle_ns / 2;
	struct gpio_descs *data = wires->data;
	int err;

	if (value != wires->on_lines) {
		err = gpiod_set_array_value_cansleep(data->ndescs, data->desc, data->info, &value);
		wires->on_lines = err ? NHD_LINES_UNKNOWN : value;
		if (err)
			return err;
	}
	err = nhd_gpio_set(wires->strobe, 1);
	ndelay(half_ns);
	err = nhd_gpio_set(wires->strobe, 0) ?: err;
	ndelay(half_ns);
	return err;
}

static int nhd_parallel_write(struct nhd_bus *bus, bool is_data, const u8 *bytes, size_t count)
{
	struct nhd_parallel *wires = container_of(bus, struct nhd_parallel, bus);
	int err = nhd_gpio_set(wires->dc, is_data) ?: nhd_gpio_set(wires->cs, 1);

	ndelay(NHD_ADDRESS_SETUP_NS);
	for (size_t i = 0; i < count && !err; i++) {
		if (wires->data->ndescs == 8)
			err = nhd_parallel_cycle(wires, bytes[i]);
		else
			err = nhd_parallel_cycle(wires, bytes[i] >> 4) ?:
			      nhd_parallel_cycle(wires, bytes[i] & 0x0f);
	}
	err = nhd_gpio_set(wires->cs, 0) ?: err;
	bus->bytes += count;
	bus->messages++;
	cond_resched();
	return err;
}

static const struct nhd_transport nhd_parallel_transport = {
	.write = nhd_parallel_write,
};

static int nhd_parallel_kind(struct device *dev, const struct nhd_bus_spec *spec)
{
	bool is_8080 = gpiod_count(dev, "wr") > 0, is_6800 = gpiod_count(dev, "enable") > 0;
	bool has_4bit = spec->kinds & NHD_BUS_PARALLEL_4BIT;
	int lines = max(gpiod_count(dev, "data"), 0);

	if (lines != 8 && !(lines == 4 && has_4bit))
		return dev_err_probe(dev, -EINVAL, "data-gpios has %d lines; the %s takes 8%s\n",
				     lines, spec->chip, has_4bit ? " or 4" : "");
	if (is_8080 == is_6800)
		return dev_err_probe(dev, -EINVAL,
				     "give either wr-gpios, for an 8080 bus, or enable-gpios, for a 6800 bus\n");
	if (lines == 4)
		return is_8080 ? NHD_BUS_8080_4BIT : NHD_BUS_6800_4BIT;
	return is_8080 ? NHD_BUS_8080 : NHD_BUS_6800;
}

static int nhd_parallel_get_lines(struct device *dev, struct nhd_parallel *wires, bool is_8080)
{
	struct gpio_desc *read;

	/* First, so that the chip ignores the other lines while they settle. */
	wires->cs = nhd_bus_gpio(dev, "cs", false);
	if (IS_ERR(wires->cs))
		return PTR_ERR(wires->cs);
	wires->strobe = nhd_bus_gpio(dev, is_8080 ? "wr" : "enable", true);
	if (IS_ERR(wires->strobe))
		return PTR_ERR(wires->strobe);
	/* Held inactive for good, which is "write" on both buses. */
	read = nhd_bus_gpio(dev, is_8080 ? "rd" : "rw", false);
	if (IS_ERR(read))
		return PTR_ERR(read);
	wires->dc = nhd_bus_gpio(dev, "dc", true);
	if (IS_ERR(wires->dc))
		return PTR_ERR(wires->dc);
	wires->data = devm_gpiod_get_array(dev, "data", GPIOD_OUT_LOW);
	if (IS_ERR(wires->data))
		return dev_err_probe(dev, PTR_ERR(wires->data), "cannot get data-gpios\n");
	return 0;
}

struct nhd_bus *nhd_bus_attach_parallel(struct device *dev, const struct nhd_bus_spec *spec)
{
	int kind = nhd_parallel_kind(dev, spec), err;
	struct nhd_parallel *wires;

	if (kind < 0)
		return ERR_PTR(kind);
	wires = devm_kzalloc(dev, sizeof(*wires), GFP_KERNEL);
	if (!wires)
		return ERR_PTR(-ENOMEM);
	err = nhd_parallel_get_lines(dev, wires, kind == NHD_BUS_8080 || kind == NHD_BUS_8080_4BIT);
	if (err)
		return ERR_PTR(err);

	wires->bus.transport = &nhd_parallel_transport;
	/* A byte and a change of D/C are three GPIO writes each, whatever those take. */
	wires->bus.cost.byte_ns = spec->cycle_ns;
	wires->bus.cost.run_ns = spec->cycle_ns;
	err = nhd_bus_init(&wires->bus, dev, spec, kind, NHD_PARALLEL_QUEUE);
	return err ? ERR_PTR(err) : &wires->bus;
}
