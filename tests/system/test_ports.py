"""Other systems, as far as a Debian 12 machine on x86-64 can stand in for them. These need root, for chroot.

The tests with "quick" in their names run in CI, and all of them before a release. What they download and build stays
in build-ports. ISOGON_PORT_GRAPH names one more graph whose layouts are compared.
"""

import json
import os
import re
import shlex
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from conftest import EXAMPLES, ROOT, isogon

PORTS = ROOT / "build-ports"
SCRIPTS = ROOT / "scripts"
JOBS = str(os.cpu_count())
ORDINARY_USER = 1000
GRAPHS = [EXAMPLES / name for name in ["town.edges", "friends.edges", "petersen.edges", "primates.nwk", "sauces.dot"]]
GRAPHS += [Path(path).resolve() for path in [os.environ.get("ISOGON_PORT_GRAPH")] if path]


def run(*command, env=None, **options):
    words = list(map(str, command))
    done = subprocess.run(words, capture_output=True, text=True, env=os.environ | (env or {}), **options)
    assert done.returncode == 0, f"{shlex.join(words)}\n{done.stdout[-6000:]}\n{done.stderr[-6000:]}"
    return done.stdout


def libraries():
    """The build's packages, without its tools."""
    return [name for name in run(SCRIPTS / "install-packages", "--list", "apt-get", "build").split() if "-dev" in name]


def sysroot(name, suite, architecture, *packages):
    run(SCRIPTS / "make-sysroot", suite, architecture, PORTS / name, *packages)
    return PORTS / name


def in_root(root, *command, user=0, **options):
    return run(SCRIPTS / "in-root", root, user, *command, **options)


