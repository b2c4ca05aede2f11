"""The live figures. Each `…_lab(**start)` returns a Lab; the keywords set its controls."""

from ._car import car_lab
from ._clipping import clipping_lab
from ._floor import floor_lab
from ._gamma import gamma_lab
from ._live import Lab
from ._lookahead import lookahead_lab
from ._margin import margin_lab
from ._nature import nature_lab
from ._pal import pal_lab
from ._palc import palc_lab
from ._parallelogram import parallelogram_lab
from ._peak import peak_lab
from ._price import price_lab
from ._probe import probe_lab
from ._progress import progress
from ._reactor import reactor_lab
from ._refutation import refutation_lab
from ._rsf import rsf_lab
from ._scaling import scaling_lab
from ._scoreboard import score_table, scoreboard_lab
from ._steer import steer_lab
from ._strip import strip_lab
from ._tuning import tuning_lab
from ._wrsf import wrsf_lab

__all__ = [
    "Lab",
    "car_lab",
    "clipping_lab",
    "floor_lab",
    "gamma_lab",
    "lookahead_lab",
    "margin_lab",
    "nature_lab",
    "pal_lab",
    "palc_lab",
    "parallelogram_lab",
    "peak_lab",
    "price_lab",
    "probe_lab",
    "progress",
    "reactor_lab",
    "refutation_lab",
    "rsf_lab",
    "scaling_lab",
    "score_table",
    "scoreboard_lab",
    "steer_lab",
    "strip_lab",
    "tuning_lab",
    "wrsf_lab",
]
