"""Adds the licences of all that a wheel bundles to it, and makes a tarball of its command. build-portable runs this."""

import argparse
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
COMMON_LICENCES = Path("/usr/share/common-licenses")


def packages_of(libraries: Path, sysroot: Path) -> set[str]:
    """The Debian packages that the bundled libraries are from. auditwheel has put a hash into each name."""
    owners = {
        Path(line.split(" ", 1)[1]).name: line.split(" ")[0] for line in (sysroot / ".files").read_text().splitlines()
    }
    return {owners[re.sub(r"-[0-9a-f]{8}(?=\.)", "", library.name)] for library in libraries.iterdir()}


def collect_licences(folder: Path, copyrights: dict[str, Path]) -> None:
    folder.mkdir(parents=True)
    for name, source in copyrights.items():
        shutil.copyfile(source, folder / f"{name}.txt")
    # Debian's copyright files refer to these for the full texts.
    shutil.copytree(COMMON_LICENCES, folder / "common-licenses")


def cuda_licence(toolkit: Path) -> Path:
    """That of the static CUDA runtime, from NVIDIA's installer, its Debian packages or its wheels."""
    found = [*toolkit.glob("EULA.txt"), *Path("/usr/share/doc").glob("cuda-cudart-*/copyright")]
    for wheels in [toolkit / "dist-info", toolkit.parents[1]]:
        found += wheels.glob("nvidia_cuda_runtime*.dist-info/**/License.txt")
    if not found:
        sys.exit(f"{toolkit}: the licence of the CUDA runtime was not found")
    return found[0]


def write_tarball(unpacked: Path, licences: Path, path: Path) -> None:
    """The command finds its libraries in ../isogon.libs, here as in the wheel."""
    contents = {
        "bin/isogon": unpacked / "isogon.scripts/isogon",
        "isogon.libs": unpacked / "isogon.libs",
        "licences": licences,
    }
    contents |= {name: ROOT / name for name in ["README.md", "docs", "examples", "scripts/slurm"]}

    def without_owner(entry: tarfile.TarInfo) -> tarfile.TarInfo:
        entry.uid = entry.gid = 0
        entry.uname = entry.gname = ""
        return entry

    with tarfile.open(path, "w:gz", compresslevel=6) as tarball:
        for name, source in contents.items():
            tarball.add(source, f"{path.name.removesuffix('.tar.gz')}/{name}", filter=without_owner)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wheel", type=Path)
    parser.add_argument("out", type=Path)
    parser.add_argument("--sysroot", type=Path, required=True)
    parser.add_argument("--cuda", type=Path, required=True)
    parser.add_argument("--compiled-in", nargs="+", required=True, help="this machine's packages")
    arguments = parser.parse_args()
    arguments.out.mkdir(parents=True)
    with tempfile.TemporaryDirectory() as scratch:
        subprocess.run(["wheel", "unpack", "--dest", scratch, arguments.wheel], check=True, capture_output=True)
        unpacked = next(Path(scratch).iterdir())
        bundled = packages_of(unpacked / "isogon.libs", arguments.sysroot)
        copyrights = {name: arguments.sysroot / "usr/share/doc" / name / "copyright" for name in bundled}
        copyrights |= {name: Path("/usr/share/doc", name, "copyright") for name in arguments.compiled_in}
        licences = next(unpacked.glob("*.dist-info")) / "licenses"
        collect_licences(licences, copyrights | {"cuda-runtime": cuda_licence(arguments.cuda)})
        subprocess.run(["wheel", "pack", "--dest-dir", arguments.out, unpacked], check=True, capture_output=True)
        write_tarball(unpacked, licences, arguments.out / f"{unpacked.name}-linux-x86_64.tar.gz")


if __name__ == "__main__":
    main()
