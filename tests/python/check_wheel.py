"""Run by `./run wheel` on each wheel that it has built. The argument is the wheel."""

import re
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

SYSTEM_LIBRARIES = (
    r"(lib(c|dl|gcc_s|m|pthread|rt)|ld-linux-x86-64)\.so\.\d|(api-ms-win-crt-.*|kernel32|ntdll|python3)\.dll"
)
LINKED = {"opencv", "nanobind", "robin_map", "libcxx", "libcxxabi", "zig"}
LINKED_ON_WINDOWS = {"libunwind", "mingw-w64", "winpthreads"}

wheel = Path(sys.argv[1])
with zipfile.ZipFile(wheel) as archive, tempfile.TemporaryDirectory() as folder:
    names = archive.namelist()
    (name,) = (name for name in names if re.search(r"\.(so[.\d]*|pyd|dll)$", name))
    extension = Path(archive.extract(name, folder))
    binary = extension.read_bytes()
    listing = subprocess.check_output(["objdump", "--private-headers", "--disassemble", extension], text=True)

assert wheel.stat().st_size < 3e6, wheel.stat().st_size
needed = re.findall(r"(?:NEEDED|DLL Name:) +(\S+)", listing)
assert needed
assert all(re.fullmatch(SYSTEM_LIBRARIES, library.lower()) for library in needed), needed

assert re.search(r"vpmovmskb +%ymm", listing), "no AVX2 kernels"
assert re.search(rb"Parallel framework: +pthreads|pthreads\0", binary), "no threads"

notices = {found[1] for name in names if (found := re.search(r"\.dist-info/licenses/([^/]+)/.", name))}
assert notices == LINKED | (LINKED_ON_WINDOWS if name.endswith(".pyd") else set()), notices
assert b"incorrect header check" not in binary, "zlib is linked, and has no notice"
