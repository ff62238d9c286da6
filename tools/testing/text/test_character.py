# SPDX-License-Identifier: GPL-2.0-only
"""/dev/charoledN on a real kernel, judged by the glass."""

import numpy as np
import pytest

from charoled import L, art, attach, define, node, read, write
from nhdsim import parts, wiring
from nhdsim.views import character

BLANK = [""] * 4
BELL = art("..#.. .###. .###. .###. ##### ..... ..#..")
SCENE = f"{define(2, BELL)}Hello, {{world}} ~\\ \2\n21.5°C Ünïcödé ЖУК\n{'wide ' * 5}\n{L}x9;ÿ{L}C"
SCENE_ROWS = ["Hello, {world} ~\\ 🔔", character.lookalike("21.5°C Ünïcödé ЖУК"),
              "wide wide wide wide", "         ÿ_"]


@pytest.mark.parametrize("bus", parts.CHARACTER.buses)
def test_the_same_glass_on_every_bus(board, bus):
    panel = attach(board, bus)
    assert panel.look().lit and read(panel.look()) == BLANK
    seen = write(panel, SCENE)
    assert read(seen, {BELL: "🔔", bytes([0] * 7 + [31]): "_"}) == SCENE_ROWS
    assert board.run(f"cat {panel.sysfs}/bus") == bus + "\n"
    assert seen.counters.fastest_hz <= 1_000_000
    if panel.wiring.is_parallel:
        cycles = seen.counters.values * 8 // len(panel.wiring.data)
        assert seen.counters.data_line_writes < cycles * len(panel.wiring.data) / 2
        assert seen.counters.strobe_writes <= 2 * cycles + 1


@pytest.mark.parametrize("part", parts.CHARACTER_SIBLINGS, ids=str)
def test_two_row_modules(board, part):
    panel, columns = board.attach(wiring.usual(part, "i2c")), part.width // 6
    line = "0123456789abcdefghijklm"
    assert read(write(panel, f"lost\n{line}\nfirst\n")) == ["first", line[:columns]]
    assert board.run(f"cat {node(panel)}") == f"{'first':{columns}}\n{line[:columns]}\n"
    tall = character.cells(write(panel, L + "H4;"))
    plain = character.cells(write(panel, L + "H0;"))
    assert np.array_equal(np.concatenate(tall, axis=1), plain[0].repeat(2, axis=1))


def test_each_display_has_its_own_device(board):
    panels = [attach(board), attach(board, "i2c", reset=None),
              attach(board, "i2c", unit=0x3D, reset=None)]
    board.run("for n in 0 1 2; do echo Hello $n >/dev/charoled$n; done")
    assert [read(panel.look())[0] for panel in panels] == ["Hello 0", "Hello 1", "Hello 2"]


def test_reading_gives_the_text_and_writing_it_back_sends_nothing(board):
    panel = attach(board)
    before = write(panel, "20°C\n\nЖ")
    text = board.run(f"dd if={node(panel)} bs=3 status=none")
    assert text == "".join(f"{row:20}\n" for row in ("20°C", "", "Ж", ""))
    after = write(panel, "\f" + text)
    assert after.counters.values == before.counters.values
    assert write(panel, "\f21°C\n\nЖ").counters.values - after.counters.values == 2


def test_neither_a_clear_nor_a_refresh_flickers(board):
    panel = attach(board)
    write(panel, "steady 1°\nsteady")
    board.film_step_ns = 1
    board.run(f"printf '\\fsteady 1°\\nsteady 2' >{node(panel)}\n"
              f"echo 1 >{panel.sysfs}/refresh_interval; sleep 2.5")
    assert panel.look().counters.values > 300
    assert {tuple(read(seen)) for seen in panel.film} - {("steady 1°", "steady", "", "")} \
        == {("steady 1°", "steady 2", "", "")}
    assert len({seen.scale.tobytes() for seen in panel.film}) == 1


def test_each_writer_has_its_own_unfinished_sequence(board):
    panel = attach(board)
    board.run(f"""exec 3>{node(panel)} 4>{node(panel)}
        printf '\\033[Lx' >&3; printf 'one\\302' >&4; printf '\\260' >&4; printf '5y1;two' >&3
        printf '\\033[LG0' >{node(panel)}; printf '!' >{node(panel)}""")
    assert read(panel.look()) == ["one°", "     two!", "", ""]


