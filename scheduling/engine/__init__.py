"""Facts → history → damage → projection. Nothing here writes, and nothing reads the clock."""

from scheduling.engine.fleet_run import assess, assess_machines, explain
from scheduling.engine.loading import load_machines
from scheduling.engine.results import Explanation, Figures

__all__ = ["Explanation", "Figures", "assess", "assess_machines", "explain", "load_machines"]
