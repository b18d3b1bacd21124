"""The docs' examples are run, so they stay true."""

import ast
import doctest
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
from xml.etree import ElementTree

import pytest

import mrsbe_cli
from docs import report_picture, rule_page
from mrsbe_cli import plot, read_instance, validate
from mrsbe_cli.commands.group import cli
from mrsbe_cli.rules import RULES
from tests.cells import cell
from tests.helpers import ROOT, SAMPLES, TINY, TINY_PATH, edit, generated, run, run_example
from tests.systems import needs_program, posix_only

COMMANDS, API = (ROOT / "docs" / name for name in ("commands.md", "api.md"))
README, GUIDE = ROOT / "README.md", ROOT / "docs" / "guide.md"
PAGES = [*sorted(ROOT.glob("*.md")), SAMPLES / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_rule_page_is_current():
    assert rule_page.PAGE.read_text() == rule_page.page(), "run `make docs`"


def test_the_picture_of_a_report_is_current(monkeypatch):
    monkeypatch.chdir(SAMPLES)
    drawn = ElementTree.parse(report_picture.PICTURE).iterfind(".//{*}text")
    words = "".join(text.text for text in drawn).split()
    report = run(*report_picture.COMMAND).stdout
    assert "".join(report.split()) in "".join(words), "run `make docs`"


def test_the_output_in_the_readme_is_real(monkeypatch):
    monkeypatch.chdir(ROOT)
    examples = re.findall(r"(?ms)^\$ mrsbe (.*?)\n(.*?)(?=^\$ |^```)", README.read_text("utf-8"))
    assert examples
    for command, output in examples:
        assert run(*command.split()).stdout == output


def test_the_guide_from_start_to_end(tmp_path, monkeypatch):
    examples = GUIDE.with_name("examples")
    folder = shutil.copytree(examples, tmp_path / "examples", copy_function=shutil.copyfile)
    monkeypatch.chdir(folder)
    step = r"(?ms)^\$ (\S+) (.*?)\n(.*?)(?=^\$ |^```)|^```diff\n-(.*?)\n\+(.*?)\n"
    exit_codes = []
    for program, arguments, output, old, new in re.findall(step, GUIDE.read_text("utf-8")):
        if program == "mrsbe":
            result = run(*arguments.split())
            assert result.stdout == output, arguments
            exit_codes.append(result.exit_code)
        elif program == "python3":
            subprocess.check_call([sys.executable, *arguments.split()])
        else:
            script = folder / "export.py"
            script.write_text(edit(script.read_text(), old, new))
    assert exit_codes == [1, 0, 0, 0, 1, 0, 0, 0, 0, 1, 1]
    assert "invalid" in (folder / "first_try.html").read_text("utf-8").partition("</title>")[0]


def test_the_lines_that_make_a_latex_table(save, capsys):
    pytest.importorskip("jinja2", reason="Jinja2 is not installed")
    save(TINY, "instances/tiny_a.txt")
    save("0 4 5 1\n2 6 3\n", "anneal/tiny_a.1.txt")
    save("0 4 5 1\n2 6 3\n", "anneal/tiny_a.2.txt")
    save("0 4 1\n2 6 3\n", "greedy/tiny_a.txt")
    save(run("verify", "instances", "anneal", "greedy", "--format", "json").stdout, "results.json")
    [lines] = re.findall(r"(?s)```python\n(.*?)```", GUIDE.with_name("json.md").read_text("utf-8"))
    exec(lines, {})
    assert (
        r"tiny\_a.txt & 253 & -- & 0 & -- & 4.2 & -- & 2 & 0 & 2 & 1 & 2 & 0 \\"
        in capsys.readouterr().out
    )


def test_the_api_examples(monkeypatch):
    monkeypatch.chdir(SAMPLES)
    result = doctest.testfile(str(API), module_relative=False, encoding="utf-8")
    assert result.attempted and not result.failed


@pytest.mark.parametrize("name", cli.list_commands(None))
def test_every_command_is_documented_and_each_option_has_help(name):
    assert f"mrsbe {name} " in COMMANDS.read_text("utf-8")
    for option in cli.get_command(None, name).params:
        if option.param_type_name == "option":
            assert option.help, option.opts


def test_every_public_name_is_documented():
    members = [name for name in dir(read_instance(TINY_PATH)) if not name.startswith("_")]
    for name in (*mrsbe_cli.__all__, *plot.__all__, *members):
        assert re.search(rf"`{name}[`(]", API.read_text("utf-8")), name


def test_the_errors_that_allow_answers_are_listed():
    section = COMMANDS.read_text("utf-8").partition("## Answers from")[2].partition("\n## ")[0]
    lenient = {r.name for r in RULES.values() if r.severity == "error" and not r.blocks_answers}
    assert set(re.findall(r"`([a-z-]+)`", section)) & set(RULES) == lenient


def test_the_settings_that_the_docs_show_are_valid(save):
    [settings] = re.findall(r"(?s)```toml\n(.*?)```", (ROOT / "docs" / "ci.md").read_text("utf-8"))
    save(settings, "mrsbe.toml")
    assert run("validate", TINY_PATH).exit_code == 0


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text("utf-8"))
    return {heading.lower().replace(" ", "-") for heading in headings}


