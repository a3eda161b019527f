"""How much a reader accepts. Each limit is well above any real input."""

from ildb.errors import InputError

MIB = 1 << 20
GIB = 1 << 30

MAX_FILE_BYTES = 4 * GIB
MAX_MEMBER_BYTES = 1 * GIB  # one file inside an archive or workbook, unpacked
MAX_PARSED_BYTES = 128 * MIB  # JSON and XML, which are parsed whole
MAX_UNPACKED_BYTES = 32 * GIB  # all of one archive, nested ones included
MAX_MEMBERS = 1_000_000
MAX_ARCHIVE_DEPTH = 3

# Real data packs about 20 to 1. Small files may pack as well as they like.
MAX_PACKING_RATIO = 200
ALWAYS_UNPACKED_BYTES = 128 * MIB


class LimitError(InputError):
    """An input is beyond one of the limits."""


def size_text(size_bytes: int) -> str:
    return f"{size_bytes / GIB:.4g} GiB" if size_bytes >= GIB else f"{size_bytes / MIB:.4g} MiB"


def check_size(size_bytes: int, limit_bytes: int, kind: str) -> None:
    if size_bytes > limit_bytes:
        raise LimitError(f"too large: the limit for {kind} is {size_text(limit_bytes)}")


def check_unpacked(unpacked_bytes: int, packed_bytes: int) -> None:
    """Refuse an archive, or a member of one, that unpacks to more than real data does."""
    check_size(unpacked_bytes, MAX_UNPACKED_BYTES, "an unpacked archive")
    if unpacked_bytes > max(ALWAYS_UNPACKED_BYTES, MAX_PACKING_RATIO * packed_bytes):
        raise LimitError(
            f"too large: it unpacks to over {size_text(ALWAYS_UNPACKED_BYTES)} and beyond "
            f"the limit of {MAX_PACKING_RATIO} times its packed size"
        )
