"""What the lessons and the teacher's guide say that a lab will show. Change the prose and the test together."""

import numpy as np
from pytest import approx

from pa_core import PAL, PALC, RSF, UncertaintySet, lab, palc_peak_bound, search_worst_case, simulate, v_rsf
from pa_core.beyond.physics import THROTTLE
from pa_core.beyond.rivals import LeastSquares
from pa_core.bounds import gammas, printed_peak_bound, rsf_envelope
from pa_core.controllers import switch_step
from pa_core.lab._plots import probes
from pa_core.lab._steer import MACHINES
from pa_core.minmax import cost, solve, worst_outcome
from tools import LESSONS
from tools.labs import run_lesson

from .oracles import NARROW, WIDE


def moved(live, **values):
    live.reset()
    live.set(**values)
    return live


def widths(live):
    return np.ptp(live.run.sets[-1].vertices, axis=0)


def test_00():
    a, b = (simulate(PALC(0.5, 10), MACHINES[name], WIDE, steps=10) for name in "AB")
    assert a.u[0] > 7 and a.u[1] < -7 and a.margins[2] <= 0.5 and abs(a.x[3:]).max() < 1.5
    assert b.peak > 30 and abs(b.u).argmax() == 2
    assert lab.steer_lab(moves=[0, -2, -8, -6, -3, 2]).run.peak > 20
    assert all(abs(machine.a) > 1 and WIDE.contains(machine.a, machine.b) for machine in MACHINES.values())


def test_01():
    strip = lab.strip_lab()
    assert (
        WIDE.update(1, 0, 2, 1).b_range == WIDE.b_range and WIDE.update(0, 1, 0.5, 1).a_range == WIDE.a_range
    )
    assert "from −15.5 to 31" in moved(strip, x=5, u=5).caption and "0.283 thick" in strip.caption
    assert "is 0 thick" in moved(strip, eta=0).caption
    clipping = lab.clipping_lab()
    assert widths(clipping).max() < 0.2
    assert widths(moved(clipping, experiment="one gain, −1"))[1] > 1
    assert widths(moved(clipping, experiment="no input")) == approx((0, 2.9), abs=0.02)
    assert (widths(moved(clipping, noise="worst case")) < widths(moved(clipping, noise="none"))).all()


def test_02():
    margin = lab.margin_lab()
    assert ["stabilises" in moved(margin, k=k).caption for k in (-2.09, -2.08, -1.88, -1.87)] == [0, 1, 1, 0]
    assert UncertaintySet([(1.5, 0.8), (2.3, 0.9), (2.5, 1.2), (1.5, 1.2)]).margin < 0.9
    rsf = lab.rsf_lab()
    assert moved(rsf, a=2.5, b=0.8).run.x == approx(rsf_envelope(1, NARROW, 1, 30))
    assert moved(rsf, a=2, b=1).run.peak == approx(1)
    assert v_rsf(12, NARROW, 1) == approx(0.9 * 12 + 1)
    moved(rsf, a=3, b=0.8, corners=[(1.5, 0.8), (3, 0.8), (2.5, 1.2), (1.5, 1.2)])
    assert rsf.run.margins[0] == approx(1.2) and rsf.run.peak > 1000


def test_03():
    adaptive, fixed = lab.wrsf_lab(), lab.wrsf_lab(RSF(NARROW))
    assert adaptive.run.x[1] == fixed.run.x[1] and abs(adaptive.run.x[2]) < fixed.run.x[2]
    assert (abs(adaptive.run.x[-1]), fixed.run.x[-1]) == approx((1, 3.3), abs=0.05)
    weak, robust = (abs(moved(live, noise="random").run.x) for live in (adaptive, fixed))
    assert (weak[2:4] < robust[2:4]).all() and (robust < weak).any()
    weak, robust = (moved(live, noise="none", x0=0.5).run for live in (adaptive, fixed))
    assert weak.sets[-1] == NARROW and np.array_equal(weak.x, robust.x)
    ahead = lab.lookahead_lab()
    assert "at most 10 later" in ahead.caption and NARROW.update(0.5, -1, 0, 1) == NARROW
    assert all("costs 1.45 now and at most 1 later" in moved(ahead, share=end).caption for end in (0, 100))
    assert "highest cost is 5.97" in moved(ahead, u=-4.7).caption


def test_04():
    assert "probes with u = −4.73, which promises 5.92" in lab.probe_lab().caption
    assert worst_outcome(0.5, [-1, -2], NARROW, 1)[0] == approx(0.9)
    u = solve(0.5, NARROW, 1)[0]
    left = NARROW.update(0.5, u, float(worst_outcome(0.5, u, NARROW, 1)[1]), 1)
    assert not left.contains(1.5, 1.2) and left.contains(2.5, 0.8)
    assert cost(0, 5.5, NARROW, 1) == approx(cost(0, -5.5, NARROW, 1)) and cost(0, 5.5, NARROW, 1) < 8
    assert "does not probe" in lab.probe_lab(x=2).caption
    three = lab.gamma_lab()
    bounds = gammas(0.5, three.run.sets, 1)
    assert [gamma[1] for gamma in bounds] == approx([10, 10, 5.92], abs=0.005)
    assert bounds.srsf[-1] == approx(bounds.wrsf[-1], abs=1e-3) and bounds.rsf[1:] == approx(10)
    far = gammas(12, moved(three, x0=12).run.sets, 1)
    assert not probes(three.run) and far.srsf == approx(far.wrsf)


