# SPDX-License-Identifier: GPL-2.0-only
"""scripts/setup/download, against a mirror on loopback that misbehaves."""

import hashlib
import os
import random
import re
import subprocess
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from nhdsim import TOP

SIZE = 2_000_000
CONTENT = random.Random(1).randbytes(SIZE)
NAME = "big_1%3a2.0_all.deb"


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"

    def do_GET(self):
        mirror = self.server
        start = int(re.search(r"\d+", self.headers.get("Range", "0"))[0])
        mirror.starts.append(start)
        if mirror.content is None:
            self.send_error(404)
            return
        self.send_response(206 if start else 200)
        self.send_header("Content-Length", SIZE - start)
        self.send_header("Last-Modified", "Mon, 01 Jan 2024 00:00:00 GMT")
        if start:
            self.send_header("Content-Range", f"bytes {start}-{SIZE - 1}/{SIZE}")
        self.end_headers()
        end = mirror.stalls_at.pop(0) if mirror.stalls_at else SIZE
        self.wfile.write(mirror.content[start:end])
        if end < SIZE:
            self.rfile.read()

    def log_message(self, *details):
        pass


@pytest.fixture
def mirror(tmp_path):
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.content, server.starts, server.stalls_at = CONTENT, [], []
        server.file = tmp_path / "debs" / NAME
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


def download(mirror, names=(NAME,)):
    lines = [f"'http://127.0.0.1:{mirror.server_port}/{index}.deb' {name} {SIZE} "
             f"SHA256:{hashlib.sha256(CONTENT).hexdigest()}\n" for index, name in enumerate(names)]
    settings = {"NHD_OLED_CACHE": mirror.file.parents[1], "NHD_OLED_STALL_SECONDS": "2",
                "NHD_OLED_PROGRESS_SECONDS": "0.5", "no_proxy": "127.0.0.1"}
    return subprocess.run([TOP / "scripts/setup/download", "the sources"], input="".join(lines),
                          env={**os.environ, **settings}, text=True, capture_output=True,
                          timeout=300)


def test_a_stall_is_resumed_with_progress_and_the_file_is_fetched_once(mirror):
    mirror.stalls_at = [700_000]
    done = download(mirror)
    assert (done.returncode, done.stdout) == (0, f"{mirror.file}\n")
    assert "Downloading the sources: 2.0 MB" in done.stderr and "0.7 of 2.0 MB" in done.stderr
    assert mirror.file.read_bytes() == CONTENT and mirror.starts == [0, 700_000]

    again = download(mirror)
    assert (again.stdout, again.stderr, len(mirror.starts)) == (done.stdout, "", 2)


def test_a_lasting_stall_fails_clearly_and_the_next_run_resumes(mirror):
    mirror.stalls_at = [500_000] * 100
    done = download(mirror)
    assert done.returncode and not done.stdout and not mirror.file.exists()
    assert "trying again" in done.stderr and "0.5 of 2.0 MB are kept" in done.stderr
    assert re.search("could not download the sources: http://127.0.0.1", done.stderr)

    mirror.stalls_at, mirror.starts = [], []
    assert not download(mirror).returncode
    assert mirror.file.read_bytes() == CONTENT and mirror.starts == [500_000]


@pytest.mark.parametrize("content, cause", [(None, "404"), (bytes(SIZE), "Hash Sum mismatch")],
                         ids=["gone", "corrupt"])
def test_a_wrong_answer_is_not_kept(mirror, content, cause):
    mirror.content = content
    done = download(mirror)
    assert done.returncode and cause in done.stderr.partition("error: ")[2]
    assert not list(mirror.file.parent.rglob("*.deb*"))


def test_only_missing_files_are_fetched(mirror):
    names = [f"p{number}.deb" for number in range(8)]
    download(mirror, names[:2])
    done = download(mirror, names)
    assert done.stdout.split() == [str(mirror.file.with_name(name)) for name in names]
    assert "12.0 MB" in done.stderr and len(mirror.starts) == len(names)
