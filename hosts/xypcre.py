r"""Real PCRE regular expressions, from the running xypcre service. For Python 3.9 or later. MIT licence.

    import xypcre

    with xypcre.connect() as pcre:
        print(pcre.pcrematch("a1 b22", r"\d+", format="list"))

Options go by keyword, under the service's names (ignoreCase) or in Python's style (ignore_case). A list of subjects
gives a list of results, in one call. In place of a pattern, saved="NAME" uses a saved one. Offsets in results count
UTF-16 code units.
"""

from __future__ import annotations

import hashlib
import hmac
import http.client
import json
import os
import re
import secrets
import selectors
import socket
import sys
import time
from typing import Any, Iterable, Union

__all__ = ["Client", "XypcreError", "connect"]

Subject = Union[str, Iterable[str]]

_NO_SERVICE = 'no xypcre service is running; start the tray app, or "xypcre serve"'
_PROOF_SECONDS = 3
# The service closes a connection that has been idle for 5 seconds, so only a fresher one is used again.
_REUSE_SECONDS = 2


class XypcreError(Exception):
    """A failed call. `kind` is a word such as "bad_pattern" or "killed", and `details` may have `offset`, `param` or `index`."""

    def __init__(self, message: str, kind: str = "unavailable", **details: Any) -> None:
        super().__init__(message)
        self.kind = kind
        self.details = details


def connect(home: str | os.PathLike[str] | None = None, name: str | None = None) -> Client:
    """Connects to the service of a state folder. `name` is how this script appears in the job list."""
    script = os.path.basename(sys.argv[0]) if sys.argv else ""
    return Client(os.fspath(home or _state_folder()), name or ("python" if script in ("", "-", "-c") else script))


class Client:
    """The service's methods. Several threads, or forked processes, may share one client."""

    def __init__(self, home: str, name: str) -> None:
        self._home = home
        self._name = name
        self._busy: set[_Connection] = set()
        self._idle = [_Connection(home, name)]

    def pcrematch(self, string: Subject, pattern: str | None = None, **options: Any) -> Any:
        """The matches, as a token list. format="list" gives a Python list."""
        return self.call("pcrematch", string=string, pattern=pattern, **options)

    def pcrecapture(self, string: Subject, pattern: str | None = None, **options: Any) -> Any:
        """One group of each match, as a token list. `index` is the group's number or name."""
        return self.call("pcrecapture", string=string, pattern=pattern, **options)

    def pcresplit(self, string: Subject, pattern: str | None = None, **options: Any) -> Any:
        """The pieces between the matches, as a token list."""
        return self.call("pcresplit", string=string, pattern=pattern, **options)

    def pcrereplace(
        self, string: Subject, pattern: str | None = None, replace: str | None = None, **options: Any
    ) -> Any:
        """The subject with its matches replaced."""
        return self.call("pcrereplace", string=string, pattern=pattern, replace=replace, **options)

    def pcretest(self, string: Subject, pattern: str | None = None, **options: Any) -> Any:
        """Whether the pattern matches."""
        return self.call("pcretest", string=string, pattern=pattern, **options)

    def pcretoken(self, data: str, index: int | str = 1, **options: Any) -> Any:
        """One token of a token list, or their number for the index "count"."""
        return self.call("pcretoken", data=data, index=index, **options)

    def matches(self, string: Subject, pattern: str | None = None, **options: Any) -> Any:
        """Each match with its offsets and groups."""
        return self.call("matches", string=string, pattern=pattern, **options)

    def explain(self, pattern: str | None = None, **options: Any) -> Any:
        """What each part of the pattern does."""
        return self.call("explain", pattern=pattern, **options)

    def diagnose(self, string: str, pattern: str | None = None, **options: Any) -> Any:
        """Why the pattern is slow on this subject, and a quicker one if there is any."""
        return self.call("diagnose", string=string, pattern=pattern, **options)

    def check(self, pattern: str | None = None, **options: Any) -> Any:
        """A short subject on which PCRE2 gives up, if one is found, and its diagnosis."""
        return self.call("check", pattern=pattern, **options)

    def call(self, method: str, params: dict[str, Any] | None = None, /, **more: Any) -> Any:
        """Any method of the service, with its parameters in a dict or by keyword."""
        named = {_camel_case(name): value for name, value in {**(params or {}), **more}.items()}
        if isinstance(named.get("pattern"), dict):
            named.update(named.pop("pattern"))
        request = {"jsonrpc": "2.0", "id": 1, "method": method, "params": named}
        reply = self._send(json.dumps(request, default=_to_json).encode())
        if "error" in reply:
            raise XypcreError(reply["error"]["message"], **reply["error"]["data"])
        return reply["result"]

    def close(self) -> None:
        """Closes the connections, which also ends the jobs of other threads."""
        for connection in [*self._idle, *self._busy]:
            connection.close()
        self._idle.clear()

    def __enter__(self) -> Client:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _send(self, body: bytes) -> Any:
        connection = self._take_connection()
        self._busy.add(connection)
        try:
            reply = connection.post(body)
        except BaseException:
            # Also after Ctrl-C: the service ends the job of a caller that has gone.
            connection.close()
            raise
        finally:
            self._busy.discard(connection)
        self._idle.append(connection)
        return reply

    def _take_connection(self) -> _Connection:
        while True:
            try:
                connection = self._idle.pop()
            except IndexError:
                return _Connection(self._home, self._name)
            if connection.is_reusable():
                return connection
            connection.close()


