"""The form of the files in a release. For macOS, which cannot run here, this is all the proof."""

import hashlib
import os
import re
import shutil
import struct
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

DIST = Path(os.environ["DIST"])
WORK = Path(os.environ["WORK"])
PLATFORMS = os.environ["PLATFORMS"].split()
RELEASE = f"sqlite-combinatorics-{os.environ['VERSION']}"
ENTRY_POINT = "sqlite3_combinatorics_init"
NOTICES = {"NOTICE.md", "COPYING.LESSERv3", "COPYINGv3", "COPYINGv2"}
NOTICES |= {"relink/combinatorics.c", "relink/combinatorics.h"}

# What pip calls such a machine, and what LLVM calls its libraries.
MACHINES = {
    "linux-x86_64": ("manylinux_2_17_x86_64", "elf64-x86-64"),
    "linux-aarch64": ("manylinux_2_17_aarch64", "elf64-littleaarch64"),
    "linux-musl-x86_64": ("musllinux_1_2_x86_64", "elf64-x86-64"),
    "linux-musl-aarch64": ("musllinux_1_2_aarch64", "elf64-littleaarch64"),
    "windows-x86_64": ("win_amd64", "COFF-x86-64"),
    "macos-arm64": ("macosx_14_0_arm64", "Mach-O arm64"),
    "macos-x86_64": ("macosx_10_15_x86_64", "Mach-O 64-bit x86-64"),
}


def on(*systems):
    chosen = [platform for platform in PLATFORMS if platform.startswith(systems or "")]
    return pytest.mark.parametrize("platform", chosen, scope="module")


def output(*command, **options):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