def copy_checkout(root):
    """It keeps the times of the files, so that a second run builds only what has changed."""
    names = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT).split("\0")
    for name in (name for name in names if (ROOT / name).is_file()):
        (root / "isogon" / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(ROOT / name, root / "isogon" / name)


def configuration(source, folder, *flags):
    usual = ["-G", "Ninja", "-DISOGON_CUDA=OFF", "-DISOGON_WERROR=ON", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON"]
    features = [f"-DISOGON_{feature}=ON" for feature in ["CGRAPH", "XLSX", "CAIRO"]]
    return ["cmake", "--preset", "release", "-S", source, "-B", folder, "-DISOGON_FETCH=OFF", *usual, *features, *flags]


def units_of(folder):
    """Each command of a build, without its output."""
    commands = [shlex.split(unit["command"]) for unit in json.loads((folder / "compile_commands.json").read_text())]
    assert len(commands) >= 10
    return [[*words[: words.index("-o")], words[-1]] for words in commands]


def run_all(check, units):
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(check, units))


def assert_same_bytes(other):
    """`other` takes the arguments of the command, and standard input."""
    for graph in GRAPHS:
        arguments = [
            "layout",
            "-",
            "--quiet",
            *{".nwk": ["--from", "newick"], ".dot": ["--from", "dot"]}.get(graph.suffix, []),
        ]
        text = graph.read_text()
        assert other(*arguments, input=text) == isogon(*arguments, input=text).stdout, graph.name


def test_quick_syntax_with_gcc_11():
    run(*configuration(ROOT, PORTS / "gcc-11", "-DCMAKE_CXX_COMPILER=g++-11"))
    run_all(lambda words: run(*words, "-fsyntax-only"), units_of(PORTS / "gcc-11"))


def test_syntax_with_the_compiler_and_libraries_of_debian_sid():
    """Not in CI, where a change to sid would stop unrelated work."""
    tools = ["bash", "coreutils", "dash", "g++", "cmake", "ninja-build", "pkgconf", "libgmock-dev"]
    root = sysroot("sid", "sid", "amd64", *tools, *libraries())
    copy_checkout(root)
    compilers = ["-DCMAKE_C_COMPILER=gcc", "-DCMAKE_CXX_COMPILER=g++"]
    in_root(root, *configuration("/isogon", "/isogon/build", *compilers, "-DISOGON_TESTS=ON"))
    run_all(lambda words: in_root(root, *words, "-fsyntax-only"), units_of(root / "isogon/build"))


def test_compiles_for_macos_with_libcxx():
    """zig is Clang with the headers of macOS. It cannot link the libraries, and nothing here can run the result."""
    tools = PORTS / "zig"
    run("/usr/bin/python3", "-m", "venv", tools)
    run(tools / "bin/pip", "install", "--quiet", "-r", SCRIPTS / "ports-requirements.txt")
    compilers = ["-DCMAKE_C_COMPILER=clang", "-DCMAKE_CXX_COMPILER=clang++"]
    run(*configuration(ROOT, PORTS / "macos", *compilers))
    # The libraries' headers come after the system's, so that none of Linux's own is taken.
    includes = ["-idirafter", "/usr/include"]
    includes += ["-idirafter", run("clang++", "-print-resource-dir").strip() + "/include"]
    zig = [tools / "bin/python", "-m", "ziglang", "c++", "-target", "aarch64-macos", "-c", *includes]

    def compile_unit(numbered):
        number, words = numbered
        run(*zig, *(word for word in words[1:] if not word.startswith("-O")), "-O0", "-g0", "-o", f"{number}.o")

    run_all(compile_unit, enumerate(words for words in units_of(PORTS / "macos") if "-mavx" not in " ".join(words)))


def test_arm_gives_the_same_bytes():
    root = sysroot("arm-root", "bookworm", "arm64", "libstdc++-12-dev", "libgmock-dev", *libraries())
    toolchain = ["--toolchain", ROOT / "cmake/toolchains/aarch64.cmake", "-DISOGON_TESTS=ON"]
    env = {"ISOGON_SYSROOT": str(root)}
    run(*configuration(ROOT, PORTS / "arm", *toolchain), env=env)
    run("cmake", "--build", PORTS / "arm", "-j", JOBS, "--target", "isogon_cli", "golden_tests", env=env)
    qemu = ["qemu-aarch64", "-L", root]
    assert "[  PASSED  ] 1 test" in run(*qemu, PORTS / "arm/tests/golden_tests")
    assert_same_bytes(lambda *arguments, **options: run(*qemu, PORTS / "arm/isogon", *arguments, **options))


def test_fetched_libraries_give_the_same_bytes_with_gcc_11():
    """Debian's copies of the releases stand in for the downloads. It has the pinned version of all but expat."""
    packages = {"eigen": "eigen3", "fmt": "fmtlib", "json": "nlohmann-json3", "fast_float": "fast-float"}
    packages |= {"zstd": "libzstd"} | {
        n: n for n in ["cli11", "nanoflann", "xxhash", "zlib", "planarity", "googletest"]
    }
    sources = PORTS / "sources"
    run(SCRIPTS / "debian-source", "trixie", sources, *packages.values())
    run(SCRIPTS / "debian-source", "bookworm", sources, "expat")
    # utfcpp is only headers, so its installed folder is a copy too.
    shutil.copytree("/usr/include/utf8cpp", sources / "utfcpp/source", dirs_exist_ok=True)
    packages |= {"expat": "expat", "utfcpp": "utfcpp"}
    copies = [f"-DFETCHCONTENT_SOURCE_DIR_{name.upper()}={sources / package}" for name, package in packages.items()]
    flags = ["-DCMAKE_CXX_COMPILER=g++-11", "-DISOGON_TESTS=ON", "-DISOGON_WERROR=OFF"]
    run(*configuration(ROOT, PORTS / "fetched", *flags, *copies))
    run("cmake", "--build", PORTS / "fetched", "-j", JOBS, "--target", "isogon_cli", "golden_tests")
    program = PORTS / "fetched/isogon"
    assert not any(name in run("readelf", "-d", program) for name in ["expat", "zstd", "planarity", "xxhash", "libz."])
    assert "[  PASSED  ] 1 test" in run(PORTS / "fetched/tests/golden_tests")
    assert_same_bytes(lambda *arguments, **options: run(program, *arguments, **options))


def assert_readmes_gallery_is_drawn(root, readme):
    commands = re.findall(r"^(build/isogon layout .* -o (\S+))$", readme, re.M)
    assert len(commands) == readme.count("](docs/pictures/gallery-")
    for line, picture in commands:
        in_root(root, "sh", "-c", f"cd /isogon && {line}")
        assert (root / "isogon" / picture).read_bytes().startswith(b"\x89PNG")


def assert_readmes_python_runs(root, readme):
    """The root knows nothing of this machine's package index, so the wheels that pip needs are brought to it."""
    in_root(root, "sh", "-c", re.search(r"`(apt install .*?)`", readme)[1] + " -y")
    wanted = ["--python-version=3.13", "--platform=manylinux_2_28_x86_64", "scikit-build-core", "numpy", "networkx"]
    run(ROOT / "build-portable/tools/bin/pip", "download", "--only-binary=:all:", "-d", root / "tmp/wheels", *wanted)
    in_root(root, "python3", "-m", "venv", "/tmp/env")
    in_root(root, "/tmp/env/bin/pip", "install", "--no-index", "--find-links=/tmp/wheels", "/isogon", "networkx")
    code = re.search(r"```python\n(.*?)```", readme, re.S)[1] + "print(len(set(map(tuple, positions.values()))))"
    assert in_root(root, "/tmp/env/bin/python", "-c", code) == "34\n"
    assert_same_bytes(lambda *arguments, **options: in_root(root, "/tmp/env/bin/isogon", *arguments, **options))


def test_the_readmes_commands_on_a_fresh_debian_13():
    root = PORTS / "debian-13"
    shutil.rmtree(root, ignore_errors=True)
    mirror = run("bash", "-c", f"source {SCRIPTS}/debian-mirror.sh && debian_mirror").strip()
    run("debootstrap", "--variant=minbase", "--include=make", "trixie", root, mirror)
    copy_checkout(root)
    in_root(root, "make", "-C", "/isogon", "demo")
    assert (root / "isogon/build/demo.png").read_bytes().startswith(b"\x89PNG")
    assert_same_bytes(lambda *arguments, **options: in_root(root, "/isogon/build/isogon", *arguments, **options))
    readme = (ROOT / "README.md").read_text()
    assert_readmes_gallery_is_drawn(root, readme)
    assert_readmes_python_runs(root, readme)
    assert "100% tests passed" in in_root(root, "make", "-C", "/isogon", "test")


@pytest.fixture
def debian_11():
    """It has no compiler, no Python and none of isogon's libraries."""
    root = sysroot("debian-11", "bullseye", "amd64", "bash", "coreutils", "tar", "gzip", "zlib1g", "libstdc++6")
    shutil.rmtree(root / "tmp/home", ignore_errors=True)
    in_root(root, "mkdir", "/tmp/home", user=ORDINARY_USER)
    return root


def assert_whole_command(command):
    version = command("--version")
    assert "cuda" in version and version.splitlines()[2:] == isogon("--version").stdout.splitlines()[2:]
    assert_same_bytes(command)
    assert command("layout", "-", "--to", "pdf", input="a b\n", errors="replace").startswith("%PDF")


def test_quick_tarball_for_an_ordinary_user_on_debian_11(debian_11):
    tarball = next((ROOT / "build/portable").glob("*.tar.gz"))
    shutil.copy(tarball, debian_11 / "tmp/home")
    in_root(debian_11, "tar", "-C", "/tmp/home", "-xf", f"/tmp/home/{tarball.name}", user=ORDINARY_USER)
    folder = f"/tmp/home/{tarball.name.removesuffix('.tar.gz')}"
    assert (debian_11 / folder[1:] / "licences/libcairo2.txt").exists()
    assert_whole_command(
        lambda *arguments, **options: in_root(
            debian_11, f"{folder}/bin/isogon", *arguments, user=ORDINARY_USER, **options
        )
    )


def python_3_11_for(root):
    """Debian 11 has only Python 3.9, so 3.11 is built there, as a cluster's module would be."""
    built = PORTS / "python-root/opt/python"
    if not (built / "bin/python3").exists():
        tools = [
            "bash",
            "dash",
            "coreutils",
            "sed",
            "grep",
            "gawk",
            "findutils",
            "diffutils",
            "make",
            "gcc",
            "libc6-dev",
        ]
        builder = sysroot("python-root", "bullseye", "amd64", *tools, "zlib1g-dev", "libffi-dev")
        run(SCRIPTS / "debian-source", "bookworm", builder / "source", "python3.11")
        script = "ln -sf gawk /usr/bin/awk; cd /source/python3.11; ./configure CC=gcc OPT=-O0 --prefix=/opt/python"
        script += f" --without-ensurepip --disable-test-modules && make -j {JOBS} && make install"
        in_root(builder, "bash", "-c", script)
    shutil.rmtree(root / "opt/python", ignore_errors=True)
    shutil.copytree(built, root / "opt/python", symlinks=True)
    for library in PORTS.glob("python-root/usr/lib/*/libffi.so.*"):
        shutil.copy(library, root / "usr/lib")
    return "/opt/python/bin/python3"


def test_wheel_for_an_ordinary_user_on_debian_11(debian_11):
    python = python_3_11_for(debian_11)
    glibcs = [f"--platform=manylinux_2_{minor}_x86_64" for minor in range(17, 32)]
    wheel = next((ROOT / "build/portable").glob("*.whl"))
    pip = [ROOT / "build-portable/tools/bin/pip", "install", "--quiet", "--only-binary=:all:", "--python-version=3.11"]
    in_root(debian_11, python, "-m", "venv", "--without-pip", "/tmp/home/env", user=ORDINARY_USER)
    packages = "tmp/home/env/lib/python3.11/site-packages"
    run(*pip, *glibcs, "--target", debian_11 / packages, wheel)

    def in_python(*arguments, **options):
        return in_root(debian_11, "/tmp/home/env/bin/python", *arguments, user=ORDINARY_USER, **options)

    assert_whole_command(lambda *arguments, **options: in_python(f"/{packages}/bin/isogon", *arguments, **options))
    shutil.copy(EXAMPLES / "town.edges", debian_11 / "tmp/home")
    drawn = in_python("-c", "import isogon\nfor at in isogon.layout('/tmp/home/town.edges').values(): print(*at)")
    rows = isogon("layout", EXAMPLES / "town.edges").stdout.splitlines()[1:]
    assert list(map(float, drawn.split())) == [float(value) for row in rows for value in row.split(",")[1:]]
