# SPDX-License-Identifier: GPL-2.0-only
"""Brightness, blanking, idle care, the orbit, refreshing, and the picture settings."""

import numpy as np
import pytest

from nhdsim import parts
from nhdsim.wiring import usual
from reference import Sketch, assert_shows, encode, levels, random_picture, traffic


def noisy_sketch(panel, **conversion):
    sketch = Sketch(panel, **conversion)
    sketch.do(f"dirty 0 {sketch.scribble(np.random.default_rng(1), sketch.whole)}")
    return sketch


def fill_fbdev(panel):
    """Leaves a picture that outlasts its program, and returns the levels that it should give."""
    picture = random_picture(np.random.default_rng(2), panel.part.width, panel.part.height)
    panel.board.draw([f"fb {panel.fb}", "fb-write", "sleep 100"], encode(picture))
    return levels(panel.part, picture)


def peak(seen):
    return seen.scale.max()


@pytest.mark.parametrize("part, highest", zip(parts.GRAPHIC, (255, 127, 255, 16)), ids=str)
def test_brightness_survives_every_kind_of_blanking(board, part, highest):
    panel = board.attach(usual(part), "default-brightness = <5>;")
    backlight = panel.brightness.removesuffix("brightness")
    assert board.run(f"cat {panel.brightness} {backlight}max_brightness").split() == \
        ["5", str(highest)]
    sketch = noisy_sketch(panel)
    sketch.expect()
    for level in (1, highest, 0, 9):
        sketch.do(f"store {panel.brightness} {level}")
        for off, on in (("dpms 3", "dpms 0"),
                        (f"store {backlight}bl_power 4", f"store {backlight}bl_power 0")):
            sketch.do(off)
            sketch.expect(off, "dark")
            sketch.do(on)
            sketch.expect(f"level {level}", None if level else "dark")
    first, *marks = sketch.run()
    lowest, full, zero, nine = (peak(seen) for seen in marks[1::4])
    assert zero == 0 < lowest < peak(first) < nine < full
    assert [peak(seen) for seen in marks[3::4]] == [lowest, full, zero, nine]


@pytest.mark.parametrize("part, lowest", [(parts.COLOUR, 0.001), (parts.WIDE, 2 / 256 / 16)],
                         ids=str)
def test_night_time_dimming(board, part, lowest):
    panel = board.attach(usual(part))
    expected = fill_fbdev(panel)

    def light(script):
        board.run(script)
        assert_shows(seen := panel.look(), expected)
        return seen.scale.max(axis=1)

    first, second = (light(f"echo {level} >{panel.brightness}") for level in (1, 2))
    full = light("nhd-oled brightness 100%")
    assert light("nhd-oled brightness 0.5") == pytest.approx(first / 2, rel=0.02)
    assert board.run("nhd-oled brightness") == "0.5\n"
    night = light("nhd-oled brightness 0.001%")
    assert (night / full <= lowest).all()

    board.film_step_ns = 1
    assert (light(f"cd {panel.sysfs}; echo 1 >refresh_interval; sleep 1.1; "
                  "echo 0 >refresh_interval") == night).all()
    assert {peak(seen) for seen in panel.film} == {night.max()}
    board.film_step_ns = 0
    assert (light(f"echo 2 >{panel.brightness}") == second).all()
    assert (light("nhd-oled brightness 0.1; nhd-oled brightness 1") == first).all()
    assert board.attempt(f"echo 256 >{panel.sysfs}/dimming")[0]


def test_fbdev_blanking_is_display_off_for_that_panel_alone(board):
    panel, other = board.attach(usual(parts.GREY)), board.attach(usual(parts.MONO, "i2c", reset=1))
    expected = fill_fbdev(panel)
    board.draw([f"fb {panel.fb}", *(line for level in (1, 0, 4, 0)
                                    for line in (f"fb-blank {level}", f"board mark {level}"))])
    marks = panel.take_marks()
    assert [seen.lit for seen in marks] == [False, True, False, True]
    assert_shows(marks[-1], expected)
    assert all(seen.lit for seen in other.take_marks())


def test_100_off_and_on_cycles_and_a_disabled_plane(board):
    sketch = noisy_sketch(board.attach(usual(parts.MONO), "newhaven,fps = <120>;"))
    for _ in range(100):
        sketch.do("active 0")
        sketch.expect("off", "dark")
        sketch.do("active 1")
        sketch.expect("on")
    sketch.do("plane-off")
    sketch.expect("no plane", 0 * sketch.levels())
    sketch.do("show 0")
    sketch.expect("plane again")
    sketch.run()


