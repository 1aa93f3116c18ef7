"""The notebook and the Optuna script."""

import re
from itertools import product

import nbformat
import pytest
import staffing
from conftest import BINARIES, ROOT, example
from nbclient import NotebookClient

import devs_ms


def test_the_notebook_plots_its_study_and_agrees_with_theory(
    monkeypatch: pytest.MonkeyPatch,
) -> None:
    monkeypatch.setenv("DEVS_EXAMPLES", str(BINARIES / "devs-ms-examples"))
    notebook = nbformat.read(ROOT / "python/examples/study.ipynb", 4)  # type: ignore[no-untyped-call]
    NotebookClient(notebook, timeout=600).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    shown = [kind for output in outputs for kind in output.get("data", ())]
    assert (shown.count("image/svg+xml"), shown.count("image/png")) == (1, 2)
    saving, margin = map(float, re.findall(r"\d\.\d+", outputs[-1].text))
    assert saving == pytest.approx(4 / 9 - 2 / 23, abs=margin)


def test_optuna_finds_the_roster_that_a_full_search_does(
    monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]
) -> None:
    model = example("emergency")
    # Short runs make as good a test of the search.
    monkeypatch.setattr(staffing, "LENGTH", "4d")
    # With one `Model`, the full search finds the trials in the cache of `wait`.
    monkeypatch.setattr(devs_ms, "Model", lambda *_: model)
    monkeypatch.setattr("sys.argv", ["staffing.py", "--binary", model.command[0]])
    staffing.main()
    rosters = sorted(product(range(1, staffing.MOST_DOCTORS + 1), repeat=3), key=staffing.cost)
    best = next(it for it in rosters if staffing.wait(model, it) <= staffing.TARGET_MINUTES)
    assert f": {list(best)}," in capsys.readouterr().out