def files_in(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def library(platform, tmp_path_factory):
    """The library of the platform's archive, unpacked."""
    folder = tmp_path_factory.mktemp(platform)
    (archive,) = DIST.glob(f"{RELEASE}-{platform}.*")
    shutil.unpack_archive(archive, folder)
    (found,) = folder.glob(f"{RELEASE}-{platform}/combinatorics.*")
    return found


@pytest.fixture(scope="module")
def npm_package(tmp_path_factory):
    folder = tmp_path_factory.mktemp("npm")
    shutil.unpack_archive(DIST / f"{RELEASE}.tgz", folder)
    return folder / "package"


def test_every_file_has_a_checksum():
    listed = re.findall(r"(.*): OK", output("sha256sum", "--check", "SHA256SUMS", cwd=DIST))
    assert set(listed) == files_in(DIST) - {"SHA256SUMS"}


@on()
def test_the_archive_names_the_gmp_that_the_release_includes(library):
    assert files_in(library.parent) == {library.name, *NOTICES}
    (gmp,) = DIST.glob("gmp_*")
    checksum = hashlib.sha256(gmp.read_bytes()).hexdigest()
    assert f"{checksum}  {gmp.name}" in (library.parent / "NOTICE.md").read_text()


@on()
def test_the_library_is_for_its_machine_and_names_no_folder_of_ours(platform, library):
    assert f"Format: {MACHINES[platform][1]}\n" in output("llvm-readobj", library)
    assert os.fsencode(WORK) not in library.read_bytes()


@on("linux")
def test_linux(platform, library):
    assert output("llvm-nm", "-D", "--defined-only", "-j", library).split() == [ENTRY_POINT]
    imports = re.findall(r"^\w+", output("llvm-nm", "-D", "--undefined-only", "-j", library), re.M)
    assert "memmove" in imports, "the system's is the fastest"
    headers = output("llvm-readelf", "--dynamic", "--segments", "--version-info", library)
    needed = set(re.findall(r"Shared library: \[(.*)\]", headers))
    versions = [tuple(map(int, v.split("."))) for v in re.findall(r"GLIBC_([\d.]+)", headers)]
    if "musl" in platform:
        assert (needed, versions) == ({"libc.so"}, [])
    else:
        assert needed <= {"libc.so.6", "libm.so.6", "libpthread.so.0", "ld-linux-aarch64.so.1"}
        assert max(versions) <= (2, 17)
    # Hardened systems refuse to load a library that needs either.
    assert "TEXTREL" not in headers
    assert re.search(r"GNU_STACK .* RW ", headers)


@on("windows")
def test_windows(library):
    assert re.findall(r"Name: (.*)", output("llvm-readobj", "--coff-exports", library)) == [
        ENTRY_POINT
    ]
    imports = re.findall(r"Name: (.*)", output("llvm-readobj", "--coff-imports", library))
    assert set(imports) == {"KERNEL32.dll", "msvcrt.dll"}


@on("macos")
def test_macos(platform, library):
    def dump(option):
        return output("llvm-objdump", "--macho", option, library)

    assert re.findall(r"^0x\w+ +(\S+)", dump("--exports-trie"), re.M) == [f"_{ENTRY_POINT}"]
    used = re.findall(r"^\t(\S+)", dump("--dylibs-used"), re.M)
    assert used == ["@rpath/combinatorics.dylib", "/usr/lib/libSystem.B.dylib"]
    imports = output("llvm-nm", "-m", "--undefined-only", library).splitlines()
    assert {line.split("(")[-1] for line in imports} == {"from libSystem)"}
    oldest = re.search(r"(?:minos|version) (1\d\.\d+)", dump("--private-headers"))[1]
    assert oldest == {"macos-arm64": "11.0", "macos-x86_64": "10.13"}[platform]


@on("macos-arm64")
def test_apple_silicon_code_leaves_the_system_its_register(library):
    code = output("llvm-objdump", "--disassemble", "--no-show-raw-insn", library)
    assert re.search(r"\bx17\b", code)
    assert not re.search(r"\b[xw]18\b", code)


@on("macos-arm64")
def test_apple_silicon_code_is_signed(library):
    """macOS kills a process at the first page whose hash is not that in the code directory."""
    headers = output("llvm-objdump", "--macho", "--private-headers", library)
    start = int(re.search(r"LC_CODE_SIGNATURE\n.*\n +dataoff (\d+)", headers)[1])
    image = library.read_bytes()
    magic, _, _, first_slot, offset = struct.unpack_from(">5I", image, start)
    assert (magic, first_slot) == (0xFADE0CC0, 0)

    directory = image[start + offset :]
    magic, _, _, flags, hashes, _, _, pages, limit = struct.unpack_from(">9I", directory)
    hash_size, hash_type, _, page_bits = directory[36:40]
    ad_hoc, sha256 = 2, 2
    assert (magic, flags & ad_hoc, limit, hash_type) == (0xFADE0C02, ad_hoc, start, sha256)
    code, size = image[:start], 1 << page_bits
    expected = [hashlib.sha256(code[at : at + size]).digest() for at in range(0, start, size)]
    assert directory[hashes : hashes + pages * hash_size] == b"".join(expected)


@on()
def test_pip_picks_a_wheel_that_is_the_plain_one_with_this_library(platform, library, tmp_path):
    target = ["--platform", MACHINES[platform][0], "--python-version", "3.10", "--target", tmp_path]
    source = ["--no-index", "--find-links", DIST, "--no-deps", "--only-binary", ":all:"]
    pip = [sys.executable, "-m", "pip", "install", "--no-compile"]
    output(*pip, *target, *source, "sqlite-combinatorics")

    (plain_wheel,) = WORK.glob("plain-wheel/*.whl")
    with zipfile.ZipFile(plain_wheel) as plain:
        for name in plain.namelist():
            path = tmp_path / name
            if path.name == "combinatorics.so":
                assert path.with_name(library.name).read_bytes() == library.read_bytes()
                assert path.exists() == (library.suffix == ".so")
            elif path.name not in ("WHEEL", "RECORD"):
                assert path.read_bytes() == plain.read(name)
    assert files_in(next(tmp_path.glob("*.dist-info/licenses"))) >= NOTICES


@on()
def test_the_npm_package_has_this_library(platform, library, npm_package):
    assert (npm_package / "lib" / platform / library.name).read_bytes() == library.read_bytes()


def test_the_npm_package_and_the_playground_carry_the_notices(npm_package):
    assert files_in(npm_package / "licenses") >= NOTICES
    assert files_in(DIST / "playground/licenses") >= NOTICES
    assert "# @codemirror/view " in (DIST / "playground/LICENSES.txt").read_text()


@on("linux-x86_64")
def test_the_notice_says_how_to_relink(library, tmp_path):
    shutil.copytree(library.parent / "relink", tmp_path / "relink")
    shutil.copytree(WORK / "linux-x86_64/gmp", tmp_path / "gmp")
    (tmp_path / "gmp/.libs").symlink_to(".")
    command = re.search(r"^    (cc .*)", (library.parent / "NOTICE.md").read_text(), re.M)[1]
    output("sh", "-c", f"{command} -O0", cwd=tmp_path)
    answer = output(
        "sqlite3", ":memory:", ".load ./combinatorics", "SELECT factorial(25)", cwd=tmp_path
    )
    assert answer == "15511210043330985984000000\n"


@pytest.mark.parametrize(
    ("runner", "passes"),
    [
        ("printf 'slt: 3 passed, 0 failed\\r\\n'", True),
        ("true", False),
        ("echo 'slt: 0 passed, 0 failed'", False),
        ("echo 'slt: 3 passed, 10 failed'", False),
        ("echo 'slt: 3 passed, 0 failed'; echo Unhandled page fault", False),
        ("echo 'slt: 3 passed, 0 failed'; exit 5", False),
    ],
)
def test_a_run_of_the_scripts_must_end_with_a_clean_tally(runner, passes):
    command = ["sh", Path(__file__).with_name("scripts.sh"), "label", "sh", "-c", runner]
    assert (subprocess.run(command, capture_output=True).returncode == 0) == passes
