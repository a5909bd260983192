"""Runs every submission through nbgrader's own executor, several at a time."""

import json
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import nbformat
from nbgrader.preprocessors import Execute


def execute(path):
    """Whether every visible check passed, and the number of cells that failed."""
    notebook = nbformat.read(path, as_version=4)
    Execute(timeout=300).preprocess(notebook, {"metadata": {"path": str(path.parent)}})
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    checks = sum(cell.source.count("checkAnswer(") for cell in notebook.cells)
    passed = sum(output.get("data", {}).get("text/plain") == "looks right" for output in outputs)
    return 0 < checks <= passed, sum(output.output_type == "error" for output in outputs)


if __name__ == "__main__":
    task = json.loads(sys.argv[1])
    start = time.perf_counter()
    with ProcessPoolExecutor(task["jobs"]) as pool:
        results = list(pool.map(execute, sorted(Path(task["submitted"]).glob("*.ipynb"))))
    right, errors = (sum(column) for column in zip(*results))
    print(json.dumps({"seconds": time.perf_counter() - start, "right": right, "errors": errors}))