def test_links_lead_somewhere():
    for page in PAGES:
        for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            target = page.parent / path if path else page
            assert target.exists(), (page, path)
            assert not anchor or anchor in anchors(target), (page, anchor)


def test_the_example_that_builds_an_instance(tmp_path):
    run_example(
        "from_holes.py", ROOT / "docs" / "examples" / "holes.csv", path := tmp_path / "a.txt"
    )
    assert validate(path, strict=True, full_reach=True, solvable=True).solvable
    cell = read_instance(path)
    assert (cell.tasks, cell.collisions, cell.time(cell.iv(0, 4, 5))) == (8, 20, 400)


def test_that_example_takes_zones_and_enablers(save):
    holes = save("name,x,y,enablers\nA,0,1,\nB,1,1,A\nC,2,1,A B\nD,3,1,\n", "holes.csv")
    output = run_example("from_holes.py", holes, "a.txt", "-1:1", "1:2", "2:3")
    assert output == "A is task 6\nB is task 7\nC is task 8\nD is task 9\n"
    assert validate("a.txt", strict=True, solvable=True).solvable
    cell = read_instance("a.txt")
    assert [cell.reach(robot) for robot in range(3)] == [[6, 7], [7, 8], [8, 9]]
    assert (cell.enablers(8), cell.enablers(9), cell.collisions) == ([6, 7], [], 5)


@pytest.mark.slow
def test_the_example_that_shrinks_one(save):
    large = read_instance(save(text := generated(2, 30, seed=1)))
    x, y = large.coordinates(20)
    test = f"import sys; sys.exit(' {x:g} {y:g} ' in open(sys.argv[1]).read())"
    assert text.count(f" {x:g} {y:g} ") == 1
    run_example("shrink.py", "cell.txt", "small.txt", sys.executable, "-c", test)
    small = read_instance("small.txt")
    assert (x, y) in map(small.coordinates, small.task_labels)
    assert small.tasks <= 2 and validate(small).valid


def test_the_example_that_solves_one(tmp_path):
    pytest.importorskip("ortools", reason="OR-Tools is not installed")
    output = run_example("cp_sat.py", TINY_PATH, path := tmp_path / "s.txt", "--time-limit", "60")
    assert (output, mrsbe_cli.verify(TINY_PATH, path).makespan) == ("valid 253 optimal\n", 253)


def test_the_example_lets_an_idle_robot_enable_only_as_it_goes_home(save):
    pytest.importorskip("ortools", reason="OR-Tools is not installed")
    # Robot 1's start enables task 4, and its terminal bars task 5, which must so come first.
    text = cell([[4, 5], []], [(5, 0, 3, 1)], {4: [2]})
    assert run_example("cp_sat.py", save(text)) == "valid 231 optimal\n"


