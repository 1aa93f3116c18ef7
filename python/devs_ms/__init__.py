"""Drives compiled DEVS models from Python.

    model = devs_ms.Model("target/release/devs-ms-examples", "mmc")
    runs = model.experiment(end="8h", replications=20, sweep={"servers": [3, 4]})

`devs_ms.xdevs` and `devs_ms.pydevs` make a model a component in those simulators.
"""

from ._cargo import build
from ._errors import Error, ModelError, ProcessError, RequestError
from ._model import Model
from ._result import Grid, Result
from ._run import Output, Run
from ._values import Struct

__all__ = [
    "Error",
    "Grid",
    "Model",
    "ModelError",
    "Output",
    "ProcessError",
    "RequestError",
    "Result",
    "Run",
    "Struct",
    "build",
]
