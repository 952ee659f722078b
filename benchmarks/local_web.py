"""A small web server on 127.0.0.1 for files, with latency, faults and a log of what it sent."""

from __future__ import annotations

import json
import re
import ssl
import subprocess
import threading
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import unquote, urlsplit


class Asked(NamedTuple):
    method: str
    path: str
    query: str
    headers: Mapping[str, str]
    body: Any  # parsed from JSON, or None


class Answer(NamedTuple):
    status: int = 200
    body: Any = b""  # bytes, or what is to be sent as JSON
    headers: Mapping[str, str] = {}


class Sent(NamedTuple):
    path: str
    start: int
    end: int


def write_certificate(folder: Path, name: str = "IP:127.0.0.1") -> Path:
    """A self-signed certificate, with its key beside it."""
    path = folder / "certificate.pem"
    command = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext"
    names = [f"subjectAltName={name}", "-keyout", path.with_suffix(".key"), "-out", path]
    subprocess.run([*command.split(), *names], check=True, capture_output=True)
    return path


class LocalWeb(ThreadingHTTPServer):
    """Use as a context. `intercept` may answer a request in place of the folder's files."""

    daemon_threads, request_queue_size = True, 128

    def __init__(self, folder: Path, latency: float = 0, certificate: Path | None = None) -> None:
        """With a `certificate` from `write_certificate`, it speaks HTTPS."""
        super().__init__(("127.0.0.1", 0), _Handler)
        self.folder, self.latency, self.knows_ranges = folder, latency, True
        self.url = f"http://127.0.0.1:{self.server_port}"
        if certificate:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(certificate, certificate.with_suffix(".key"))
            self.socket = context.wrap_socket(self.socket, True, do_handshake_on_connect=False)
            self.url = self.url.replace("http", "https")
        # A new connection takes a round trip for TCP, and one more for TLS 1.3.
        self.handshakes, self.connections = 2 if certificate else 1, 0
        self.intercept: Callable[[Asked], Answer | None] = lambda asked: None
        self.asked: list[Asked] = []
        self.sent: list[Sent] = []
        self.closing = threading.Event()

    def __enter__(self) -> LocalWeb:
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()
        return self

    def __exit__(self, *details: object) -> None:
        self.closing.set()
        self.shutdown()
        self.server_close()

    def handle_error(self, *details: object) -> None:
        """A client that cancels hangs up, which is no fault."""

    def stall(self, asked: Asked) -> Answer:
        self.closing.wait()
        return Answer(503)

    def forget(self) -> None:
        self.asked.clear()
        self.sent.clear()

    def count_bytes(self, part_of_path: str = "") -> int:
        return sum(each.end - each.start for each in self.sent if part_of_path in each.path)

    def answer(self, asked: Asked) -> Answer:
        self.asked.append(asked)
        time.sleep(self.latency)
        return self.intercept(asked) or self._read_file(asked)

    def _read_file(self, asked: Asked) -> Answer:
        path = self.folder / asked.path.lstrip("/")
        if not path.is_file():
            return Answer(404)
        size, version = path.stat().st_size, f'"{path.stat().st_mtime_ns}"'
        if asked.headers.get("If-None-Match") == version:
            return Answer(304)
        wanted = re.fullmatch(r"bytes=(\d+)-(\d*)", asked.headers.get("Range", ""))
        start, end, status, headers = 0, size, 200, {"ETag": version}
        if wanted and self.knows_ranges:
            start, end = int(wanted[1]), min(int(wanted[2] or size) + 1, size)
            status = 206 if start < size else 416
            headers["Content-Range"] = f"bytes {start}-{end - 1}/{size}"
        if asked.method != "HEAD":
            self.sent.append(Sent(asked.path, start, end))
        with path.open("rb") as file:
            file.seek(start)
            return Answer(status, file.read(end - start), headers)


class _Handler(BaseHTTPRequestHandler):
    protocol_version, disable_nagle_algorithm = "HTTP/1.1", True
    server: LocalWeb

    def setup(self) -> None:
        self.server.connections += 1
        time.sleep(self.server.handshakes * self.server.latency)
        super().setup()

    def do_GET(self) -> None:
        address, data = (
            urlsplit(self.path),
            self.rfile.read(int(self.headers["Content-Length"] or 0)),
        )
        body = json.loads(data) if data else None
        asked = Asked(self.command, unquote(address.path), address.query, self.headers, body)
        status, content, headers = self.server.answer(asked)
        content = content if isinstance(content, bytes) else json.dumps(content).encode()
        self.send_response(status)
        for name, value in {"Content-Length": len(content), **headers}.items():
            self.send_header(name, str(value))
        self.end_headers()
        with suppress(OSError):
            self.wfile.write(b"" if self.command == "HEAD" else content)
        # An answer that is shorter than it says has broken off.
        self.close_connection |= "Content-Length" in headers

    do_POST = do_HEAD = do_GET

    def log_message(self, *details: object) -> None:
        """The server keeps its own log."""
