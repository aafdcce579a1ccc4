"""The manual is held against the command."""

import re
import shutil
import subprocess

import pytest
from conftest import BUILD, EXAMPLES, ROOT, environment, isogon

FLAG = r"(?<![\w-])--[a-z][a-z-]*"
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def flags_in_help(command):
    options = isogon(command, "--help").stdout
    return set(re.findall(r"^ {2,10}(?:-\w, *)?(--[a-z-]+)", options, re.M)) - {"--help"}


def test_cli_md_gives_every_flag_of_every_subcommand_and_no_other():
    commands = re.findall(r"^  ([a-z]+)  ", isogon("--help").stdout.split("Subcommands:")[1], re.M)
    assert len(commands) >= 9
    documented = {command: set() for command in commands}
    for section in (ROOT / "docs/cli.md").read_text().split("\n## ")[1:]:
        users = re.search(r"^For (.*)\.$", section, re.M)
        flags = {flag for row in re.findall(r"^\| `(.*?)` \|", section, re.M) for flag in re.findall(FLAG, row)}
        for command in re.findall(r"`(\w+)`", users[1]) if users else []:
            documented[command] |= flags
    assert documented == {command: flags_in_help(command) for command in commands}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_recipes_run():
    if not {"dot", "png"} <= set(re.findall(r"\w+", isogon("--version").stdout)):
        pytest.skip("built without an optional format")
    shutil.copytree(EXAMPLES, "examples")
    env = environment()
    env["PATH"] = f"{BUILD}:/usr/bin:{env['PATH']}"
    blocks = re.findall(r"```(sh|python)\n(.*?)```", (ROOT / "docs/recipes.md").read_text(), re.S)
    assert len(blocks) >= 4
    for language, code in blocks:
        interpreter = ["bash", "-eo", "pipefail", "-c"] if language == "sh" else ["python3", "-c"]
        done = subprocess.run([*interpreter, code], env=env, capture_output=True, text=True)
        assert done.returncode == 0, code + done.stderr
