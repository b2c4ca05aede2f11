"""Stabilise x⁺ = a x + b u + w when (a, b) is unknown and the noise w is hostile.

After Ho, Matni and Doyle, "Passive-Aggressive Learning and Control".
"""

from .beyond.search import search_worst_case
from .bounds import palc_peak_bound, v_rsf, v_srsf
from .controllers import PAL, PALC, RSF, SRSF, WRSF
from .nature import Plant, greedy
from .sets import InconsistentData, UncertaintySet
from .simulation import Run, State, simulate

__all__ = [
    "PAL",
    "PALC",
    "RSF",
    "SRSF",
    "WRSF",
    "InconsistentData",
    "Plant",
    "Run",
    "State",
    "UncertaintySet",
    "greedy",
    "palc_peak_bound",
    "search_worst_case",
    "simulate",
    "v_rsf",
    "v_srsf",
]