class _Connection:
    """An HTTP connection whose other end has proved that it is the service. http.client uses no proxy."""

    def __init__(self, home: str, name: str) -> None:
        port, token = _read_address(home)
        self._http = http.client.HTTPConnection("127.0.0.1", port, timeout=_PROOF_SECONDS)
        # A connection that was opened again by itself would not have been proved.
        self._http.auto_open = 0
        try:
            self._http.connect()
            self._prove(port, token)
        except (OSError, http.client.HTTPException) as error:
            self._http.close()
            is_silent = isinstance(error, socket.timeout)
            raise XypcreError("the xypcre service does not answer" if is_silent else _NO_SERVICE) from None
        self._socket = self._http.sock
        self._socket.settimeout(None)
        agent = re.sub(r"[\x00-\x1f\x7f]", "?", name).encode(errors="replace")
        self._headers = {"Authorization": f"Bearer {token}", "User-Agent": agent}
        self._used_at = time.monotonic()
        self._pid = os.getpid()

    def post(self, body: bytes) -> Any:
        try:
            self._http.request("POST", "/rpc", body, self._headers)
            # On Windows, Ctrl-C cannot interrupt a blocking read.
            while not self._is_readable(0.1):
                pass
            reply = json.load(self._http.getresponse())
        except (OSError, ValueError, http.client.HTTPException):
            raise XypcreError("the connection to the xypcre service was closed") from None
        self._used_at = time.monotonic()
        return reply

    def is_reusable(self) -> bool:
        # A forked process must not use its parent's connection, or each would read the other's answers.
        if self._pid != os.getpid():
            return False
        # An idle connection becomes readable only when the service closes it.
        is_fresh = time.monotonic() - self._used_at < _REUSE_SECONDS
        return is_fresh and self._http.sock is not None and not self._is_readable(0)

    def close(self) -> None:
        self._http.close()

    def _is_readable(self, seconds: float) -> bool:
        with selectors.DefaultSelector() as selector:
            selector.register(self._socket, selectors.EVENT_READ)
            return bool(selector.select(seconds))

    def _prove(self, port: int, token: str) -> None:
        """After a crash, another program may have the port. Only the service can answer this challenge."""
        challenge = secrets.token_hex(16)
        self._http.request("HEAD", "/rpc", headers={"Xypcre-Challenge": challenge})
        response = self._http.getresponse()
        response.read()
        expected = hmac.new(token.encode(), f"{port}:{challenge}".encode(), hashlib.sha256).hexdigest()
        if not hmac.compare_digest(response.getheader("Xypcre-Proof", "").encode(), expected.encode()):
            raise ConnectionError


def _state_folder() -> str:
    roots = {
        "win32": os.environ.get("APPDATA") or os.path.expanduser("~/AppData/Roaming"),
        "darwin": os.path.expanduser("~/Library/Application Support"),
    }
    root = roots.get(sys.platform) or os.environ.get("XDG_CONFIG_HOME") or os.path.expanduser("~/.config")
    return os.environ.get("XYPCRE_HOME") or os.path.join(root, "xypcre")


def _read_address(home: str) -> tuple[int, str]:
    try:
        with open(os.path.join(home, "service.json"), encoding="utf-8") as file:
            service = json.load(file)
        return int(service["port"]), str(service["token"])
    except (OSError, ValueError, KeyError, TypeError):
        raise XypcreError(_NO_SERVICE) from None


def _camel_case(name: str) -> str:
    return re.sub(r"_(.)", lambda found: found[1].upper(), name)


def _to_json(value: Any) -> Any:
    """A path is sent as text, and a generator, a set or an open file as a list."""
    if isinstance(value, (bytes, bytearray)):
        raise TypeError("xypcre takes text, not bytes; decode them first")
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if not isinstance(value, Iterable):
        raise TypeError(f"xypcre takes patterns, replacements and subjects as text, not as {type(value).__name__}")
    return list(value)
