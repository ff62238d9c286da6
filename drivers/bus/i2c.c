// SPDX-License-Identifier: GPL-2.0-only
/* I2C: each transfer is a control byte, which says command or data, and then the payload. */

#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/property.h>

#include "transport.h"

#define NHD_I2C_COMMANDS	0x00
#define NHD_I2C_DATA		0x40
#define NHD_I2C_MAX_PAYLOAD	512
/* Odd, so that lengths still differ and the price of a byte can be learned again. */
#define NHD_I2C_MIN_PAYLOAD	7
#define NHD_CP2112_MAX_PAYLOAD	60
#define NHD_I2C_DETECT_TRIES	3
/* The start, address, control byte and stop. */
#define NHD_I2C_FRAMING_CLOCKS	20
/* Leaves room for a clock that falls to 40%, as an idle Pi 4's does. */
#define NHD_I2C_TIMEOUT_DIVISOR	4
/* Sizes the messages of an adapter that does not give its clock, until they have been timed. */
#define NHD_I2C_CAUTIOUS_HZ	10000

struct nhd_i2c {
	struct nhd_bus bus;
	u16 flags;
	size_t longest;		/* payload that the adapter and the buffers take */
	u8 transfer[1 + NHD_I2C_MAX_PAYLOAD] __aligned(ARCH_DMA_MINALIGN);
};

/* Keeps a message short for the other devices, and well within the adapter's time-out. */
static void nhd_i2c_limit_payload(struct nhd_i2c *wires)
{
	struct nhd_bus *bus = &wires->bus;
	u64 timeout_ns = jiffies_to_nsecs(to_i2c_client(bus->dev)->adapter->timeout);
	u32 ns = min_t(u64, NSEC_PER_SEC / NHD_MESSAGES_PER_SECOND,
		       timeout_ns / NHD_I2C_TIMEOUT_DIVISOR);
	size_t in_time = max_t(size_t, ns / bus->meter.fit.prices.byte_ns, NHD_I2C_MIN_PAYLOAD);

	bus->capacity = min(in_time, wires->longest);
}

static int nhd_i2c_write(struct nhd_bus *bus, bool is_data, size_t count)
{
	struct nhd_i2c *wires = container_of(bus, struct nhd_i2c, bus);
	struct i2c_client *client = to_i2c_client(bus->dev);
	struct i2c_msg message = {
		.addr = client->addr,
		.flags = wires->flags | I2C_M_DMA_SAFE,
		.len = 1 + count,
		.buf = wires->transfer,
	};
	ktime_t start;
	int sent, err;

	wires->transfer[0] = is_data ? NHD_I2C_DATA : NHD_I2C_COMMANDS;
	memcpy(wires->transfer + 1, bus->queue, count);
	bus->bytes += message.len;
	bus->messages++;
	i2c_lock_bus(client->adapter, I2C_LOCK_SEGMENT);
	start = ktime_get();
	sent = __i2c_transfer(client->adapter, &message, 1);
	err = nhd_meter_record(&bus->meter, count, start, sent ? min(sent, 0) : -EIO);
	i2c_unlock_bus(client->adapter, I2C_LOCK_SEGMENT);
	nhd_i2c_limit_payload(wires);
	return err;
}

static bool nhd_i2c_unanswered(struct nhd_bus *bus)
{
	for (int try = 0; try < NHD_I2C_DETECT_TRIES; try++) {
		int err = nhd_i2c_write(bus, false, 0);

		/* Adapters differ in how they say it. Any other failure is left to the retries. */
		if (err != -ENXIO && err != -EREMOTEIO && err != -EIO)
			return false;
		fsleep(1000);
	}
	return true;
}

/* The chip acknowledges on a pin of its own, which the datasheets allow to be left open. */
static int nhd_i2c_detect(struct nhd_bus *bus)
{
	struct i2c_client *client = to_i2c_client(bus->dev);

	if (!nhd_i2c_unanswered(bus))
		return 0;
	/* A Raspberry Pi's adapter claims this but stops at the address, so try it first. */
	if (i2c_check_functionality(client->adapter, I2C_FUNC_PROTOCOL_MANGLING)) {
		container_of(bus, struct nhd_i2c, bus)->flags = I2C_M_IGNORE_NAK;
		if (!nhd_i2c_unanswered(bus)) {
			dev_info(bus->dev, "no acknowledge, so writing blind; on a Newhaven module, join pins 8 and 9 to detect faults\n");
			return 0;
		}
	}
	return dev_err_probe(bus->dev, -EREMOTEIO,
			     "no acknowledge from address 0x%02x: check SDA, SCL and the address (0x3c or 0x3d); on a Newhaven module, join pins 8 and 9, and pin 4 high is 0x3d\n",
			     client->addr);
}

static const struct nhd_transport nhd_i2c_transport = {
	.write = nhd_i2c_write,
	.detect = nhd_i2c_detect,
};

/* @hz is 0 if unknown. Only a slower clock is learned, so assume the fastest that is allowed. */
static void nhd_i2c_init_meter(struct nhd_i2c *wires, u32 hz)
{
	u32 clock_ns = NSEC_PER_SEC / (hz ?: I2C_MAX_FAST_MODE_FREQ);

	nhd_meter_init(&wires->bus, 9 * clock_ns,
		       NHD_I2C_FRAMING_CLOCKS * clock_ns + NHD_MESSAGE_NS);
	if (!hz)
		wires->bus.meter.fit.prices.byte_ns = 9 * (NSEC_PER_SEC / NHD_I2C_CAUTIOUS_HZ);
	nhd_i2c_limit_payload(wires);
}

struct nhd_bus *nhd_bus_attach_i2c(struct i2c_client *client, const struct nhd_bus_spec *spec)
{
	const struct i2c_adapter_quirks *quirks = client->adapter->quirks;
	size_t payload = NHD_I2C_MAX_PAYLOAD;
	struct device *dev = &client->dev;
	struct nhd_i2c *wires;
	u32 hz = 0;
	int err;

	err = nhd_bus_check_kind(dev, spec, NHD_BUS_I2C);
	if (err)
		return ERR_PTR(err);
	if (quirks && quirks->max_write_len)
		payload = min_t(size_t, payload, quirks->max_write_len - 1);
	/* This USB adapter refuses longer writes, and declares no quirk. */
	if (strstarts(client->adapter->name, "CP2112"))
		payload = min_t(size_t, payload, NHD_CP2112_MAX_PAYLOAD);
	if (!payload || !i2c_check_functionality(client->adapter, I2C_FUNC_I2C))
		return dev_err_ptr_probe(dev, -EOPNOTSUPP, "the adapter has no plain writes\n");
	device_property_read_u32(&client->adapter->dev, "clock-frequency", &hz);
	if (hz > I2C_MAX_FAST_MODE_FREQ)
		dev_warn(dev, "the adapter's clock-frequency is %u Hz, above the %s's 400 kHz\n",
			 hz, spec->chip);

	wires = devm_kzalloc(dev, sizeof(*wires), GFP_KERNEL);
	if (!wires)
		return ERR_PTR(-ENOMEM);
	wires->bus.transport = &nhd_i2c_transport;
	wires->longest = payload;
	err = nhd_bus_init(&wires->bus, dev, spec, NHD_BUS_I2C, payload);
	if (err)
		return ERR_PTR(err);
	nhd_i2c_init_meter(wires, hz);
	return &wires->bus;
}
