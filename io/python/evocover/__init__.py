"""Reads the results of evocover. See also `evocover.statistics` and `evocover.plots`.

    with evocover.open("results.h5") as results:
        trials = results["deletions"].trials
"""

from .results import Experiment, Results, ResultsError, open

__version__ = "0.1.0"
__all__ = ["Experiment", "Results", "ResultsError", "open"]
