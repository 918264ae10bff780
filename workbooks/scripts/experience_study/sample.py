"""Generated policy records whose mortality and lapses are known. No real person stands behind them."""

import numpy as np
import pandas as pd

from pyactuarial.dates import anniversary
from pyactuarial.tables.catalog import load_table

FIRST_ISSUE, EXTRACT = np.datetime64("2005-01-01"), np.datetime64("2025-01-01")
TABLES = {"male": "SM 1998/2003", "female": "SF 1998/2003"}
#: The yearly rate of lapse, where death does not come first.
LAPSE_RATE = 0.03
_LONGEST_TERM = 30


def sample_records(count: int, seed: int = 1945, selection: float = 1.0, special: float = 0.0) -> pd.DataFrame:
    """Policies issued at ages 35 to 75, as they stand on the day `EXTRACT`.

    In each policy year a life dies with the rate of `TABLES` at its tariff age, times `selection` in the first two
    years. The share `special` of the policies is back-dated, and as many again were reinstated after a lapse.
    """
    random = np.random.RandomState(seed)  # whose numbers, unlike a Generator's, never change with numpy
    issue = FIRST_ISSUE + random.randint(0, (EXTRACT - FIRST_ISSUE).astype(int), count).astype("timedelta64[D]")
    age, female = random.randint(35, 76, count), random.rand(count) < 0.4
    birth = anniversary(issue, -age) + random.randint(-175, 176, count)
    term = random.choice([10, 15, 20, 25, _LONGEST_TERM], count)

    men, women = (load_table(name).qx(np.arange(76 + _LONGEST_TERM)) for name in TABLES.values())
    death = np.full(count, np.inf)
    for year in reversed(range(_LONGEST_TERM)):
        q = np.where(female, women[age + year], men[age + year]) * (selection if year < 2 else 1)
        dies = random.rand(count) < q
        death[dies] = year + random.rand(dies.sum())
    lapse = random.exponential(-1 / np.log1p(-LAPSE_RATE), count)

    times = np.array([term, death, lapse])
    cause, time = np.array(["expiry", "death", "lapse"])[times.argmin(axis=0)], times.min(axis=0)
    year_begins = anniversary(issue, time)
    days = (anniversary(issue, time + 1) - year_begins).astype(int) * (time % 1)
    leaves = year_begins + np.where(cause == "lapse", np.ceil(days), days).astype(int)
    gone, never = leaves < EXTRACT, np.datetime64("NaT", "D")

    kind, lasted = random.rand(count), np.minimum(leaves, EXTRACT) - issue > np.timedelta64(1000, "D")
    interrupted = np.where(lasted & (kind > 1 - special), issue + random.randint(200, 800, count), never)
    return pd.DataFrame(
        {
            "policy_id": np.arange(100_001, 100_001 + count),
            "sex": np.where(female, "female", "male"),
            "birth_date": birth,
            "issue_date": issue,
            "sum_insured": 5000 * np.ceil(random.lognormal(2, 0.7, count)),
            "exit_date": np.where(gone, leaves, never),
            "exit_cause": np.where(gone, cause, "in force"),
            "cover_date": np.where(lasted & (kind < special), issue + random.randint(10, 90, count), never),
            "lapse_date": interrupted,
            "reinstatement_date": interrupted + random.randint(30, 180, count),
        }
    )
