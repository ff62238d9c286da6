# SPDX-License-Identifier: GPL-2.0-only
"""scripts/simulate --live, in a browser and at a terminal."""

import http.client
import os
import re
import shutil
import signal
import subprocess
import termios
import time

import numpy as np
import pytest
from PIL import Image

from nhdsim import TOP, SimulatorError, build, parts
from nhdsim.views.page import Page
from terminal_session import PATIENCE, Session

MARKUP = "<img><b>bold</b><script>alert(1)</script>"
BROWSER_OPTIONS = ("--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
                   "--disable-background-networking", "--disable-component-update",
                   "--disable-sync", "--window-size=1200,800")
# The top left dot of each of the panel's pixels.
READ_GLASS = """
    const [width, height] = arguments, canvas = document.getElementById("glass");
    const dots = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
    const scale = canvas.width / width;
    return Array.from({length: width * height}, (_, i) => {
        const at = 4 * scale * (Math.floor(i / width) * canvas.width + i % width);
        return Array.from(dots.slice(at, at + 3));
    });
"""


def eventually(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.2)


@pytest.fixture
def start(tmp_path):
    sessions = []

    def start(*arguments):
        sessions.append(Session(tmp_path, "--live", *arguments))
        return sessions[-1], sessions[-1].expect(r"http://127\.0\.0\.1:\d+/")

    yield start
    for session in sessions:
        session.close()


@pytest.fixture(scope="module")
def browser():
    build.set_up("packages", "browser")
    from selenium import webdriver
    from selenium.webdriver.chrome.service import Service

    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for option in (*BROWSER_OPTIONS, *(["--no-sandbox"] if os.geteuid() == 0 else [])):
        options.add_argument(option)
    with webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options) as driver:
        yield driver


def text(browser, name):
    return browser.find_element("id", name).text


def figure(browser, name):
    return float(re.sub(r"[^\d.]", "", text(browser, name)) or 0)


def glass(browser, part):
    dots = browser.execute_script(READ_GLASS, part.width, part.height)
    return np.reshape(dots, (part.height, part.width, 3))


def box_of(mask):
    rows, columns = np.nonzero(mask)
    return (columns.min(), rows.min(), columns.max() + 1, rows.max() + 1) if len(rows) else None


def tinted(browser, part):
    """No shade of yellow has this much blue."""
    return box_of(glass(browser, part)[..., 2] > 50)


def keep_screenshot(browser, name):
    folder = TOP / "build" / "live"
    folder.mkdir(parents=True, exist_ok=True)
    browser.save_screenshot(str(folder / f"{name}.png"))


@pytest.mark.clients
def test_the_page_follows_a_shell(browser, start, tmp_path):
    part, backlight = parts.WIDE, "/sys/class/backlight/spi0.0/brightness"
    for name, shade in (("white", 255), ("black", 0)):
        (tmp_path / name).write_bytes(bytes([shade]) * 4 * part.width * 8)
    session, url = start("--panel", part.name)
    browser.get(url)
    session.expect("sim:/work# ")
    assert "NHD-3.12-25664UMY3" in text(browser, "silkscreen")

    session.run("nhd-oled text 'Hello, glass'")
    eventually(lambda: text(browser, "lit") == "On" and box_of(glass(browser, part)[..., 0] > 60))
    browser.find_element("id", "tint").click()
    stripe = f"dd bs={4 * part.width * 8} seek=5 of=/dev/fb0 status=none"
    session.run(f"{stripe} <white")
    eventually(lambda: tinted(browser, part) == (0, 40, 256, 48))
    browser.find_element("id", "tint").click()
    assert tinted(browser, part) is None
    bright = glass(browser, part)[44, 100]
    assert bright[0] > bright[1] > 100 > bright[2]

    # Not in bash, whose loop goes on if a Ctrl-C comes just as a command ends.
    session.type(f"sh -c 'while :; do for f in black white; do {stripe} <$f; sleep 0.1; done; "
                 "done'\r")
    # Each frame is eight rows, at two pixels a byte, and a few commands.
    eventually(lambda: 1024 <= figure(browser, "frame-bytes") < 1100)
    rates = browser.execute_script("return [state.frames, state.bytes, state.busTime]")
    assert rates[0] < 10 and rates[2] == pytest.approx(rates[1] * 8 / 10e6, rel=0.2)
    browser.find_element("id", "tint").click()
    keep_screenshot(browser, "wide")
    browser.find_element("id", "tint").click()
    session.type("\x03")
    session.expect(r"(?s)\^C.*sim:/work# ")
    eventually(lambda: text(browser, "frames") == "0.0" and text(browser, "bytes") == "0")

    before = figure(browser, "brightness")
    session.run(f"{stripe} <white; echo 20 >{backlight}")
    eventually(lambda: figure(browser, "brightness") < before / 2
               and 20 < glass(browser, part)[44, 100, 0] < bright[0] * 0.8)
    session.run(f"echo 0 >{backlight}")
    eventually(lambda: text(browser, "lit") == "Off" and glass(browser, part).max() < 20)

    session.resize(30, 100)
    session.run("until [ \"$(stty size)\" = '30 100' ]; do sleep 0.1; done")
    assert all(name.startswith(url) for name in browser.execute_script(
        "return performance.getEntriesByType('resource').map(entry => entry.name)"))
    assert not [entry for entry in browser.get_log("browser") if entry["level"] == "SEVERE"]
    session.type("exit 5\r")
    assert session.process.wait(PATIENCE) == 5
    assert termios.tcgetattr(session.theirs)[3] & termios.ECHO
    eventually(lambda: "stopped" in text(browser, "status"))


