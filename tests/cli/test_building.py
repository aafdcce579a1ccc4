"""What a build decides before it compiles anything."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from conftest import ROOT

SUPPORTED = "sm_75 sm_80 sm_86 sm_87 sm_89 sm_90 sm_100 sm_110 sm_103 sm_120"


def run(*command, **options):
    return subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)


@pytest.mark.parametrize(
    ("present", "for_all", "expected"),
    [
        ("", "OFF", "75-real;80-real;90"),
        ("NVIDIA-SMI has failed", "OFF", "75-real;80-real;90"),
        ("8.0 8.0", "OFF", "80"),
        ("12.0 8.6", "OFF", "86-real;120"),
        ("6.1 9.0", "OFF", "90"),
        ("13.0", "OFF", "75-real;80-real;90"),
        ("8.0", "ON", "75-real;80-real;86-real;89-real;90-real;100-real;120"),
    ],
)
def test_the_gpus_that_are_present_are_compiled_for(present, for_all, expected):
    Path("choose.cmake").write_text(
        f"cmake_minimum_required(VERSION 3.22)\ninclude({ROOT}/cmake/CudaArchitectures.cmake)\n"
        f'isogon_choose_architectures("{SUPPORTED}" "{present}" {for_all} chosen)\nmessage("${{chosen}}")\n'
    )
    assert run("cmake", "-P", "choose.cmake").stderr.strip() == expected


def install_on_mock_system(commands):
    """Runs the script with only these commands, and the plain tools that it needs. Returns what it said and ran."""
    Path("bin").mkdir()
    for tool in ["bash", "awk", "sort", "dirname", "env", "mktemp", "rm"]:
        os.symlink(shutil.which(tool), f"bin/{tool}")
    for name, body in commands.items():
        Path("bin", name).write_text(f'#!/bin/sh\necho "{name} $*" >>{Path.cwd()}/calls\n{body}\n')
        Path("bin", name).chmod(0o755)
    done = run(ROOT / "scripts/install-packages", "build", env={"PATH": str(Path("bin").resolve())})
    assert done.returncode == 0, done.stderr
    return done.stderr, Path("calls").read_text()


FEDORA = {"dnf": "", "rpm": '[ "$3" != fmt-devel ]', "sudo": ""}


def test_a_user_without_root_is_told_the_systems_own_name_for_a_package():
    said, calls = install_on_mock_system(FEDORA | {"id": "echo 1000", "cmake": "exit 1"})
    assert "dnf install fmt-devel\n" in said and "sudo" not in calls


def test_libraries_that_cmake_finds_need_no_root():
    said, calls = install_on_mock_system(FEDORA | {"id": "echo 1000 wheel", "cmake": ""})
    assert said == "" and "sudo" not in calls


def test_an_administrator_gets_what_is_missing_installed():
    _, calls = install_on_mock_system(FEDORA | {"id": "echo 1000 wheel", "cmake": "exit 1"})
    assert "sudo env dnf install" in calls and calls.endswith(" fmt-devel\n")


def test_homebrew_installs_openmp_without_root():
    _, calls = install_on_mock_system({"brew": "echo /nowhere", "id": "echo 501 admin", "sudo": ""})
    assert "libomp" in calls.splitlines()[-1].split() and "sudo" not in calls


def test_a_users_build_has_no_fatal_warnings_and_does_without_optional_libraries():
    flags = ["-DISOGON_CUDA=OFF", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON", "-DCMAKE_DISABLE_FIND_PACKAGE_PkgConfig=ON"]
    done = run("cmake", "--preset", "release", "-S", ROOT, "-B", Path.cwd(), *flags)
    assert done.returncode == 0 and "PNG and PDF output is left out" in done.stderr, done.stderr
    assert "-Werror" not in Path("compile_commands.json").read_text()


def test_every_archive_that_may_be_fetched_has_one_hash():
    text = (ROOT / "cmake/Dependencies.cmake").read_text() + (ROOT / "tests/CMakeLists.txt").read_text()
    fetched = re.findall(r"isogon_(?:require|fetch)\((\w+)", text)
    hashed = re.findall(r"^[0-9a-f]{64}  (\w+) ", (ROOT / "cmake/archives.sha256").read_text(), re.M)
    assert sorted(fetched) == sorted(hashed) and len(hashed) > 10
