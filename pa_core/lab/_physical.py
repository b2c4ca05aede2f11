"""What the labs of lesson 08 share: runs that the data may refute, and inputs that may saturate."""

from ..sets import InconsistentData, UncertaintySet
from ..simulation import Controller, Nature, Run, simulate


def attempt(
    controller: Controller, nature: Nature, P0: UncertaintySet, x0: float, eta: float, steps: int
) -> tuple[Run, InconsistentData | None]:
    """The run as far as it goes, and the refutation that ended it, if one did."""
    try:
        return simulate(controller, nature, P0, x0, eta, steps), None
    except InconsistentData as error:
        assert error.run
        return error.run, error.with_traceback(None)


def saturation(runs: dict[str, Run], low: float, high: float) -> str:
    limited = [who for who, run in runs.items() if ((run.u <= low) | (run.u >= high)).any()]
    return f" The input saturates under {', '.join(limited)}." if limited else ""
