"""A polite HTTP client: it names itself, paces its calls, times out and retries."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from itertools import chain
from pathlib import Path
from time import monotonic, sleep
from typing import TypeVar

import httpx

from ildb.errors import IldbError, InputError
from ildb.read import limits
from ildb.version import __version__

T = TypeVar("T")

ATTEMPTS = 5
LONGEST_WAIT_S = 900
_SHORTEST_BACKOFF_S = 0.01
_TIMEOUTS_PER_REPLY = 10  # so that a reply that trickles in ends too


class FetchError(IldbError):
    """A download failed."""


class ItemError(FetchError):
    """One thing could not be had, while the service as a whole may be well."""


class BadReply(Exception):
    """An answer that is not what was asked for; asking again may help."""


class _Busy(Exception):
    """The server asks us to come back later."""


def checked_base_url(url: str) -> str:
    """The address with a closing slash."""
    try:
        parsed = httpx.URL(url)
    except httpx.InvalidURL as error:
        raise InputError(f"the base URL {url!r} is not valid: {error}") from None
    if parsed.scheme not in ("http", "https") or not parsed.host or parsed.query:
        raise InputError(f"the base URL {url!r} must be like https://host/folder/")
    return url.rstrip("/") + "/"


class Client:
    def __init__(self, pause_s: float, timeout_s: float, on_retry: Callable[[str], None]) -> None:
        if not (0 <= pause_s <= LONGEST_WAIT_S and 0 < timeout_s <= LONGEST_WAIT_S):
            raise InputError(
                f"the pause and the timeout are seconds up to {LONGEST_WAIT_S}; "
                "only the pause may be 0"
            )
        self._pause_s = pause_s
        self._timeout_s = timeout_s
        self._on_retry = on_retry
        self._not_before = 0.0
        self._http = httpx.Client(
            headers={
                "User-Agent": f"ildb/{__version__} (open property database for ionic liquids)"
            },
            timeout=timeout_s,
            follow_redirects=True,
        )

    def close(self) -> None:
        self._http.close()

    def get(
        self, url: str, parameters: Mapping[str, str], check: Callable[[bytes], object]
    ) -> bytes:
        """A reply that has passed `check`, which raises BadReply otherwise."""
        address = httpx.URL(url, params=parameters) if parameters else httpx.URL(url)

        def attempt() -> bytes:
            content = bytearray()
            with self._request(address, {}) as response:
                deadline = monotonic() + _TIMEOUTS_PER_REPLY * self._timeout_s
                for chunk in response.iter_bytes():
                    content += chunk
                    limits.check_size(len(content), limits.MAX_PARSED_BYTES, "a reply")
                    if monotonic() > deadline:
                        raise BadReply("the reply is too slow")
            check(bytes(content))
            return bytes(content)

        return self._persist(address, attempt, progress=lambda: 0)

    def download(self, url: str, path: Path, on_bytes: Callable[[int, int | None], None]) -> None:
        """Completes `path`, asking only for what it lacks."""
        address = httpx.URL(url)

        def size() -> int:
            return path.stat().st_size if path.exists() else 0

        def attempt() -> None:
            headers = {"Accept-Encoding": "identity"}
            headers |= {"Range": f"bytes={size()}-"} if size() else {}
            with self._request(address, headers) as response:
                if response.status_code == httpx.codes.REQUESTED_RANGE_NOT_SATISFIABLE:
                    return  # nothing is left to send; the checksum has the last word
                resumed = response.status_code == httpx.codes.PARTIAL_CONTENT
                chunks = response.iter_raw()
                first = next(chunks, b"")
                if not resumed and first.lstrip()[:1] in (b"", b"<"):
                    raise BadReply("the reply is empty or a web page, not an archive")
                length = response.headers.get("Content-Length", "")
                with path.open("ab" if resumed else "wb", buffering=0) as file:
                    total = file.tell() + int(length) if length.isdecimal() else None
                    for chunk in chain([first], chunks):
                        file.write(chunk)
                        limits.check_size(total or file.tell(), limits.MAX_FILE_BYTES, "a file")
                        on_bytes(file.tell(), total)

        self._persist(address, attempt, progress=size)

    def _persist(self, url: httpx.URL, attempt: Callable[[], T], progress: Callable[[], int]) -> T:
        """Tries until ATTEMPTS in a row have failed without getting any further."""
        failures, furthest = 0, progress()
        while True:
            try:
                return attempt()
            except limits.LimitError as error:
                raise ItemError(f"{url}: {error}") from None
            except (httpx.HTTPError, BadReply, _Busy) as error:
                cause = self._cause(error)
                failures = 1 if progress() > furthest else failures + 1
                furthest = max(furthest, progress())
                if failures == ATTEMPTS:
                    whole_service = isinstance(error, _Busy | httpx.ConnectError)
                    kind = FetchError if whole_service else ItemError
                    raise kind(f"{url}: {cause} (tried {ATTEMPTS} times)") from None
                self._hold_off(max(self._pause_s, _SHORTEST_BACKOFF_S) * 2 ** (failures - 1))
                wait_s = max(self._not_before - monotonic(), 0)
                self._on_retry(f"{url}: {cause}; trying again in {wait_s:.0f} s")

    def _cause(self, error: Exception) -> str:
        if isinstance(error, httpx.TimeoutException):
            return f"no answer within {self._timeout_s:g} s"
        if isinstance(error, httpx.ConnectError):
            return f"cannot connect ({error})"
        return str(error) or type(error).__name__

    def _hold_off(self, seconds: float) -> None:
        self._not_before = max(self._not_before, monotonic() + seconds)

    @contextmanager
    def _request(self, url: httpx.URL, headers: Mapping[str, str]) -> Iterator[httpx.Response]:
        sleep(max(self._not_before - monotonic(), 0))
        try:
            with self._http.stream("GET", url, headers=headers) as response:
                self._check_status(url, response)
                yield response
        finally:
            self._hold_off(self._pause_s)

    def _check_status(self, url: httpx.URL, response: httpx.Response) -> None:
        code = response.status_code
        if response.is_success or (code == 416 and "Range" in response.request.headers):
            return
        status = f"HTTP {code} {response.reason_phrase}".strip()
        wait_s = _retry_after_s(response.headers.get("Retry-After", ""))
        if wait_s > LONGEST_WAIT_S:
            raise FetchError(f"{url}: {status}; the server asks for a wait of {wait_s:.0f} s")
        self._hold_off(wait_s)
        if code in (429, 503):
            raise _Busy(status)
        if response.is_server_error or code == 408:
            raise BadReply(status)
        raise (ItemError if code in (400, 404, 410) else FetchError)(f"{url}: {status}")


def _retry_after_s(header: str) -> float:
    """The header holds either seconds or a date."""
    try:
        seconds = float(header)
    except ValueError:
        try:
            moment = parsedate_to_datetime(header)
        except ValueError:
            return 0
        seconds = (moment.replace(tzinfo=moment.tzinfo or UTC) - datetime.now(UTC)).total_seconds()
    return max(seconds, 0) if math.isfinite(seconds) else 0
