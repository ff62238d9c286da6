// SPDX-License-Identifier: GPL-2.0-only
/*
 * An I2C adapter that records writes. Nothing on it can be read.
 *
 * It is as strict as i2c-bcm2835 and i2c-designware together. The Raspberry Pi kernel's
 * i2c-bcm2835 claims I2C_M_IGNORE_NAK, but only hides the error, and only if the flag is on a
 * message before the last. The hardware stops at the missing acknowledge either way.
 */

#include <linux/property.h>

#include "board.h"

struct sim_port sim_i2c_ports[SIM_PORTS];

static int sim_i2c_unanswered(struct sim_port *port, const struct i2c_msg *messages, int count)
{
	static unsigned int unanswered;

	for (int i = 0; i < count - 1 && !port->no_mangling; i++)
		if (messages[i].flags & I2C_M_IGNORE_NAK)
			return count;
	/* That driver says -EIO if its interrupt came too late to fill the FIFO. */
	return unanswered++ % 2 ? -EREMOTEIO : -EIO;
}

static int sim_i2c_transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	struct sim_port *port = &sim_i2c_ports[adapter->nr];
	u32 hz = I2C_MAX_STANDARD_MODE_FREQ, longest = U32_MAX;

	/* No driver is told of the hidden ones. */
	device_property_read_u32(adapter->dev.parent, "hidden-longest", &longest);
	device_property_read_u32(adapter->dev.parent, "clock-frequency", &hz);
	device_property_read_u32(adapter->dev.parent, "hidden-frequency", &hz);
	for (struct i2c_msg *message = messages; message < messages + count; message++) {
		bool ignore_nak = port->mangling && message->flags & I2C_M_IGNORE_NAK;
		struct sim_event event = {
			.type = SIM_I2C, .port = adapter->nr, .unit = message->addr,
			.flags = SIM_FIRST | SIM_LAST, .length = message->len,
			.serial = { .hz = hz, .word_bits = 8 },
		};

		if (!message->len || message->addr != messages->addr) {
			sim_record_text(SIM_REFUSAL, "an I2C message is empty or changes address");
			return -EINVAL;
		}
		if (message->len > longest)
			return -EINVAL;
		if (message->flags & I2C_M_RD)
			return -EREMOTEIO;
		if (port->silent && !ignore_nak)
			return sim_i2c_unanswered(port, messages, count);
		if (sim_transfer(port, &event, message->buf))
			return -EREMOTEIO;
	}
	return count;
}

static u32 sim_i2c_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL |
	       (sim_i2c_ports[adapter->nr].no_mangling ? 0 : I2C_FUNC_PROTOCOL_MANGLING);
}

static const struct i2c_algorithm sim_i2c_algorithm = {
	.xfer = sim_i2c_transfer,
	.functionality = sim_i2c_functionality,
};

static int sim_i2c_probe(struct platform_device *pdev)
{
	struct i2c_adapter *adapter = devm_kzalloc(&pdev->dev, sizeof(*adapter), GFP_KERNEL);
	const char *name = dev_name(&pdev->dev);
	u8 number;
	int err;

	if (!adapter)
		return -ENOMEM;
	err = sim_port_number(&pdev->dev, &number);
	if (err)
		return err;
	device_property_read_string(&pdev->dev, "label", &name);
	strscpy(adapter->name, name);
	adapter->algo = &sim_i2c_algorithm;
	adapter->quirks = &sim_i2c_ports[number].quirks;
	adapter->timeout = (int)msecs_to_jiffies(sim_i2c_ports[number].timeout_ms);
	sim_i2c_ports[number].i2c = adapter;
	platform_set_drvdata(pdev, adapter);
	adapter->dev.parent = &pdev->dev;
	adapter->dev.of_node = pdev->dev.of_node;
	/* Its number comes from the tree's alias. */
	return devm_i2c_add_adapter(&pdev->dev, adapter);
}

static void sim_i2c_remove(struct platform_device *pdev)
{
	struct i2c_adapter *adapter = platform_get_drvdata(pdev);

	sim_i2c_ports[adapter->nr].i2c = NULL;
}

static const struct of_device_id sim_i2c_ids[] = { { .compatible = "nhd-sim,i2c" }, { } };

struct platform_driver sim_i2c_driver = {
	.driver = { .name = "nhd-sim-i2c", .of_match_table = sim_i2c_ids },
	.probe = sim_i2c_probe,
	.remove = sim_i2c_remove,
};
