# SPDX-License-Identifier: GPL-2.0-only
"""What release 0.1.0 sends on 4-wire SPI: mean clocks and messages a frame.

Measured by that release's own benchmark, with today's scenes copied into it. Its prices are built
in, so it sends the same on any bus. A scene that changes must be measured again.
"""

SEED = 1
TRAFFIC: dict[str, dict[str, tuple[float, float]]] = {
    "ssd1305": {
        "still": (0, 0.00), "clock": (283, 1.30), "corners": (208, 3.00), "meter": (1252, 19.17),
        "ticker": (1981, 1.90), "log": (780, 3.07), "noise": (4096, 1.00), "life": (2266, 18.00),
        "stars": (655, 14.43), "balls": (1867, 9.20), "sprites": (1430, 6.07), "cube": (576, 2.27),
        "cartoon": (704, 3.47), "crawl": (754, 3.07),
    },
    "ssd1325": {
        "still": (0, 0.00), "clock": (777, 2.30), "corners": (392, 4.00), "meter": (2065, 30.73),
        "ticker": (3327, 5.40), "log": (2655, 4.93), "noise": (32776, 2.00), "life": (6075, 74.57),
        "stars": (2125, 47.20), "balls": (5953, 41.87), "sprites": (5208, 30.17),
        "cube": (3562, 30.53), "cartoon": (5736, 11.87), "crawl": (428, 2.73),
    },
    "ssd1322": {
        "still": (0, 0.00), "clock": (771, 1.90), "corners": (504, 7.03), "meter": (4815, 80.43),
        "ticker": (7118, 1.57), "log": (5517, 8.27), "noise": (65536, 1.03),
        "life": (28201, 144.13), "stars": (16305, 199.73), "balls": (10076, 41.27),
        "sprites": (15591, 22.47), "cube": (6279, 10.60), "cartoon": (6606, 17.87),
        "crawl": (865, 6.47),
    },
    "ssd1351": {
        "still": (0, 0.00), "clock": (2490, 4.33), "corners": (1171, 7.33), "meter": (9086, 88.70),
        "ticker": (12176, 21.13), "log": (9378, 13.13), "noise": (196608, 2.03),
        "life": (30054, 387.60), "stars": (8380, 309.13), "balls": (20683, 188.20),
        "sprites": (22358, 140.47), "cube": (18124, 200.27), "cartoon": (44888, 74.67),
        "crawl": (1718, 7.27),
    },
}
