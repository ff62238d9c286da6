# SPDX-License-Identifier: GPL-2.0-only
"""The nhd-oled command in the guest, judged by the glass once the command has gone."""

import io
import json

import numpy as np
import pytest
from PIL import Image

import command
from command import draw, glyphs, page
from nhdsim import parts
from nhdsim.board import Board
from nhdsim.standins.standin_rom import source_path
from nhdsim.views import character
from nhdsim.wiring import usual
from reference import assert_shows, levels


def in_white(part, ink):
    return levels(part, np.repeat(ink[..., None], 3, axis=2) * 255)


def test_text_from_the_rom_and_the_list(board):
    panel = board.attach(usual(parts.WIDE))
    board.attach(usual(parts.FONT_ROM))
    listed = json.loads(board.run("printf 'Ωж中\\r\\nอ한あ' | nhd-oled text --monospace\n"
                                  "nhd-oled list --json; sleep 1"))
    assert_shows(panel.look(), in_white(parts.WIDE, page((0, 0, glyphs("Ωж中")),
                                                         (0, 16, glyphs("อ한あ")))))
    assert [listed["panels"][0][key] for key in ("part", "bus", "card", "framebuffer")] == [
        parts.WIDE.name, "spi", panel.card, panel.fb]
    assert listed["font_roms"][0]["font"] == "/dev/multifont0"