def test_writes_land_whole(board):
    panel = attach(board)
    writers = [board.start(f"charoled-client {node(panel)} fill {letter} 25") for letter in "abc"]
    assert [writer.finish() for writer in writers] == [(0, "open\n")] * 3
    assert read(panel.look()) in ([letter * 20] * 4 for letter in "abc")


def test_a_followed_log_scrolls(board):
    panel = attach(board)
    board.run(f"""echo 1 >{panel.sysfs}/scroll; seq 60000 >/tmp/log
        dd if=/tmp/log of={node(panel)} bs=1M status=none
        tail -n0 -f /tmp/log >{node(panel)} & sleep 1
        echo 'a line that is too long for one row' >>/tmp/log; sleep 2; kill $!; rm /tmp/log""")
    assert read(panel.look()) == ["59999", "60000", "a line that is too l", "ong for one row"]


def test_rom_and_raw_mode(board):
    panel = attach(board, properties='newhaven,character-rom = "C";')
    assert read(write(panel, "\\~°→⏫"))[0] == "\\~°→?"
    board.run(f"cd {panel.sysfs}; echo A >character_rom; echo 1 >raw")
    assert read(write(panel, b"\x1f$"))[0] == "\\~°→⏫█¤"
    write(panel, f"{L}U{L}S")
    assert board.run(f"cd {panel.sysfs}; cat character_rom raw scroll").split() == ["A", "0", "1"]


def test_bad_sysfs_values_change_nothing(board):
    panel = attach(board)
    before = write(panel, "Hello")
    bad = {"character_rom": ["D", "a", "AB", "1", ""], "raw": ["2", "-1", "y", "", "256"],
           "scroll": ["2", "1x"], "dim_after": ["86401"], "reinit": ["0"]}
    script = "\n".join(f"echo '{value}' >{panel.sysfs}/{name}"
                       for name, values in bad.items() for value in values)
    _, output = board.attempt(f"bash {board.share(script.encode())}")
    assert output.count("Invalid argument") == sum(map(len, bad.values()))
    assert board.run(f"cd {panel.sysfs}; cat character_rom raw scroll").split() == ["B", "0", "0"]
    assert panel.look().counters.values == before.counters.values


@pytest.mark.parametrize("part, properties, message", [
    (parts.CHARACTER, "rotation = <90>;", "rotation must be 0 or 180"),
    (parts.CHARACTER, 'newhaven,character-rom = "D";', "character-rom must be A, B or C"),
    (parts.CHARACTER_SIBLINGS[0], "rotation = <180>;", "must be 0 on a two-row module"),
])
def test_a_bad_property_fails_probe(board, part, properties, message):
    panel = board.attach(wiring.usual(part), properties)
    assert board.take_refusal(message)
    assert not panel.look().counters.values


def test_upside_down_and_five_volts(board):
    upright = attach(board)
    turned = attach(board, "i2c", "rotation = <180>; newhaven,5v-io;", reset=None)
    assert np.array_equal(character.cells(write(turned, SCENE)),
                          np.flip(character.cells(write(upright, SCENE))))
    assert (upright.inspect(0x71), turned.inspect(0x71)) == (b"\0", b"\x5c")


def test_brightness_and_switching_off(board):
    panel = attach(board, properties="default-brightness = <63>;")
    assert write(panel, "Hello").light.max() == 0.25
    assert not write(panel, L + "d").lit
    board.run(f"echo 255 >{panel.brightness}")
    assert not write(panel, "!").lit
    seen = write(panel, L + "D")
    assert read(seen)[0] == "Hello!" and seen.light.max() == 1
    board.run(f"echo 0 >{panel.brightness}")
    assert not write(panel, f"?{L}D").lit
    board.run(f"echo 127 >{panel.brightness}")
    assert read(panel.look())[0] == "Hello!?" and panel.look().light.max() == 0.5


def test_an_idle_display_dims_and_sleeps(board):
    panel = attach(board, "spi", "newhaven,dim-after-sec = <10>; newhaven,off-after-sec = <20>;")
    board.run(f"""exec 3>{node(panel)} 4>/dev/simboard
        for step in 1 2 3 4; do printf '\\fHello\\033[LB' >&3; echo mark same >&4; sleep 7; done
        printf '!' >&3; echo mark changed >&4; sleep 21; echo mark idle >&4
        printf '\\033[L*' >&3; echo mark woken >&4""")
    marks = panel.take_marks()
    assert [seen.light.max() * 256 for seen in marks] == [128, 128, 33, 0, 128, 0, 128]
    assert read(marks[4])[0] == read(marks[6])[0] == "Hello!"
