// SPDX-License-Identifier: GPL-2.0-only
/* I2C: each transfer is a control byte, which says command or data, and then the payload. */

#include <linux/delay.h>
#include <linux/i2c.h>

#include "transport.h"

#define NHD_I2C_COMMANDS	0x00
#define NHD_I2C_DATA		0x40
#define NHD_I2C_MAX_PAYLOAD	512
#define NHD_I2C_DETECT_TRIES	3
/* The start, address, control byte and stop. */
#define NHD_I2C_FRAMING_CLOCKS	20

struct nhd_i2c {
	struct nhd_bus bus;
	u16 flags;
	u8 transfer[1 + NHD_I2C_MAX_PAYLOAD] __aligned(ARCH_DMA_MINALIGN);
};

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
	start = nhd_meter_start(&bus->meter, count);
	sent = __i2c_transfer(client->adapter, &message, 1);
	err = nhd_meter_record(&bus->meter, count, start, sent ? min(sent, 0) : -EIO);
	i2c_unlock_bus(client->adapter, I2C_LOCK_SEGMENT);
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
			dev_info(bus->dev, "no acknowledge, so writing blind; join pins 8 and 9 to detect faults\n");
			return 0;
		}
	}
	return dev_err_probe(bus->dev, -EREMOTEIO,
			     "no acknowledge from address 0x%02x: join the module's pins 8 and 9, and check pin 4 (low is 0x3c, high is 0x3d)\n",
			     client->addr);
}

static const struct nhd_transport nhd_i2c_transport = {
	.write = nhd_i2c_write,
	.detect = nhd_i2c_detect,
};

struct nhd_bus *nhd_bus_attach_i2c(struct i2c_client *client, const struct nhd_bus_spec *spec)
{
	const struct i2c_adapter_quirks *quirks = client->adapter->quirks;
	size_t payload = NHD_I2C_MAX_PAYLOAD;
	struct device *dev = &client->dev;
	struct nhd_i2c *wires;
	struct nhd_line least;
	u32 hz = 0;
	int err;

	err = nhd_bus_check_kind(dev, spec, NHD_BUS_I2C);
	if (err)
		return ERR_PTR(err);
	if (quirks && quirks->max_write_len)
		payload = min_t(size_t, payload, quirks->max_write_len - 1);
	if (!payload || !i2c_check_functionality(client->adapter, I2C_FUNC_I2C))
		return dev_err_ptr_probe(dev, -EOPNOTSUPP, "the adapter has no plain writes\n");
	device_property_read_u32(&client->adapter->dev, "clock-frequency", &hz);
	/* A slower clock is learned, so take an unknown one to be the fastest allowed. */
	hz = hz ?: I2C_MAX_FAST_MODE_FREQ;
	if (hz > I2C_MAX_FAST_MODE_FREQ)
		dev_warn(dev, "the adapter's clock-frequency is %u Hz, above the %s's 400 kHz\n",
			 hz, spec->chip);

	wires = devm_kzalloc(dev, sizeof(*wires), GFP_KERNEL);
	if (!wires)
		return ERR_PTR(-ENOMEM);
	wires->bus.transport = &nhd_i2c_transport;
	least.byte_ns = nhd_clocks_to_ns(9, hz);
	least.message_ns = nhd_clocks_to_ns(NHD_I2C_FRAMING_CLOCKS, hz);
	nhd_meter_init(&wires->bus, least, NHD_MESSAGE_NS);
	err = nhd_bus_init(&wires->bus, dev, spec, NHD_BUS_I2C, payload);
	return err ? ERR_PTR(err) : &wires->bus;
}
