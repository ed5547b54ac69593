"""Whether a compression that can be exact was used so, as far as the head of its data tells."""

import struct

HEAD_BYTES = 1 << 22

_JPEG2000_START = b"\xff\x4f\xff\x51"


def is_lossy_webp(data: bytes) -> bool:
    """Its pixels are in a chunk VP8 if lossy, or VP8L; an animation has them inside its frames."""
    at = 12
    while at < len(data) and data[at : at + 4] not in (b"VP8 ", b"VP8L"):
        size = 16 if data[at : at + 4] == b"ANMF" else int.from_bytes(data[at + 4 : at + 8], "little")
        at += 8 + size + size % 2
    return data[at : at + 4] != b"VP8L"


def is_lossy_jpeg2000(data: bytes) -> bool:
    """The coding style marker names the wavelet: 0 is the irreversible one. A limit on the rate leaves no mark."""
    at = data.find(_JPEG2000_START) + 2
    while at + 14 <= len(data) and data[at : at + 2] != b"\xff\x52":
        at += 2 + int.from_bytes(data[at + 2 : at + 4], "big")
    return data[at + 13 : at + 14] == b"\0"


def jpeg2000_depth(data: bytes) -> tuple[int, bool]:
    """The bits of its first channel, and whether that is signed."""
    is_signed, bits_less_one = divmod(data[data.index(_JPEG2000_START) + 42], 128)
    return bits_less_one + 1, bool(is_signed)


def is_lossy_lerc(data: bytes) -> bool:
    """Its header has the largest error, after fields that later versions added to. Whole numbers survive 0.5."""
    if not data.startswith(b"Lerc2 "):
        return False
    version = data[6]
    at = 34 + 4 * (version >= 3) + 4 * (version >= 4) + 8 * (version >= 6)
    return bool(struct.unpack_from("<d", data, at)[0] > 0.5)


def is_lossy_jpeg_xl(data: bytes) -> bool:
    """Lossy files are in the colour space XYB. Its flag follows the size, the depth and the further channels."""
    boxes = [at + skipped for name, skipped in ((b"jxlc", 4), (b"jxlp", 8)) if (at := data.find(name, 0, 4096)) > 0]
    start = 2 + (0 if data.startswith(b"\xff\x0a") else min(boxes, default=0))
    bits = int.from_bytes(data[start : start + 256], "little")

    def take(count: int) -> int:
        nonlocal bits
        bits, taken = divmod(bits, 1 << count)
        return taken

    def field(*lengths: int, offsets: tuple[int, ...] = (0, 0, 0, 0)) -> int:
        """Two bits choose one of four lengths, and what is added."""
        choice = take(2)
        return offsets[choice] + take(lengths[choice])

    def skip_depth() -> None:
        is_float = take(1)
        field(0, 0, 0, 6)
        take(4 * is_float)

    is_small = take(1)
    for side in "height", "width":
        if side == "height" or not take(3):  # a ratio may stand for the width
            take(5 if is_small else (9, 13, 18, 30)[take(2)])
    if take(1) or take(1):  # all is at its default, which is XYB; or an animation or the like follows
        return True
    skip_depth()
    take(1)
    for _ in range(field(0, 0, 4, 12, offsets=(0, 1, 2, 1))):
        if not take(1):  # it is not the usual alpha
            is_alpha = field(0, 0, 4, 6, offsets=(0, 1, 2, 18)) == 0
            skip_depth()
            field(0, 0, 0, 3)
            take(8 * field(0, 4, 5, 10, offsets=(0, 0, 16, 48)) + is_alpha)
    return bool(take(1))
