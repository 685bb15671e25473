import ctypes
import doctest
import os
import re
import subprocess
from importlib import metadata
from pathlib import Path

import locoh
import nbclient
import nbformat
import pytest
from conftest import project_file
from locoh import local

needs_wheel = pytest.mark.skipif("LOCOH_TESTS_WHEEL" not in os.environ, reason="needs the wheel")


@needs_wheel
def test_the_command_works_without_the_system_s_libraries():
    with pytest.raises(OSError):
        ctypes.CDLL("libgmp.so.10")
    report = subprocess.check_output(["locoh", "b-function", "x^2-y^3"], text=True)
    assert "(s+5/6)*(s+1)*(s+7/6)" in report


@needs_wheel
def test_each_library_in_use_is_bundled_with_its_licence():
    locoh.invariants("x^2+y^3")
    maps = Path(f"/proc/{local.idle[-1].process.pid}/maps").read_text()
    bundled = set(re.findall(r"/locoh\.libs/(lib\w+)", maps))
    assert bundled >= {"libflint", "libgmp", "libmpfr"}
    licensed = {file.parent.name for file in metadata.files("locoh") if "licenses" in file.parts}
    assert licensed >= bundled | {"katex"}


def test_the_manual_s_examples_hold():
    outcome = doctest.testfile(
        str(project_file("python.md")), module_relative=False, optionflags=doctest.ELLIPSIS
    )
    assert outcome.attempted > 5 and not outcome.failed


def test_the_readme_s_example_holds():
    example = project_file("README.md").read_text().split("```python")[1].split("```")[0]
    test = doctest.DocTestParser().get_doctest(example, {}, "README.md", None, 0)
    assert doctest.DocTestRunner().run(test) == (0, 3)


def test_the_example_notebook_runs_and_is_typeset():
    notebook = nbformat.read(project_file("example.ipynb"), as_version=4)
    nbclient.NotebookClient(notebook).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    typeset = "".join(output.get("data", {}).get("text/markdown", "") for output in outputs)
    assert r"\frac{10}{21}" in typeset