def test_05():
    box = lab.parallelogram_lab()
    assert "7.5 and −2.12" in box.caption and "Δa = 0.1 and Δb = 0.0208" in box.caption
    assert "Δa = 0.1 and Δb = 0.00548" in moved(box, lambda_star=0.2).caption
    assert "Δa = 0.05 and Δb = 0.0104" in moved(box, first=20, second=20).caption
    assert "Δa = 0.2 and Δb = 0.0412" in moved(box, eta=2).caption
    assert "λ = 1.15" in moved(box, first=1, second=1).caption
    pal = lab.pal_lab()
    assert "by n = 7" in pal.caption and switch_step(pal.run.sets, 0.5) == 4 and abs(pal.run.x[-1]) > 100
    assert moved(pal, a=0.5, b=0.1).run.peak < 10 and pal.run.margins[-1] > 0.5
    one_sign = lab.pal_lab(lambda state: state.P.k_max / 4 * state.x, a=3, b=0.1).run
    assert one_sign.margins[-1] == approx(3, abs=0.01) and one_sign.peak > 1e4
    paper, low, hasty = (palc_peak_bound(0, WIDE, 1, *tuning) for tuning in ((0.5, 10), (0.2, 10), (0.5, 5)))
    assert 45 < low / paper < 50 and hasty > paper > 160_000


def test_06():
    palc, runs = lab.palc_lab(), []
    for name in ("random", "adversary", "no noise"):
        palc._buttons[f"Paper: {name}"].click()
        runs.append(palc.run)
    assert [switch_step(run.sets, 0.5) for run in runs] == [2, 1, 4]
    assert [run.peak for run in runs] == approx([6.44, 26.5, 5.82], abs=0.01)
    assert moved(palc, lambda_star=0.15).run.peak == approx(140, abs=0.5)
    assert moved(palc, p=30).run.peak == approx(2 * 6.44, rel=0.1) and switch_step(palc.run.sets, 0.5) > 2
    assert moved(palc, eta=3).run.margins[-1] > runs[0].margins[-1]
    assert "SRSF probes at" in moved(palc, lambda_star=0.89, x0=0.1).caption
    assert "no switch" in moved(palc, x0=0, noise="none").caption
    early = lab.palc_lab(lambda s: s.P.gain * s.x if s.P.margin < 1 else PAL(0.5, 10)(s), x0=0.2).run
    assert early.peak < moved(palc, x0=0.2).run.peak and early.margins[-1] > 0.5


def test_06_counterexample():
    peak = lab.peak_lab()
    assert "above the printed" in peak.caption and 0.25 < peak.run.margins[2] < 0.3
    assert moved(peak, x0=5).run.peak == 450 and switch_step(peak.run.sets, 0.25) == 1
    box = peak.run.sets[0]
    for bound in (printed_peak_bound, palc_peak_bound):  # the lab draws each once, for every x₀
        assert len({bound(x0, box, 1, 0.25, 5) for x0 in (0, 0.5, 1, 2, 3, 4, 4.95, 5)}) == 1


def test_07():
    game = lab.nature_lab()
    assert moved(game, moves=[100] * 5).run.x[1:] == approx([26.5, 1, 1, 1, 1])
    assert (
        moved(game, moves=[26.9, 10.4, 100, 100, 100]).run.peak > 110 and "explains the whole" in game.caption
    )
    assert "x₁ = 4.79" in lab.floor_lab().caption and WIDE.reachable(1, 1.5, 1)[1] == 8.5

    names = run_lesson(LESSONS[7])[1]
    board, attacks = names["board"], names["attacks"]
    palc, dither, worst = board["PALC, then SRSF"], board["PALC with dither"], "random, worst plant"
    for foe in ("greedy adversary", "search"):
        assert board["WRSF"][foe].peak < min(palc[foe].peak, board["least squares"][foe].peak)
    assert dither[worst].learning < palc[worst].learning and dither["search"].peak > palc["search"].peak
    assert all(palc[foe].peak == approx(board["PALC, then WRSF"][foe].peak, rel=0.01) for foe in palc)
    assert all(score.effort == 0 for score in board["RSF"].values())
    assert round(names["limits"]["three-step estimate"]) == 16
    excess = [attacks[delta]["PALC"].peak - 1 - delta for delta in attacks]
    assert excess == sorted(excess) and attacks[3]["yours"].peak == approx(4)
    segment = attacks[3]["WRSF"].sets[0]
    assert attacks[3]["least squares"].peak == approx(4, abs=0.01)
    assert search_worst_case(LeastSquares(segment), segment, x0=0, steps=10).peak > 4.5


def test_08():
    car = lab.car_lab()
    assert "RSF 1.32; WRSF 0.8; PALC 0.74" in car.caption and car.run.peak > 1.5 and car.run.u[6] == -THROTTLE
    assert 9.8 * np.sin(np.radians(4)) == approx(0.68, abs=0.005)
    assert moved(car, lambda_star=0.4).run.margins[-1] > 0.4 and car.run.x[-1] < -5
    assert "RSF 8.19; WRSF 8.19; PALC 20" in moved(car, hill=-4).caption and car.run.margins[-1] > 0.5
    tank = lab.reactor_lab()
    assert "RSF, the model is refuted" in tank.caption and "switches at n = 4" in tank.caption
    assert tank.run.peak == approx(0.4, abs=0.01) and abs(tank.run.x[-10:]).max() < 0.05
    assert "refuted" not in moved(tank, heat=100, cooling=2).caption
    assert "PALC, the model is refuted" in moved(tank, limit=2).caption and "switches" in tank.caption
    broken = lab.refutation_lab()
    assert "Refuted" in broken.caption and "does not hold" in moved(broken, n=2).caption
    for button, words in (
        ("Outside P₀", "at step 2 "),
        ("Drifting", "at step 15 "),
        ("All is well", "holds"),
    ):
        broken._buttons[button].click()
        assert words in broken.caption
    assert "Refuted" not in moved(broken, eta=1, drift=0.01).caption