@pytest.mark.parametrize("part", parts.GRAPHIC, ids=str)
def test_dims_then_sleeps_then_wakes(board, part):
    sketch = noisy_sketch(board.attach(
        usual(part), "newhaven,dim-after-sec = <5>; newhaven,off-after-sec = <10>;"))
    sketch.do("sleep 4500")
    sketch.expect("awake")
    sketch.do("dirty 0", "sleep 1500")
    sketch.expect("dim, since an unchanged frame is no change")
    sketch.do("sleep 5000")
    sketch.expect("asleep", "dark")
    sketch.put((0, 0, 8, 8), 255)
    sketch.do("dirty 0 0 0 8 8")
    sketch.expect("woken")
    awake, dim, _, woken = sketch.run()
    assert peak(dim) == pytest.approx(peak(awake) / 4, rel=0.1) and peak(woken) == peak(awake)


def test_the_lowest_level_stays_lit_when_it_dims(board):
    sketch = noisy_sketch(board.attach(
        usual(parts.MONO), "default-brightness = <1>; newhaven,dim-after-sec = <1>;"))
    sketch.do("sleep 2000")
    sketch.expect("dim")
    sketch.run()


def test_orbit_visits_nine_spots_and_is_no_sign_of_life(board):
    panel = board.attach(usual(parts.GREY), "newhaven,orbit-step-sec = <1000>;")
    sketch = noisy_sketch(panel)
    sketch.do(f"store {panel.sysfs}/off_after 22", f"store {panel.sysfs}/orbit_step 2",
              "sleep 1000")
    for _ in range(9):
        sketch.expect("orbit", "any")
        sketch.do("sleep 2050")
    sketch.do("sleep 2000")
    sketch.expect("still awake", "any")
    before = sketch.levels()
    sketch.do("sleep 2000")
    sketch.expect("asleep", "dark")
    sketch.put((24, 8, 8, 8), 255)
    sketch.do("dirty 0 24 8 8 8")
    sketch.expect("woken", "any")
    sketch.do(f"store {panel.sysfs}/orbit_step 0")
    sketch.expect("home")
    marks = sketch.run()

    def shift_of(seen, picture):
        padded = np.pad(picture, ((1, 1), (1, 1), (0, 0)))
        shift, = ((x, y) for x in (-1, 0, 1) for y in (-1, 0, 1)
                  if np.array_equal(seen.levels, padded[1 - y:65 - y, 1 - x:129 - x]))
        return shift

    assert len({shift_of(seen, before) for seen in marks[:9]}) == 9
    assert shift_of(marks[-2], sketch.levels()) != (0, 0)


@pytest.mark.parametrize("part", parts.GRAPHIC, ids=str)
def test_brown_out_is_repaired_on_request_or_by_an_unseen_refresh(board, part):
    panel = board.attach(usual(part), "default-brightness = <7>;")
    expected, good = fill_fbdev(panel), panel.look()

    def refresh_for(milliseconds):
        return [f"store {panel.sysfs}/refresh_interval 3", f"sleep {milliseconds}",
                f"store {panel.sysfs}/refresh_interval 0"]

    for repair in ([f"store {panel.sysfs}/reinit 1"], refresh_for(3500)):
        panel.brown_out()
        assert not panel.look().lit
        board.draw(repair)
        assert_shows(panel.look(), expected)
        assert peak(panel.look()) == peak(good)

    before, board.film_step_ns = panel.look().counters, 1
    board.draw(refresh_for(7000))
    sent = panel.look().counters - before
    assert sent.bytes > 2 * part.width * part.height / 8 and sent.resets == 0
    assert len(panel.film) == 1, "the glass changed during a refresh"