def test_no_module_touches_the_private_names_of_another():
    for path in [*(ROOT / "mrsbe_cli").rglob("*.py"), *(ROOT / "docs").rglob("*.py")]:
        nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
        used = [node for node in nodes if isinstance(node, ast.Attribute)]
        own = {node.attr for node in used if getattr(node.value, "id", "") in ("self", "cls")}
        names = {node.attr for node in used} | {
            node.name for node in nodes if isinstance(node, ast.alias)
        }
        private = {name for name in names if re.match(r"_[^_]", name)}
        assert private <= own | {
            "_replace",
            "_asdict",
            "_fields",
            "_field_defaults",
            "_exit",
            "_run_exitfuncs",
        }, path


@pytest.mark.slow
def test_the_examples_for_contributors_pass_the_tests_near_them(tmp_path):
    guide = (ROOT / "CONTRIBUTING.md").read_text("utf-8")
    rule, case, note, reporter = re.findall(r"(?s)```python\n(.*?)```", guide)
    for name in ("mrsbe_cli", "tests", "sample_instances", "docs"):
        shutil.copytree(ROOT / name, tmp_path / name, copy_function=shutil.copyfile)
    shutil.copyfile(ROOT / "pyproject.toml", tmp_path / "pyproject.toml")

    def append(name, text):
        with open(tmp_path / name, "a", encoding="utf-8") as file:
            file.write(text)

    def python(*arguments):
        script = "import runpy, sys; sys.path.insert(0, ''); runpy.run_module(sys.argv.pop(1), "
        command = [sys.executable, "-c", script + "run_name='__main__')", *arguments]
        result = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, check=False)
        assert result.returncode == 0, result.stdout + result.stderr
        return result.stdout

    append("mrsbe_cli/rules/new.py", rule)
    append("mrsbe_cli/notes.py", note)
    append("mrsbe_cli/render/reporters/count.py", reporter)
    append("mrsbe_cli/render/reporters/__init__.py", 'REPORTERS["count"] = "count.CountReporter"\n')
    cases = tmp_path / "tests" / "rules" / "test_each_rule.py"
    cases.write_text(
        cases.read_text("utf-8").replace("WARNINGS = [", f"WARNINGS = [{case},"), "utf-8"
    )
    python("docs.rule_page")
    near = ["tests/rules", "tests/validation/test_checks.py", "tests/validation/test_notes.py"]
    python("pytest", "-m", "not slow", *near, "tests/instance/test_build.py")
    append("cell.txt", edit(TINY, "V 0 0 0 1", "V 0 0 0 900000"))
    assert "(node 0) on line 7 takes 900,000" in python("mrsbe_cli", "validate", "cell.txt")
    assert python("mrsbe_cli", "validate", "cell.txt", "--format", "count") == "0\n"


def test_the_workflow_tries_the_oldest_version_of_each_dependency():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    pins = " ".join(project["dependencies"]).replace(">=", "==")
    [workflow] = (ROOT / ".github" / "workflows").iterdir()
    assert f"{pins}\n" in workflow.read_text()


@posix_only("shell")
@needs_program("git")
def test_the_review_recipe_shows_a_renamed_file_but_no_readme_and_no_change_on_main(save):
    def shell(script):
        path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
        env = {"PATH": path, "EMAIL": "a@example.org", "HOME": os.getcwd()}
        env |= {f"GIT_{role}_NAME": "test" for role in ("AUTHOR", "COMMITTER")}
        return subprocess.run(script, shell=True, env=env, capture_output=True, text=True)

    save(TINY, "instances/cell_v1.txt"), save("one", "instances/README.md")
    shell("git init -b main && git add . && git commit -m first && git checkout -b work")
    save(edit(TINY, "IV 13 11", "IV 13 12"), "instances/cell_v2.txt")
    save("two", "instances/README.md")
    shell("rm instances/cell_v1.txt && git add . && git commit -m second")
    shell("git checkout main")
    save(edit(TINY, "IV 9 11", "IV 9 77"), "instances/cell_v1.txt")
    shell("git commit -am later && git checkout work")
    [line] = re.findall(r"(?m)^git difftool .*", (ROOT / "docs" / "ci.md").read_text("utf-8"))
    result = shell(line)
    assert ("6 -> 5: 11" in result.stdout, result.stderr) == (True, "")
    assert "77" not in result.stdout
