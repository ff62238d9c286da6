# SPDX-License-Identifier: GPL-2.0-only
"""nhd-oled image, on SVG files."""

import base64
import gzip
import select
import socket

import pytest
from PIL import Image

import command
from command import run
from pictures import assert_close, blocks, encoded, in_colour, refusal

HALVES = '<rect width="1.5" height="2" fill="red"/><rect x="1.5" width="1.5" height="2" ' \
         'fill="lime" opacity="0.5"/>'


def svg(body, size='viewBox="0 0 3 2"', prologue=""):
    return (f'{prologue}<svg xmlns="http://www.w3.org/2000/svg" {size} '
            'xmlns:xlink="http://www.w3.org/1999/xlink" '
            f'xmlns:xi="http://www.w3.org/2001/XInclude">{body}</svg>').encode()


@pytest.mark.parametrize("data, scale, box", [
    (svg(HALVES), "fit", (24, 0, 72, 32)),
    (svg(HALVES, 'width="3" height="2"'), "stretch", (0, 0, 96, 32)),
    (svg(HALVES, 'width="3mm" height="2mm" viewBox="0 0 3 2"'), "fill", (0, 0, 96, 32)),
    (svg(HALVES, 'width="12" height="8" viewBox="0 0 3 2"'), "none", (42, 12, 54, 20)),
    (gzip.compress(svg(HALVES)), "fit", (24, 0, 72, 32)),
    (svg(HALVES).decode().encode("utf-16"), "fit", (24, 0, 72, 32)),
], ids=["viewBox", "size", "millimetres", "own size", "gzipped", "UTF-16"])
def test_it_is_drawn_sharply_at_the_size_that_it_gets(data, scale, box):
    expected = Image.new("RGB", (96, 32))
    expected.paste("red", box)
    expected.paste("#008000", (48, *box[1:]))
    assert_close(in_colour(data, "--scale", scale, size="96x32"), expected)


def test_an_embedded_picture_is_drawn():
    address = "data:image/png;base64," + base64.b64encode(encoded(blocks(), "PNG")).decode()
    assert_close(in_colour(svg(f'<image width="3" height="2" xlink:href="{address}"/>')), blocks())


@pytest.mark.parametrize("reference", [
    '<image width="3" height="2" xlink:href="{}/red.svg"/>', '<use xlink:href="{}/red.svg#a"/>',
    '<style>@import url("{}/red.css");</style>', '<xi:include href="{}/red.svg"/>', "&outside;",
])
def test_it_reads_no_other_file_and_not_the_network(tmp_path, monkeypatch, reference):
    (tmp_path / "red.svg").write_bytes(svg('<rect id="a" width="3" height="2" fill="red"/>'))
    (tmp_path / "red.css").write_text("rect { fill: red }")
    monkeypatch.chdir(tmp_path)
    with socket.create_server(("127.0.0.1", 0)) as server, command.opened_in(tmp_path) as opened:
        for place in (".", tmp_path.as_uri(), "http://%s:%d" % server.getsockname()):
            prologue = f'<!DOCTYPE svg [<!ENTITY outside SYSTEM "{place}/red.svg">]>'
            (tmp_path / "own.svg").write_bytes(svg(
                '<rect width="1" height="1"/>' + reference.format(place),
                prologue=prologue * reference.startswith("&")))
            result = run("image", "-o-", "own.svg", status=(0, command.BAD_INPUT))
            assert not result.stdout or not command.pixels(result.stdout).any()
        assert not select.select([server], [], [], 0)[0]
    assert opened == {"own.svg"}


@pytest.mark.parametrize("data, message", [
    (svg(HALVES)[:-9], "XML parse error"), (svg("", 'width="0" height="0"'), "it has no size"),
    (svg(HALVES, 'width="1e9" height="1e9"'), "a million pixels a side"),
    (svg('<filter id="a"><feTurbulence baseFrequency="1" numOctaves="9"/></filter>'
         + '<rect width="3" height="2" filter="url(#a)"/>' * 20000), "too complex: the limit is"),
    (svg(" " * (8 << 20)), "the limit is 8 MiB"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_refusals(data, message):
    assert message in refusal(data)


@pytest.mark.parametrize("data, warns", [
    (svg('<rect width="1" height="1"><set attributeName="x" to="2" begin="1s"/></rect>'), True),
    (svg("<style>@keyframes spin { to { opacity: 0 } }</style>"), True),
    (svg('<g><animateTransform attributeName="transform"/></g>').decode().encode("utf-16"), True),
    (svg('<!-- <animate/> --><g id="animate"><settings/></g>'), False)])
def test_an_animation_gets_a_warning(data, warns):
    assert ("is animated" in run("image", "-o-", "-", stdin=data).stderr) == warns
