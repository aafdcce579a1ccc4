"""The .deb and the tarball, used away from the checkout and the build."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest
from conftest import BUILD, EXAMPLES, ROOT


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def packages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("packages")
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", folder)
    return folder


@pytest.fixture
def prefix(packages):
    run("dpkg-deb", "--extract", next(packages.glob("*.deb")), "root")
    return Path("root/usr").resolve()


def test_the_deb_declares_its_dependencies(packages):
    depends = run("dpkg-deb", "--field", next(packages.glob("*.deb")), "Depends")
    assert all(name in depends for name in ["libstdc++6", "libexpat1", "libzstd1"]) and "cuda" not in depends


def test_the_installed_command_needs_nothing_from_the_checkout(prefix):
    shutil.copy(prefix / "share/doc/isogon/examples/islands.csv", ".")
    run(prefix / "bin/isogon", "layout", "islands.csv", "-o", "out.svg", "-o", "out.html")
    assert "Harbour" in Path("out.svg").read_text()
    for path in [prefix / "bin/isogon", *prefix.glob("lib/**/*.*")]:
        assert path.is_dir() or f"{ROOT}/".encode() not in path.read_bytes(), path


def test_the_tarball_runs_where_it_is_unpacked(packages):
    run("tar", "xf", next(packages.glob("*.tar.gz")))
    assert run(next(Path().glob("*/bin/isogon")), "layout", "-", input="a b\n").startswith("id,x,y\n")


def test_the_man_page_and_the_completions_work(prefix):
    assert "--length-tolerance" in run(
        "man", "-l", next(prefix.glob("share/man/man1/isogon.1*")), env=os.environ | {"MANWIDTH": "200"}
    )
    env = os.environ | {"PATH": f"{prefix}/bin:{os.environ['PATH']}"}
    for line, expected in [("lay", "layout"), ("layout --no-", "--no-new-crossings"), ("batch --preset q", "quality")]:
        script = f"source {prefix}/share/bash-completion/completions/isogon; "
        script += f"COMP_WORDS=(isogon {line}); COMP_CWORD={len(line.split())}; _isogon; echo ${{COMPREPLY[*]}}"
        assert run("bash", "-c", script, env=env).strip() == expected
        script = f'compadd() {{ shift; print -l -- "$@" }}; words=(isogon {line}); CURRENT={len(line.split()) + 1}; '
        script += f"source {prefix}/share/zsh/vendor-completions/_isogon"
        assert expected in run("zsh", "-f", "-c", script, env=env).split()


def test_the_example_project_builds_through_find_package(prefix):
    shutil.copytree(EXAMPLES / "cpp", "example")
    run("cmake", "-S", "example", "-B", "example/build", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", "example/build")
    assert "crossings: 0" in run("example/build/example") and Path("wheel.svg").exists()


def test_the_library_exports_only_the_public_api(prefix):
    symbols = run("nm", "-D", "-C", "--defined-only", next(prefix.glob("lib/**/libisogon.so")))
    assert "isogon::layout(" in symbols
    assert not any(
        name in symbols for name in ["isogon::host", "isogon::io", "isogon::kernels", "thrust", "Eigen", "cuda"]
    )
