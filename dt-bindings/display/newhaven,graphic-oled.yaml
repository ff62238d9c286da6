# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/newhaven,graphic-oled.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Graphic OLED modules of Newhaven and other makers

maintainers:
  - Nhdoled maintainers <maintainers@users.noreply.nhdoled.example>

description: |
  Passive-matrix OLED modules with a Solomon controller. All take 4-wire SPI and
  the 8-bit 6800 and 8080 buses. The SSD1305, SSD1306, SSD1309 and SSD1327 also
  take I2C. All but the SSD1305 and SSD1325 take 3-wire SPI, which an SPI node
  without dc-gpios selects.

  Other makers' boards have the same prefix, so that no compatible is one that
  another driver claims.

  The font ROM of a UM module is a node of its own, newhaven,multi-font.

properties:
  compatible:
    oneOf:
      - enum:  # SSD1305
          - newhaven,adafruit-2.23
          - newhaven,adafruit-2.3
          - newhaven,adafruit-2.3-2025
          - newhaven,nhd-2.23-12832ucy3
          - newhaven,nhd-2.23-12832umy3
          - newhaven,ssd1305-128x32
          - newhaven,ssd1305-128x64
          - newhaven,waveshare-2.23-hat
      - enum:  # SSD1306
          - newhaven,ssd1306-128x32
          - newhaven,ssd1306-128x64
          - newhaven,ssd1306-64x32
          - newhaven,ssd1306-64x48
      - enum:  # SSD1309
          - newhaven,ssd1309-128x64
      - enum:  # SSD1322
          - newhaven,er-oledm032-1
          - newhaven,nhd-2.7-12864wdy3
          - newhaven,nhd-2.8-25664ucy2
          - newhaven,nhd-3.12-25664ucy2
          - newhaven,nhd-3.12-25664umy3
          - newhaven,nhd-5.5-25664ucg3
          - newhaven,ssd1322-256x64
          - newhaven,zjy-256x64
      - enum:  # SSD1325
          - newhaven,adafruit-2.7
          - newhaven,nhd-2.7-12864ucy3
          - newhaven,nhd-2.7-12864umy3
          - newhaven,ssd1325-128x64
      - enum:  # SSD1327
          - newhaven,ssd1327-128x128
      - enum:  # SSD1351
          - newhaven,adafruit-1.27-rgb
          - newhaven,adafruit-1.5-rgb
          - newhaven,nhd-1.27-12896asc3
          - newhaven,nhd-1.27-12896g
          - newhaven,nhd-1.27-12896ugc3
          - newhaven,nhd-1.5-128128asc3
          - newhaven,nhd-1.5-128128ugc3
          - newhaven,ssd1351-128x128
          - newhaven,ssd1351-128x96
          - newhaven,waveshare-1.27-rgb
          - newhaven,waveshare-1.5-rgb

  data-gpios:
    minItems: 8
    maxItems: 8

  newhaven,fps:
    description: The refresh rate of the display mode.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 120
    default: 60

  newhaven,fbdev-bpp:
    description: The framebuffer device's depth, 16 for RGB565 or 32 for XRGB8888.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [16, 32]
    default: 32

  newhaven,first-column:
    description: The column address of the leftmost pixel, if not the module's.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 64

  newhaven,row-offset:
    description: The controller's display offset, if not the module's.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 127

  newhaven,com-wiring:
    description:
      How the rows are wired, if not as the module's are. 0 is in sequence, and
      1 is odd and even on opposite sides. On a monochrome module, 2 and 3 are
      the same with the sides swapped.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 3

  newhaven,invert:
    description: Show the negative of the picture.
    type: boolean

  newhaven,orbit-step-sec:
    description: Shift the picture by a pixel this often. 0 is never.
    maximum: 86400
    default: 0

  newhaven,dither:
    description: Use an ordered dither for the shades that the panel lacks.
    type: boolean

  newhaven,threshold:
    description: The lowest luminance that lights a monochrome pixel.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 255
    default: 80

  newhaven,tear-free:
    description: Draw into hidden display RAM, then switch to it.
    type: boolean

  newhaven,perceptual-grey:
    description: Space the grey levels evenly to the eye.
    type: boolean

  newhaven,grey-table:
    description: The pulse width, in display clocks, of each level from 1 up.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 15
    maxItems: 63
    items:
      maximum: 180

  newhaven,rgb666:
    description: Send 18 bits a pixel rather than 16.
    type: boolean

  newhaven,colour-balance:
    description: The drive of red, green and blue.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 3
    maxItems: 3
    items:
      maximum: 255

required:
  - compatible

