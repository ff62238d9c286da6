# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/newhaven,oled-common.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Wiring and care of Newhaven OLED modules

maintainers:
  - Nhdoled maintainers <maintainers@users.noreply.nhdoled.example>

description:
  The node's parent picks the bus. Under an SPI or I2C controller it has a reg.
  A module on parallel GPIO lines has data-gpios instead, and is a platform
  device. Jumpers on the module must select the same bus.

select: false

properties:
  reg:
    description: The SPI chip select, or the I2C address (0x3c or 0x3d).
    maxItems: 1

  # These have their types here, so that the schemas need no kernel tree.
  spi-max-frequency:
    $ref: /schemas/types.yaml#/definitions/uint32
  spi-cpha:
    type: boolean
  spi-cpol:
    type: boolean
  spi-cs-high:
    type: boolean
  spi-cs-setup-delay-ns: true
  spi-cs-hold-delay-ns: true
  spi-cs-inactive-delay-ns: true

  vdd-supply:
    description: The module's only supply.

  reset-gpios:
    description: The /RES pin, flagged active-low.
    maxItems: 1

  dc-gpios:
    description: The D/C pin, flagged active-high.
    maxItems: 1

  data-gpios:
    description: DB0 to DB7, or DB4 to DB7 on a 4-bit bus.
    minItems: 4
    maxItems: 8

  cs-gpios:
    description:
      The /CS pin of a parallel bus, flagged active-low. Left out if tied low.
    maxItems: 1

  wr-gpios:
    description: The /WR pin, flagged active-low. It selects the 8080 bus.
    maxItems: 1

  rd-gpios:
    description:
      The /RD pin of the 8080 bus, flagged active-low. Left out if tied high.
    maxItems: 1

  enable-gpios:
    description: The E pin, flagged active-high. It selects the 6800 bus.
    maxItems: 1

  rw-gpios:
    description:
      The R/W pin of the 6800 bus, flagged active-high. Left out if tied low.
    maxItems: 1

  rotation:
    description: How far the module is mounted counter-clockwise from upright.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 90, 180, 270]
    default: 0

  newhaven,mirror-x:
    description: The glass is wired so that it mirrors a picture left to right.
    type: boolean

  newhaven,mirror-y:
    description: The glass is wired so that it mirrors a picture top to bottom.
    type: boolean

  default-brightness:
    description: The brightness at start-up. 0 is off.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255

  newhaven,dim-after-sec:
    description: Dim when the picture has been still this long. 0 is never.
    maximum: 86400
    default: 0

  newhaven,off-after-sec:
    description: Go dark when the picture has been still this long. 0 is never.
    maximum: 86400
    default: 0

  newhaven,refresh-interval-sec:
    description:
      Send the set-up and the picture again this often, for a module that may
      lose power or be replugged. 0 is never.
    maximum: 86400
    default: 0

  newhaven,keep-picture:
    description: Leave the last picture lit at power-off and reboot.
    type: boolean

dependencies:
  cs-gpios: [data-gpios]
  wr-gpios: [data-gpios]
  enable-gpios: [data-gpios]
  rd-gpios: [wr-gpios]
  rw-gpios: [enable-gpios]

if:
  required:
    - data-gpios
then:
  properties:
    reg: false
    spi-max-frequency: false
  required:
    - dc-gpios
  oneOf:
    - required:
        - wr-gpios
    - required:
        - enable-gpios
else:
  required:
    - reg

additionalProperties: true
