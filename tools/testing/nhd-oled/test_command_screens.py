# SPDX-License-Identifier: GPL-2.0-only
"""Commands that share a panel, and screens that keep arriving, judged by the glass."""

import numpy as np

from command import draw
from nhdsim import parts
from nhdsim.views import character
from nhdsim.wiring import usual
from reference import assert_shows, levels

LONG = "A title that is too long for any of these panels"
# running PID: whether it has yet to end. settled PID: waits until it has nothing to do.
TOOLS = """exec 8>/dev/simboard
    running() { read -r _ _ state _ 2>/dev/null </proc/$1/stat && [ $state != Z ]; }
    settled() { until grep -qs poll /proc/$1/wchan; do sleep 0.1; done; }
    wakes() { sed -n 's/^voluntary_ctxt_switches://p' /proc/$1/status; }
"""


def on_mono(*arguments, size="128x32"):
    return draw("text", f"--part={parts.MONO}", f"--size={size}", *arguments)


def test_no_screen_is_seen_half_drawn_and_an_idle_one_costs_nothing(board):
    panel = board.attach(usual(parts.MONO))
    board.film_step_ns = 1_000_000
    wakes = board.run(TOOLS + r"""mkfifo /tmp/input
        nhd-oled text --follow --marquee </tmp/input &
        exec 3>/tmp/input; rm /tmp/input; settled $!
        for second in 1 2 3; do
            printf '\033[H\033[J' >&3; sleep 0.3; echo "first $second" >&3
            sleep 0.1; echo "second $second" >&3; sleep 1
        done
        for turn in 1 2 3 4 5 6 7 8; do
            [ $turn != 5 ] || { echo mark idle >&8; wakes $!; }
            printf '\fstill\n' >&3; sleep 1
        done
        sleep 60; echo mark end >&8; wakes $!; exec 3>&-; wait $!""")
    idle, end = panel.take_marks()
    screens = [*(f"first {second}\nsecond {second}" for second in "123"), "still"]
    # The film also catches an update that is still on the wires, which nobody could see.
    film = [seen for seen, after in zip(panel.film, [*panel.film[1:], end])
            if seen.lit and seen.levels.any() and after.time_ns - seen.time_ns > 20_000_000]
    for seen, text in zip(film, screens, strict=True):
        assert_shows(seen, levels(parts.MONO, on_mono(text)))
    assert all(seen.levels.any() for seen in panel.film if seen.time_ns > film[0].time_ns)
    assert (end.counters - idle.counters).bytes == 0 and np.diff(np.int_(wakes.split())) <= 4


def test_the_newest_command_wins_whoever_runs_it(board):
    panel = board.attach(usual(parts.MONO))
    board.run(TOOLS + f"""chgrp 44 {panel.fb}; chmod 660 {panel.fb}
        as() {{ user=$1; shift; exec setpriv --reuid $user --regid $user --groups 44 "$@"; }}
        as 1000 nhd-oled text --marquee {LONG} & settled $!
        unshare -m setpriv --reuid 1001 --regid 1001 --groups 44 nhd-oled text second
        wait $!; sleep 0.5; echo mark ended >&8

        mkfifo /tmp/input; nhd-oled text --follow </tmp/input & exec 3>/tmp/input; rm /tmp/input
        settled $!; echo idle >&3; sleep 1; (as 1001 nhd-oled clear --area 8x8+120+24); wait $!

        nhd-oled text --marquee {LONG} & settled $!; kill -STOP $!
        said=$(nhd-oled text third); sleep 1; kill -CONT $!; sleep 1; echo mark resumed >&8
        [ -z "$(pgrep -x -r R,S,T nhd-oled)" ]""")
    for seen, text in zip(panel.take_marks(), ["second", "third"], strict=True):
        assert_shows(seen, levels(parts.MONO, on_mono(text)))


def test_commands_in_separate_areas_run_side_by_side(board):
    panel = board.attach(usual(parts.MONO), "newhaven,fbdev-bpp = <16>;")
    board.run(TOOLS + f"""nhd-oled clear -b white
        nhd-oled text --marquee --area 43x16+3+2 {LONG} & left=$!
        nhd-oled text --marquee --area 50x20+46+2 {LONG} & right=$!
        settled $left; settled $right; sleep 0.3
        nhd-oled text --area 43x16+3+2 new; wait $left; running $right
        sleep 0.3; kill $right; wait $right; sleep 0.5""")
    expected = np.full((32, 128, 3), 255)
    expected[2:18, 3:46] = on_mono("new", size="43x16")
    expected[2:22, 46:96] = on_mono("--no-wrap", LONG, size="50x20")
    assert_shows(panel.look(), levels(parts.MONO, expected))


def test_areas_and_double_height_on_the_character_display(board):
    panel = board.attach(usual(parts.CHARACTER))
    said = board.run(TOOLS + f"""nhd-oled text --area 12x1+0+3 --marquee {LONG} & settled $!
        nhd-oled text --area 7x1+13+3 --align right 21C
        nhd-oled text --area 20x2 -s2 --split '12:45\tpm'; sleep 0.6; running $!
        nhd-oled text --area 12x2+0+2 'date\nx 中'; wait $!; echo mark areas >&8
        printf '\\033c12:45             pm\\ndate\\nx ?              21C\\033[LH1;' >/dev/charoled0
        echo mark by-hand >&8; nhd-oled text --area 3x1+1+1 low""")
    areas, by_hand = panel.take_marks()
    assert np.array_equal(areas.levels, by_hand.levels) and said.count("no glyph for U+4E2D") == 1
    assert character.read(panel.look()) == list(map(character.lookalike, [
        "12:45             pm", " low", "date", "x ?              21C"]))


def test_the_preview_has_the_panels_own_levels(board):
    panel = board.attach(usual(parts.WIDE))
    board.run("nhd-oled text -c blue -b 2f2f2f Blue; sleep 0.5")
    preview = draw("text", "-c", "blue", "-b", "2f2f2f", "Blue")
    assert np.array_equal(panel.look().levels[..., 0] * 17, preview[..., 0])


def test_a_rom_whose_device_is_missing_is_done_without(board):
    panel = board.attach(usual(parts.MONO))
    board.attach(usual(parts.FONT_ROM))
    said = board.run(f"""unshare -m sh -ec 'mount -t tmpfs none /dev
        mknod {panel.fb} c 29 {panel.fb[7:]}
        printf "Hi\\fHello" | nhd-oled text --follow'; sleep 0.5""")
    assert said.count("warning") == 1 and "the font ROM is left out" in said
    assert_shows(panel.look(), levels(parts.MONO, on_mono("Hello")))
