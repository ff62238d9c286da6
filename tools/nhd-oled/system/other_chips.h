/* SPDX-License-Identifier: GPL-2.0-only */
/* Controllers that owners ask for and that we do not drive. scripts/catalogue reads this too. */
#ifndef SYSTEM_OTHER_CHIPS_H
#define SYSTEM_OTHER_CHIPS_H

static const struct other_chip {
	/* Apart by spaces. A name that contains one of them is for this chip. */
	const char *marks;
	const char *chip;
	const char *advice;
} other_chips[] = {
	{ "ssd1331 0.95-9664", "an SSD1331",
	  "The kernel's ssd130x driver and luma.oled both do" },
	{ "ssd1333 1.91-176176", "an SSD1333",
	  "We know of no Linux driver; Newhaven's example code does" },
	{ "1.69-160128", "an SSD1333 or SSD1353",
	  "We know of no Linux driver; Newhaven's example code does" },
	{ "ssd1353 1.8-160128", "an SSD1353",
	  "We know of no Linux driver; Newhaven's example code does" },
	{ "ws0010 0216kzw 0216szw 0220dzw 0420dzw", "a WS0010, or its like, at 5 V",
	  "LCDproc's hd44780 driver and luma.oled both do" },
	{ "hd44780", "an HD44780",
	  "The kernel's hd44780 driver does, with the overlay hd44780-lcd" },
	{ "sh1106", "an SH1106", "The kernel's ssd130x driver and luma.oled both do" },
	{ "sh1107", "an SH1107", "luma.oled does" },
	{ "ssd1307", "an SSD1307", "The kernel's ssd130x driver does" },
	{ "ssd1315", "an SSD1315", "luma.oled does, and most such boards also work as an SSD1306" },
	{ "ssd1362", "an SSD1362", "luma.oled does" },
	{ "ssd1363", "an SSD1363", "luma.oled does" },
};

#endif
