# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/misc/newhaven,multi-font.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Newhaven Multi-Font ROM

maintainers:
  - Nhdoled maintainers <maintainers@users.noreply.nhdoled.example>

description:
  The font ROM on Newhaven's UM OLED modules. It has SPI pins of its own, so it
  can be used whichever bus the panel is on. It takes SPI modes 0 and 3.

properties:
  compatible:
    const: newhaven,multi-font

  reg:
    maxItems: 1

  spi-max-frequency:
    maximum: 30000000

  spi-cpha: true
  spi-cpol: true

  vdd-supply:
    description: The module's supply.

required:
  - compatible
  - reg

dependencies:
  spi-cpha: [spi-cpol]
  spi-cpol: [spi-cpha]

additionalProperties: false

examples:
  - |
    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        font-rom@1 {
            compatible = "newhaven,multi-font";
            reg = <1>;
            spi-max-frequency = <10000000>;
        };
    };
