# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/auxdisplay/newhaven,nhd-0420cw-ar3.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Character OLED modules of Newhaven and other makers

maintainers:
  - Nhdoled maintainers <maintainers@users.noreply.nhdoled.example>

description:
  A character display with a US2066 or SSD1311 controller. It takes SPI (mode 0
  or 3, up to 1 MHz), I2C, and the 6800 and 8080 buses with 8 or 4 data lines.
  Only the parallel buses use a D/C line.

properties:
  compatible:
    enum:  # US2066
      - newhaven,ea-oledm204
      - newhaven,nhd-0216aw-ib3
      - newhaven,nhd-0216aw-sb3
      - newhaven,nhd-0216cw-ar3
      - newhaven,nhd-0216mw-ab3
      - newhaven,nhd-0220cw-ar3
      - newhaven,nhd-0420cw-ar3
      - newhaven,so1602a
      - newhaven,us2066-16x2
      - newhaven,us2066-20x2
      - newhaven,us2066-20x4
      - newhaven,widehk-16x2
      - newhaven,widehk-20x4

  data-gpios:
    oneOf:
      - minItems: 4
        maxItems: 4
      - minItems: 8
        maxItems: 8

  rotation:
    enum: [0, 180]

  newhaven,character-rom:
    description: Which of the controller's three character sets to use.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [A, B, C]

  newhaven,seg-pins:
    description: The value of the controller's register DA, if not the module's.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0x00, 0x10, 0x20, 0x30]

  newhaven,gpio-vsl:
    description: The value of the controller's register DC, if not the module's.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0x00, 0x01, 0x02, 0x03, 0x80, 0x81, 0x82, 0x83]

  newhaven,5v-io:
    description:
      The module runs from 5 V, with its REGVDD pin high, and so needs its
      internal regulator on.
    type: boolean

required:
  - compatible

dependencies:
  dc-gpios: [data-gpios]

allOf:
  - $ref: /schemas/display/newhaven,oled-common.yaml#

  - if:
      properties:
        compatible:
          contains:
            enum:  # two rows
              - newhaven,nhd-0216aw-ib3
              - newhaven,nhd-0216aw-sb3
              - newhaven,nhd-0216cw-ar3
              - newhaven,nhd-0216mw-ab3
              - newhaven,nhd-0220cw-ar3
              - newhaven,so1602a
              - newhaven,us2066-16x2
              - newhaven,us2066-20x2
              - newhaven,widehk-16x2
    then:
      properties:
        rotation:
          const: 0

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        display@3c {
            compatible = "newhaven,nhd-0420cw-ar3";
            reg = <0x3c>;
            reset-gpios = <&gpio 25 GPIO_ACTIVE_LOW>;
            newhaven,character-rom = "B";
        };
    };

  - |
    #include <dt-bindings/gpio/gpio.h>

    display {
        compatible = "newhaven,nhd-0420cw-ar3";
        data-gpios = <&gpio 16 GPIO_ACTIVE_HIGH>, <&gpio 19 GPIO_ACTIVE_HIGH>,
                     <&gpio 20 GPIO_ACTIVE_HIGH>, <&gpio 21 GPIO_ACTIVE_HIGH>;
        dc-gpios = <&gpio 24 GPIO_ACTIVE_HIGH>;
        enable-gpios = <&gpio 23 GPIO_ACTIVE_HIGH>;
    };
