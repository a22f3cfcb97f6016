"""Design of bonded CFRP plates for steel beams.

The names in `__all__` are the public Python interface, and all else is internal. Values are in
N, mm, MPa and K.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from cfrpopt.assessment.analysis import analyse
    from cfrpopt.assessment.calibration import calibrate
    from cfrpopt.assessment.evaluation import evaluate
    from cfrpopt.assessment.factor_calibration import bond_factor
    from cfrpopt.assessment.rating import rate
    from cfrpopt.assessment.reliability_analysis import reliability
    from cfrpopt.assessment.sensitivity_analysis import sensitivity
    from cfrpopt.assessment.verification import verify
    from cfrpopt.clusters import cluster
    from cfrpopt.errors import InputError
    from cfrpopt.problem.config import Problem, load
    from cfrpopt.problem.listing import catalogue
    from cfrpopt.problem.starter import init
    from cfrpopt.reporting.files import save
    from cfrpopt.reporting.page import report
    from cfrpopt.schedules.running import batch
    from cfrpopt.search.optimisation import optimise
    from cfrpopt.search.sweeps import sweep
    from cfrpopt.search.tradeoffs import pick, tradeoff
    from cfrpopt.uncertainty.functions import failure_probability, sobol_indices
    from cfrpopt.validation.suite import validate

__all__ = [
    "InputError",
    "Problem",
    "analyse",
    "batch",
    "bond_factor",
    "calibrate",
    "catalogue",
    "cluster",
    "evaluate",
    "failure_probability",
    "init",
    "load",
    "optimise",
    "pick",
    "rate",
    "reliability",
    "report",
    "save",
    "sensitivity",
    "sobol_indices",
    "sweep",
    "tradeoff",
    "validate",
    "verify",
]

# Each is imported on first use, so that `cfrpopt --help` need not wait for numba and xarray.
_HOMES = {
    "InputError": "errors",
    "Problem": "problem.config",
    "analyse": "assessment.analysis",
    "catalogue": "problem.listing",
    "evaluate": "assessment.evaluation",
    "init": "problem.starter",
    "failure_probability": "uncertainty.functions",
    "sobol_indices": "uncertainty.functions",
    "reliability": "assessment.reliability_analysis",
    "sensitivity": "assessment.sensitivity_analysis",
    "rate": "assessment.rating",
    "tradeoff": "search.tradeoffs",
    "pick": "search.tradeoffs",
    "calibrate": "assessment.calibration",
    "bond_factor": "assessment.factor_calibration",
    "load": "problem.config",
    "optimise": "search.optimisation",
    "report": "reporting.page",
    "save": "reporting.files",
    "sweep": "search.sweeps",
    "verify": "assessment.verification",
    "batch": "schedules.running",
    "cluster": "clusters",
    "validate": "validation.suite",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'cfrpopt' has no attribute {name!r}")
    return getattr(importlib.import_module(f"cfrpopt.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