allOf:
  - $ref: newhaven,oled-common.yaml#

  - not:
      required:
        - newhaven,perceptual-grey
        - newhaven,grey-table

  - if:
      properties:
        compatible:
          contains:
            enum:  # monochrome
              - newhaven,adafruit-2.23
              - newhaven,adafruit-2.3
              - newhaven,adafruit-2.3-2025
              - newhaven,nhd-2.23-12832ucy3
              - newhaven,nhd-2.23-12832umy3
              - newhaven,ssd1305-128x32
              - newhaven,ssd1305-128x64
              - newhaven,ssd1306-128x32
              - newhaven,ssd1306-128x64
              - newhaven,ssd1306-64x32
              - newhaven,ssd1306-64x48
              - newhaven,ssd1309-128x64
              - newhaven,waveshare-2.23-hat
    then:
      properties:
        newhaven,perceptual-grey: false
        newhaven,grey-table: false
    else:
      properties:
        newhaven,threshold: false
        newhaven,com-wiring:
          maximum: 1

  - if:
      properties:
        compatible:
          contains:
            enum:  # SSD1305
              - newhaven,adafruit-2.23
              - newhaven,adafruit-2.3
              - newhaven,adafruit-2.3-2025
              - newhaven,nhd-2.23-12832ucy3
              - newhaven,nhd-2.23-12832umy3
              - newhaven,ssd1305-128x32
              - newhaven,ssd1305-128x64
              - newhaven,waveshare-2.23-hat
    then:
      dependencies:
        spi-max-frequency: [dc-gpios]

  - if:
      not:
        properties:
          compatible:
            contains:
              enum:  # room for a second picture
                - newhaven,adafruit-2.23
                - newhaven,adafruit-2.3
                - newhaven,adafruit-2.3-2025
                - newhaven,er-oledm032-1
                - newhaven,nhd-2.23-12832ucy3
                - newhaven,nhd-2.23-12832umy3
                - newhaven,nhd-2.7-12864wdy3
                - newhaven,nhd-2.8-25664ucy2
                - newhaven,nhd-3.12-25664ucy2
                - newhaven,nhd-3.12-25664umy3
                - newhaven,nhd-5.5-25664ucg3
                - newhaven,ssd1305-128x32
                - newhaven,ssd1306-128x32
                - newhaven,ssd1306-64x32
                - newhaven,ssd1322-256x64
                - newhaven,waveshare-2.23-hat
                - newhaven,zjy-256x64
    then:
      properties:
        newhaven,tear-free: false

  - if:
      properties:
        compatible:
          contains:
            enum:  # SSD1325
              - newhaven,adafruit-2.7
              - newhaven,nhd-2.7-12864ucy3
              - newhaven,nhd-2.7-12864umy3
              - newhaven,ssd1325-128x64
    then:
      properties:
        default-brightness:
          maximum: 127
      required:
        - dc-gpios

  - if:
      properties:
        compatible:
          contains:
            enum:  # colour
              - newhaven,adafruit-1.27-rgb
              - newhaven,adafruit-1.5-rgb
              - newhaven,nhd-1.27-12896asc3
              - newhaven,nhd-1.27-12896g
              - newhaven,nhd-1.27-12896ugc3
              - newhaven,nhd-1.5-128128asc3
              - newhaven,nhd-1.5-128128ugc3
              - newhaven,ssd1351-128x128
              - newhaven,ssd1351-128x96
              - newhaven,waveshare-1.27-rgb
              - newhaven,waveshare-1.5-rgb
    then:
      properties:
        default-brightness:
          maximum: 16
        newhaven,dither: false
        newhaven,grey-table:
          $ref: /schemas/types.yaml#/definitions/uint32-array
          minItems: 63
          maxItems: 63
    else:
      properties:
        newhaven,rgb666: false
        newhaven,colour-balance: false
        newhaven,grey-table:
          $ref: /schemas/types.yaml#/definitions/uint32-array
          minItems: 15
          maxItems: 15

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        display@0 {
            compatible = "newhaven,nhd-3.12-25664umy3";
            reg = <0>;
            spi-max-frequency = <10000000>;
            dc-gpios = <&gpio 24 GPIO_ACTIVE_HIGH>;
            reset-gpios = <&gpio 25 GPIO_ACTIVE_LOW>;
            rotation = <180>;
            newhaven,off-after-sec = <600>;
        };
    };

  - |
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        display@3c {
            compatible = "newhaven,nhd-2.23-12832umy3";
            reg = <0x3c>;
            vdd-supply = <&vcc_3v3>;
            newhaven,dither;
        };
    };

  - |
    #include <dt-bindings/gpio/gpio.h>

    display {
        compatible = "newhaven,nhd-1.27-12896ugc3";
        data-gpios = <&gpio 5 GPIO_ACTIVE_HIGH>, <&gpio 6 GPIO_ACTIVE_HIGH>,
                     <&gpio 12 GPIO_ACTIVE_HIGH>, <&gpio 13 GPIO_ACTIVE_HIGH>,
                     <&gpio 16 GPIO_ACTIVE_HIGH>, <&gpio 19 GPIO_ACTIVE_HIGH>,
                     <&gpio 20 GPIO_ACTIVE_HIGH>, <&gpio 21 GPIO_ACTIVE_HIGH>;
        dc-gpios = <&gpio 24 GPIO_ACTIVE_HIGH>;
        wr-gpios = <&gpio 22 GPIO_ACTIVE_LOW>;
        newhaven,rgb666;
    };