@pytest.mark.parametrize("part", [parts.MONO, parts.WIDE], ids=str)
def test_dithering_is_true_on_average_and_fixed_to_the_screen(board, part):
    panel = board.attach(usual(part), "newhaven,dither;")
    sketch = Sketch(panel)
    bands = np.linspace(0, 255, part.width // 8).astype(np.uint8)
    sketch.put(sketch.whole, bands.repeat(8)[None, :, None])
    sketch.do("dirty 0")
    sketch.expect("ramp", "any")
    sketch.do("dirty 0 3 5 50 11", "dirty 0")
    sketch.expect("again", "any")
    sketch.do(f"store {panel.sysfs}/dither 0")
    sketch.expect("undithered")
    marks = sketch.run()
    full = 1 if part == parts.MONO else 15
    means = marks[0].levels[..., 0].reshape(part.height, -1, 8).mean(axis=(0, 2))
    assert means == pytest.approx(bands / 255 * full, abs=1 / 64)
    assert traffic(marks)[0].bytes == 0


def test_threshold(board):
    panel = board.attach(usual(parts.MONO), "newhaven,threshold = <200>;")
    sketch = noisy_sketch(panel, threshold=200)
    sketch.expect()
    for threshold in (1, 255):
        sketch.do(f"store {panel.sysfs}/threshold {threshold}")
        sketch.conversion["threshold"] = threshold
        sketch.expect()
    sketch.run()


@pytest.mark.parametrize("part", parts.GRAPHIC, ids=str)
def test_invert(board, part):
    panel = board.attach(usual(part), "newhaven,invert;")
    sketch = noisy_sketch(panel)
    full = levels(part, np.full_like(sketch.picture, 255))
    sketch.expect("inverted", full - sketch.levels())
    sketch.do(f"store {panel.sysfs}/invert 0")
    sketch.expect("plain")
    sketch.do(f"store {panel.sysfs}/invert 1", "plane-off")
    sketch.expect("no plane is still black", 0 * full)
    sketch.run()


@pytest.mark.parametrize("part, count, usual_width", [
    (parts.GREY, 15, 66), (parts.WIDE, 15, 112), (parts.COLOUR, 63, 124)], ids=str)
def test_grey_tables(board, part, count, usual_width):
    widths = 2 + np.arange(count) * (4 if count == 15 else 2)
    panel = board.attach(usual(part), f"newhaven,grey-table = <{' '.join(map(str, widths))}>;")
    expected = fill_fbdev(panel)

    def curve(setting=None):
        if setting is not None:
            assert board.run(f"cd {panel.sysfs}; echo {setting} >grey_table; cat grey_table") == \
                f"{setting}\n"
        assert_shows(panel.look(), expected)
        return panel.look().scale[1, 1:count + 1]

    custom, vendor = curve(), curve("default")
    assert custom / vendor[-1] * usual_width == pytest.approx(widths)
    perceptual = curve("perceptual") / vendor[-1]
    assert (np.diff(perceptual) > 0).all() and perceptual[0] > 0 and perceptual[-1] > 0.97
    assert perceptual[count // 2] < 0.31
    assert curve(" ".join(map(str, widths + 1))) / vendor[-1] * usual_width == \
        pytest.approx(widths + 1)


def test_perceptual_grey_and_colour_balance_properties(board):
    panel = board.attach(usual(parts.COLOUR),
                         "newhaven,perceptual-grey; newhaven,colour-balance = <200 100 50>;")
    scale = panel.look().scale
    assert scale[:, 63] * 255 == pytest.approx([200, 100, 50]) and scale[0, 32] < scale[0, 63] / 3
    assert board.run(f"cd {panel.sysfs}; echo 10 20 255 >colour_balance; cat colour_balance") == \
        "10 20 255\n"
    assert panel.look().scale[:, 63] * 255 == pytest.approx([10, 20, 255])


RISING = " ".join(map(str, range(1, 15)))
BAD_VALUES = {
    parts.MONO: {"threshold": ["0", "256"], "dither": ["2", "yes"], "tear_free": ["-1"],
                 "dim_after": ["86401", "1.5", "", "0x10", "5 5"], "off_after": ["4294967296"],
                 "orbit_step": ["x"], "refresh_interval": ["-1"], "keep_picture": ["2"],
                 "invert": ["on"], "reinit": ["0"]},
    parts.GREY: {"grey_table": [RISING, f"{RISING} 14", f"{RISING} 23", f"{RISING} 15 16", "linear",
                                "8 9 10 11 12 13 14 15 16 17 18 19 20 21 22",
                                "1 6 11 16 21 26 31 36 41 46 51 56 61 66 72"]},
    parts.WIDE: {"grey_table": [f"{RISING} 181", f"{RISING} 271"]},
    parts.COLOUR: {"colour_balance": ["1 2", "1 2 256", "1 2 3 4", "1,2,3"]},
}


@pytest.mark.parametrize("part", parts.GRAPHIC, ids=str)
def test_bad_sysfs_values_change_nothing(board, part):
    panel = board.attach(usual(part))
    read_all = f"cd {panel.sysfs}; grep . {' '.join(set(BAD_VALUES[part]) - {'reinit'})}"
    settings, sent = board.run(read_all), panel.look().counters
    writes = [f"echo '{value}' >{name} || :" for name, values in BAD_VALUES[part].items()
              for value in values]
    errors = board.run(f"cd {panel.sysfs}; bash <<'END'\n" + "\n".join(writes) + "\nEND")
    assert errors.count("Invalid argument") == len(writes)
    assert board.run(read_all) == settings and panel.look().counters == sent