def test_each_of_several_panels_shows_what_the_preview_does(board):
    turned = board.attach(usual(parts.MONO, "i2c"), "rotation = <90>;")
    colour = board.attach(usual(parts.COLOUR, "8080", reset=17))
    photo = io.BytesIO()
    Image.merge("RGB", [Image.radial_gradient("L"), Image.linear_gradient("L"),
                        Image.linear_gradient("L").rotate(90)]).save(photo, "PNG")

    board.run(f"""nhd-oled text --panel {turned.device} --colour blue 'No ROM here'
        nhd-oled image --panel {parts.COLOUR} {board.share(photo.getvalue())}
        nhd-oled brightness --panel {colour.fb} 25%; sleep 1""")
    preview = draw("text", f"--part={parts.MONO}", "--size=32x128", "-cblue", "No ROM here")
    assert preview.any()
    assert_shows(turned.look(), levels(parts.MONO, preview, rotation=90))
    assert_shows(colour.look(), levels(parts.COLOUR, draw("image", f"--part={parts.COLOUR}", "-",
                                                          stdin=photo.getvalue())))
    master_current = 0xC7
    assert colour.inspect(master_current) == bytes([16 // 4 - 1])


def test_an_animation_keeps_time_and_a_marquee_stops_tidily(board):
    panel = board.attach(usual(parts.MONO))
    first, *rest = (Image.new("L", (128, 32), shade) for shade in (255, 0, 255))
    rest[-1].paste(0, (0, 0, 64, 32))
    gif = io.BytesIO()
    first.save(gif, "GIF", save_all=True, append_images=rest, duration=[500, 1000, 200], loop=1)

    board.film_step_ns = 10_000_000
    board.run(f"nhd-oled image {board.share(gif.getvalue())}; sleep 1")
    panel.look()
    film = [seen for seen in panel.film if seen.lit]
    film = film[next(at for at, seen in enumerate(film) if seen.levels.all()):]
    assert [seen.levels.mean() for seen in film] == [1, 0, 0.5] * 2
    assert np.diff([seen.time_ns / 1e9 for seen in film])[1:] == pytest.approx(
        [1, 0.2, 0.5, 1], abs=0.05)

    panel.film.clear()
    board.run("""nhd-oled text --marquee --speed 10 Moving along the panel &
        until grep -qs poll /proc/$!/wchan; do sleep 0.05; done
        sleep 1; kill $! $!; wait $!; sleep 1""")
    assert_shows(panel.look(), levels(parts.MONO, draw("text", "--size=128x32",
                                                       "Moving along the")))
    assert len(panel.film) >= 10


def test_a_panel_that_a_drm_client_holds_is_refused_and_a_blanked_one_wakes(board):
    panel = board.attach(usual(parts.MONO))
    status, output = board.attempt(f"nhd-oled pattern 3<>{panel.card}")
    assert status == 1 and "has taken" in output
    board.run(f"echo 4 >/sys/class/graphics/{panel.fb[5:]}/blank; nhd-oled pattern; sleep 1")
    assert_shows(panel.look(), levels(parts.MONO, draw("pattern", f"--part={parts.MONO}")))


def test_the_character_display(board):
    panel = board.attach(usual(parts.CHARACTER, "i2c"))
    output = board.run("""printf 'old\\033[Lu\\033[LH1;\\033[LR\\033[LS' >/dev/charoled0
        printf 'Grüße from a very long line\\n\\033[Ld\\b 中' | nhd-oled text""")
    assert character.read(panel.look()) == ["Grüße from a very", "long line", "d? ?", ""]
    assert "no glyph for U+0008" in output and "no glyph for U+4E2D" in output


def test_following_on_both_kinds_of_display(board):
    graphic, text = board.attach(usual(parts.MONO)), board.attach(usual(parts.CHARACTER, "i2c",
                                                                        reset=17))
    board.run(f"""mkfifo /tmp/graphic /tmp/text
        nhd-oled text --follow -p {graphic.device} <>/tmp/graphic >/dev/null 2>&1 &
        first=$!
        nhd-oled text --follow -p {text.device} <>/tmp/text >/dev/null 2>&1 &
        echo $first $! >/tmp/followers""")
    for data, rows in [("one\\n", ["one"]),
                       ("2\\n3\\n\\033[31m4\\nCaf\\351\\n", ["2", "3", "4", "Café"])]:
        board.run(f"printf '{data}' | tee /tmp/graphic >/tmp/text; sleep 3")
        assert character.read(text.look()) == (rows + [""] * 3)[:4]
        assert_shows(graphic.look(), levels(parts.MONO, draw("text", "--size=128x32",
                                                             "\n".join(rows[-2:]))))
    board.run("kill $(cat /tmp/followers); rm /tmp/graphic /tmp/text; sleep 1")


@pytest.mark.parametrize("part", [parts.WIDE, parts.COLOUR], ids=str)
@pytest.mark.parametrize("bits", [16, 32])
def test_smooth_coloured_text_at_either_depth(board, part, bits):
    panel = board.attach(usual(part), f"newhaven,fbdev-bpp = <{bits}>;")
    font, text = source_path("10x20"), "\x1b[31mred \x1b[42;97m green \x1b[m smooth"
    assert board.run(f"""nhd-oled text -s15 -f {board.share(font.read_bytes())} '{text}'
        cat /sys/class/graphics/{panel.fb[5:]}/bits_per_pixel; sleep 1""") == f"{bits}\n"
    preview = draw("text", f"--part={part}", "-s15", "-f", font, text)
    assert_shows(panel.look(), levels(part, preview))


def attach_spidev(board, unit):
    board.apply_overlay(
        "/dts-v1/; /plugin/; &spi0 { #address-cells = <1>; #size-cells = <0>;"
        f'spidev@{unit} {{ compatible = "rohm,dh2228fv"; reg = <{unit}>; }}; }};')


@pytest.mark.parametrize("wires, options", [
    (usual(parts.MONO, reset=None), "--reset none"),
    (usual(parts.GREY, dc=5, reset=6), "--dc 5 --reset 6"),
    (usual(parts.WIDE, "3wire"), "--dc none"), (usual(parts.COLOUR), ""),
    (usual(parts.CHARACTER), ""),
], ids=lambda value: str(getattr(value, "part", "")))
def test_pattern_through_spidev(board, wires, options):
    attach_spidev(board, 0)
    panel = board.wire(wires)
    board.run(f"nhd-oled pattern --spidev /dev/spidev0.0 --part {wires.part} {options}; sleep 1")
    if wires.part == parts.CHARACTER:
        assert character.read(panel.look()) == [
            "1##################2", "#VWXYZABCDEFGHIJKLM#", "#PQRSTUVWXYZABCDEFG#",
            "4##################3"]
    else:
        assert_shows(panel.look(), levels(wires.part, draw("pattern", f"--part={wires.part}")))


def test_the_rom_through_spidev(board):
    attach_spidev(board, 1)
    rom = board.wire(usual(parts.FONT_ROM))
    status, output = board.attempt("nhd-oled font verify --spidev /dev/spidev0.1")
    assert status == command.NO_DEVICE and "MF_SO to MISO" in output

    board.control("set spi0 rom_selects 2")
    before = rom.look().counters
    board.run("nhd-oled font dump --spidev /dev/spidev0.1 --spi-speed 30000000 -o /work/dump")
    assert (board.work / "dump").read_bytes() == command.rom().read_bytes()
    assert (1 << 20) / (rom.look().counters - before).bytes >= 0.98


def test_doctor_reads_the_real_kernel(board):
    working = board.attach(usual(parts.MONO, "i2c"))
    board.attach(usual(parts.GREY))
    board.load_rom(bytes(1 << 20))
    board.attach(usual(parts.FONT_ROM))
    board.control(working.fail(count=1000))

    status, report = board.attempt("nhd-oled pattern; sleep 1; nhd-oled doctor")
    board.control(working.fail(count=0))
    board.run("sleep 5")
    board.take_complaints("")
    findings = {part.split()[0]: part for part in report.replace("\n  ", " ").splitlines()}
    assert status == command.PROBLEM_FOUND
    assert "its bus is failing" in findings[working.device]
    assert "probe failed" in findings["spi0.0"] and "error -16" in findings["spi0.0"]
    assert "answers all 00" in findings["spi0.1"]


def test_the_console_and_an_exported_font():
    """On Debian's own kernel, where fbcon takes the first panel as it would on a headless Pi."""
    with Board(parts.MONO.name, f"{parts.MONO.name}-i2c,no_reset", kernel="6.12", console=True,
               virtual_time=True) as board:
        home, other = sorted(board.panels, key=lambda panel: panel.fb)
        picture = levels(parts.MONO, draw("pattern", f"--part={parts.MONO}"))
        assert "has been taken off it" in board.run(f"nhd-oled pattern -p {home.fb}")
        for _ in range(4):
            board.run("echo login: >/dev/tty1; sleep 0.15")
            assert_shows(home.look(), picture)

        text = "21 columns: äöü Жя ok"
        small = levels(parts.MONO, draw("text", "--rom", command.rom(), "--size=128x32", "-s8",
                                        f"{text}\nNext"))
        assert board.run(f"""nhd-oled console on -p {home.fb}
            nhd-oled console on -p {other.fb} --font 5x7 --range 20-ff,410-44f
            printf '\\033[H\\033[J\\033[?25l{text}Next' >/dev/tty1
            stty size </dev/tty1; sleep 1""") == "4 21\n"
        assert_shows(other.look(), small)

        board.run(f"nhd-oled console off -p {other.fb}; printf '\\033[?25l' >/dev/tty1; sleep 1")
        assert not other.look().levels.any()
        assert_shows(home.look(), small)

        assert not board.run(f"nhd-oled console off -p {home.fb}; echo hidden >/dev/tty1; sleep 1")
        assert not home.look().levels.any()
        board.run(f"nhd-oled console on -p {home.fb}; echo back >/dev/tty1; sleep 1")
        assert home.look().levels.any()