@pytest.mark.clients
def test_the_guests_text_stays_text_and_the_page_outlives_the_command(browser, start, tmp_path):
    session, url = start("--panel", "NHD-0420CW-AB3", "--bus", "i2c", "--tint", "--",
                         "printf '<b>bold</b>\\n12:00' >/dev/charoled0; sleep 1; "
                         "printf '\\b7' >/dev/charoled0; "
                         # With the old call, the kernel quotes an unknown option in its log.
                         f"! LIBMOUNT_FORCE_MOUNT2=always mount -t tmpfs -o '{MARKUP}' none /tmp")
    browser.get(url)
    session.expect("The page stays")
    eventually(lambda: MARKUP in text(browser, "problem-list"))
    label = browser.find_element("id", "glass").get_attribute("aria-label")
    assert label.split() == ["<b>bold</b>", "12:07"]
    assert not browser.find_elements("css selector", "img, b") and "0420CW" in browser.title
    seen = glass(browser, parts.CHARACTER)
    assert box_of(seen[..., 0] > 100) == (24, 9, 29, 17)
    keep_screenshot(browser, "character")
    session.type("\x03")
    assert session.process.wait(PATIENCE) == 3
    assert np.asarray(Image.open(tmp_path / "glass.png")).max() > 200


@pytest.mark.clients
@pytest.mark.parametrize("stop", ["escape", "signal"])
def test_a_running_command_can_be_stopped(browser, start, tmp_path, stop):
    session, url = start("--panel", parts.COLOUR.name, "--bus", "8080", "--",
                         "nhd-oled pattern; echo drawn$?; sleep infinity")
    browser.get(url)
    session.expect("drawn0")
    eventually(lambda: (glass(browser, parts.COLOUR).max(axis=(0, 1)) > 100).all())
    keep_screenshot(browser, "colour")
    session.type("\x1d") if stop == "escape" else session.process.send_signal(signal.SIGTERM)
    assert session.process.wait(PATIENCE) == 130 and (tmp_path / "glass.png").exists()
    assert termios.tcgetattr(session.theirs)[3] & termios.ECHO


@pytest.mark.clients
def test_without_a_terminal_the_shell_reads_its_input(tmp_path):
    done = subprocess.run([TOP / "scripts/simulate", "--live", "--board", "pi3", "--panel",
                           parts.GREY.name], input="uname -m\n(exit 4)", cwd=tmp_path, text=True,
                          capture_output=True, timeout=PATIENCE)
    assert (done.returncode, done.stdout) == (4, "aarch64\n")


def test_the_page_is_for_this_machine_alone():
    def status(path, host):
        connection = http.client.HTTPConnection(*page.server_address)
        connection.request("GET", path, headers={"Host": host})
        return connection.getresponse().status

    with Page(0) as page:
        assert page.server_address[0] == "127.0.0.1"
        assert status("/", f"localhost:{page.server_port}") == 200
        assert status("/", "elsewhere.test") == 403
        assert status("/../nhdsim/views/page.py", "localhost") == 404
        with pytest.raises(SimulatorError, match="in use"):
            Page(page.server_port)
        page.shutdown()
