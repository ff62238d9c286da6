// SPDX-License-Identifier: GPL-2.0-only
/*
 * 6800 and 8080 buses over GPIO. Once the tree's flags have set the polarity they are the same:
 * the chip takes the data lines as the strobe (E or /WR) goes inactive.
 */

#include "../compat.h"
#include "transport.h"

/* Also the most bytes between two chances for other tasks to run. */
#define NHD_PARALLEL_QUEUE	128
/* The longest address set-up time of the five chips is 24 ns. */
#define NHD_ADDRESS_SETUP_NS	30
#define NHD_MAX_DATA_LINES	8

struct nhd_parallel {
	struct nhd_bus bus;
	/* The data lines, and then the strobe. */
	struct gpio_desc *lines[NHD_MAX_DATA_LINES + 1];
	unsigned int width;
	struct gpio_desc *dc;
	struct gpio_desc *cs;
	struct gpio_desc *strobe;
	unsigned long on_lines;
	unsigned long unsure_lines;	/* after a failed write */
	bool on_expander;
	bool selected;
	bool is_data;			/* the level of D/C, while selected */
};

/*
 * Puts @value on the lines and begins the strobe. A Pi's GPIO drivers write one line at a time
 * anyway, and an array call only adds to that. On an expander each call is a bus transfer, so the
 * strobe goes in the same one: the data has until the strobe's end to settle.
 */
static int nhd_parallel_present(struct nhd_parallel *wires, unsigned long value)
{
	unsigned long changed = (value ^ wires->on_lines) | wires->unsure_lines;
	int err = 0;

	wires->on_lines = value;
	if (wires->on_expander) {
		value |= BIT(wires->width);
		err = gpiod_set_array_value_cansleep(wires->width + 1, wires->lines, NULL, &value);
	} else {
		for (unsigned long left = changed; left && !err; left &= left - 1)
			err = nhd_gpio_set(wires->lines[__ffs(left)], value >> __ffs(left) & 1);
		err = err ?: nhd_gpio_set(wires->strobe, 1);
	}
	wires->unsure_lines = err ? changed : 0;
	return err;
}

static __always_inline int nhd_parallel_cycle(struct nhd_parallel *wires, unsigned long value)
{
	/* Half a cycle exceeds every pulse width, set-up and hold time. */
	unsigned int half_ns = wires->bus.spec->cycle_ns / 2;
	int err;

	if (value == wires->on_lines && !wires->unsure_lines)
		err = nhd_gpio_set(wires->strobe, 1);
	else
		err = nhd_parallel_present(wires, value);
	nhd_ndelay(half_ns);
	err = nhd_gpio_set(wires->strobe, 0) ?: err;
	nhd_ndelay(half_ns);
	return err;
}

static int nhd_parallel_address(struct nhd_parallel *wires, bool is_data)
{
	int err = nhd_gpio_set(wires->dc, is_data);

	if (!wires->selected && !err)
		err = nhd_gpio_set(wires->cs, 1);
	wires->selected = true;
	wires->is_data = is_data;
	nhd_ndelay(NHD_ADDRESS_SETUP_NS);
	return err;
}

static int nhd_parallel_write(struct nhd_bus *bus, bool is_data, size_t count)
{
	struct nhd_parallel *wires = container_of(bus, struct nhd_parallel, bus);
	bool new_run = !wires->selected || wires->is_data != is_data;
	/* The price of a message is that of setting D/C. */
	ktime_t start = ktime_get();
	int err = nhd_parallel_address(wires, is_data);

	for (size_t i = 0; i < count && !err; i++) {
		if (wires->width == NHD_MAX_DATA_LINES)
			err = nhd_parallel_cycle(wires, bus->queue[i]);
		else
			err = nhd_parallel_cycle(wires, bus->queue[i] >> 4) ?:
			      nhd_parallel_cycle(wires, bus->queue[i] & 0x0f);
	}
	bus->bytes += count;
	bus->messages += new_run;
	return nhd_meter_record(&bus->meter, count, start, err);
}

static int nhd_parallel_finish(struct nhd_bus *bus, bool discard)
{
	struct nhd_parallel *wires = container_of(bus, struct nhd_parallel, bus);

	if (!wires->selected)
		return 0;
	wires->selected = false;
	return nhd_gpio_set(wires->cs, 0);
}

static const struct nhd_transport nhd_parallel_transport = {
	.write = nhd_parallel_write,
	.finish = nhd_parallel_finish,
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
	struct gpio_descs *data;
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
	data = devm_gpiod_get_array(dev, "data", GPIOD_OUT_LOW);
	if (IS_ERR(data))
		return dev_err_probe(dev, PTR_ERR(data), "cannot get data-gpios\n");
	wires->width = data->ndescs;
	memcpy(wires->lines, data->desc, wires->width * sizeof(*wires->lines));
	wires->lines[wires->width] = wires->strobe;
	wires->on_expander = gpiod_cansleep(wires->lines[0]);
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
	err = nhd_bus_init(&wires->bus, dev, spec, kind, NHD_PARALLEL_QUEUE);
	if (err)
		return ERR_PTR(err);
	nhd_meter_init(&wires->bus, spec->cycle_ns * (NHD_MAX_DATA_LINES / wires->width),
		       spec->cycle_ns);
	return &wires->bus;
}
