"""Whittaker-Henderson graduation: closeness to the data, less a penalty on differences.

Both forms are solved in the eigenvectors of the penalty, where it is diagonal and even a huge one loses no digits.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from scipy import linalg, optimize, special
from threadpoolctl import ThreadpoolController

from pyactuarial.analyses.experience.observations import ExperienceLike, read_experience
from pyactuarial.analyses.graduation.result import Graduation, graduated_table, require_ages
from pyactuarial.arrays import Floats, floats, quotient
from pyactuarial.errors import OutOfRangeError, require
from pyactuarial.parsing import parse_option

SCALES = ("logit", "rates")
_METHOD = "Whittaker-Henderson"
_MAX_STEPS = 60


@dataclass(frozen=True)
class _Fit:
    """`score` is minus twice the log marginal likelihood, up to a constant."""

    q: Floats
    parameters_used: float
    score: float


# On matrices this small, the threads of numpy and SciPy only wait for each other: a hundredfold, on a busy machine.
@ThreadpoolController().wrap(limits=1, user_api="blas")
def graduate_whittaker(
    experience: ExperienceLike,
    first_age: int | None = None,
    last_age: int | None = None,
    *,
    smoothing: float | None = None,
    order: int = 2,
    scale: str | None = None,
    weights: ArrayLike | None = None,
) -> Graduation:
    """Graduate the ages `first_age` to `last_age` with the penalty h sum((D^z y)^2), h = `smoothing`, z = `order`.

    On the scale `rates`, the classical form, y is q and the misfit is sum(w (raw - q)^2). On the scale `logit`,
    y is ln(q / (1 - q)) and the misfit is the binomial deviance, which keeps q within 0 and 1 and takes ages without
    deaths in its stride. That is the default where exposures are known. `weights`, one for each age, replace the
    exposures as w. Ages without exposure are filled in. Without `smoothing`, h maximises the marginal likelihood.
    """
    require(order in range(1, 5), "order is {0:g}. It must be 1, 2, 3 or 4.", order)
    data, order = read_experience(experience).by_age(first_age, last_age), int(order)
    scale = parse_option(scale or ("logit" if data.counted else "rates"), "scale", SCALES)
    lives, deaths = data.counts
    raw = quotient(deaths, lives)
    if weights is not None:
        given = floats(weights, "weights").reshape(-1)
        message = "weights has {0} values, but there are {1} ages from {2} to {3}."
        require(len(given) == len(lives), message, len(given), len(lives), data.ages[0], data.ages[-1])
        require((given >= 0) & (given < 1e15), "weights has {0:g}. A weight lies between 0 and 1e15.", given)
        lives = given * (lives > 0)
    elif scale == "logit":
        data.need_counts("The scale logit")
    require_ages(lives > 0, order + 1, _METHOD)
    _, singular, vectors = linalg.svd(np.diff(np.eye(len(lives)), order, axis=0))
    penalty = np.concatenate([singular**2, np.zeros(order)])
    if scale == "logit":
        require_ages(lives * raw > 0, order, _METHOD, "deaths")
    fit = partial(_logit_fit if scale == "logit" else _rates_fit, raw, lives, vectors.T)
    if smoothing is None:
        information = lives * raw if scale == "logit" else lives
        smoothing = _best_smoothing(lambda h: fit(h * penalty).score, information.mean(), singular[-1] ** 2)
    require(1e-9 <= smoothing <= 1e30, "smoothing is {0:g}. Give a number above 0, or omit it.", smoothing)
    best = fit(smoothing * penalty)
    table = graduated_table(data.ages, best.q, _METHOD)
    return Graduation(table, best.parameters_used, {"smoothing": smoothing, "order": order})


def _best_smoothing(score: Callable[[float], float], weight: float, least_penalty: float) -> float:
    """Search from next to no smoothing up to where only the unpenalised polynomial is left: a grid, then finely."""
    grid = np.linspace(np.log(max(weight / 100, 1e-9)), np.log(max(1e4 * weight / least_penalty, 1e-8)), 16)
    best = int(np.argmin([score(np.exp(point)) for point in grid]))
    bounds = grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)]
    found = optimize.minimize_scalar(lambda point: score(np.exp(point)), bounds=bounds, options={"xatol": 1e-4})
    return float(np.exp(found.x))


def _solve(weights: Floats, basis: Floats, penalty: Floats, target: Floats) -> tuple[Floats, float, float]:
    """Solve (B'WB + P) x = target. Also gives the trace of the hat matrix, and ln det(B'WB + P) - ln det+(P)."""
    information = basis.T * weights @ basis
    try:
        factor = linalg.cho_factor(information + np.diag(penalty))
    except (linalg.LinAlgError, ValueError):
        raise _no_convergence() from None
    volume = 2 * np.log(np.diag(factor[0])).sum() - np.log(penalty[penalty > 0]).sum()
    return linalg.cho_solve(factor, target), float(np.trace(linalg.cho_solve(factor, information))), volume


def _rates_fit(raw: Floats, weights: Floats, basis: Floats, penalty: Floats) -> _Fit:
    x, used, volume = _solve(weights, basis, penalty, basis.T @ (weights * raw))
    misfit = float(weights @ (raw - basis @ x) ** 2 + penalty @ x**2)
    free = np.count_nonzero(weights) - np.count_nonzero(penalty == 0)
    return _Fit(basis @ x, used, free * np.log(max(misfit, 1e-300)) + volume)


def _logit_fit(raw: Floats, lives: Floats, basis: Floats, penalty: Floats) -> _Fit:
    """Newton's method, halving a step that overshoots."""

    def misfit(x: Floats) -> float:
        y = basis @ x
        return float(2 * lives @ (np.logaddexp(0, y) - raw * y) + penalty @ x**2)

    rough = (lives * raw + 0.5) / (lives + 1)
    spread = lives * rough * (1 - rough)
    x = _solve(spread, basis, penalty, basis.T @ (spread * special.logit(rough)))[0]
    for _ in range(_MAX_STEPS):
        q = special.expit(basis @ x)
        step, used, volume = _solve(lives * q * (1 - q), basis, penalty, basis.T @ (lives * (raw - q)) - penalty * x)
        now = misfit(x)
        if np.abs(basis @ step)[lives > 0].max() < 1e-7:
            return _Fit(special.expit(basis @ (x + step)), used, now + volume)
        x = x + next((step / 2**k for k in range(30) if misfit(x + step / 2**k) <= now * (1 + 1e-12)), 0)
    raise _no_convergence()


def _no_convergence() -> OutOfRangeError:
    return OutOfRangeError(f"{_METHOD} does not converge. Narrow the ages to those with deaths, or lower the order.")
