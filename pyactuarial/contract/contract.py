"""One policy or an array of them, under one tariff and basis."""

from collections.abc import Mapping
from copy import copy
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.arrays import Floats, Ints, Values, check_amount, flatten, floats, unwrap
from pyactuarial.basis.basis import Basis
from pyactuarial.basis.interest import FromToday, check_curve
from pyactuarial.basis.payments import LIFE
from pyactuarial.caching import cached_property
from pyactuarial.contract.anniversary import Anniversary
from pyactuarial.contract.cover import checked_cover
from pyactuarial.contract.engine import Engine
from pyactuarial.contract.exits import Exit, Supplement
from pyactuarial.contract.pricing import RESERVES, LowerPricing, Pricing
from pyactuarial.contract.tariff import Tariff, as_tariff
from pyactuarial.contract.timetable import Standing
from pyactuarial.contract.variants import paid_up_tariff
from pyactuarial.errors import OutOfRangeError, UnreadableError, require
from pyactuarial.grouping import distinct
from pyactuarial.parsing import parse_option

#: Distinct policies times years. Whole ages stay far below; it stops a million fractional ones.
MAX_POLICY_YEARS = 5_000_000
#: The premium that a reserve on a new basis counts on: Streit (9), (7) and (8).
REBASING = ("lower_premium", "new_premium", "old_premium")
TariffLike: TypeAlias = Tariff | str | Mapping[str, Any]


class Contract:
    """Premiums, reserves and exit values, in the currency of `sum_insured`.

    `age`, `term`, `sum_insured`, `premium_term`, `premium` and `duration` may be arrays that broadcast. Policies that
    differ only in their amounts are computed once: `engine` holds a row for each distinct one, and `kinds` points
    there. A `premium_term` of None or NaN is the term, or a single premium for an immediate annuity. A `premium` that
    is not None or NaN is the yearly premium that was agreed, and takes the place of the tariff's gross premium.
    """

    #: Its reserve is added to the exit values.
    supplement: Supplement | None = None

    def __init__(
        self,
        basis: Basis,
        tariff: TariffLike,
        age: ArrayLike,
        term: ArrayLike = LIFE,
        sum_insured: ArrayLike = 1.0,
        premium_term: ArrayLike | None = None,
        premium: ArrayLike | None = None,
    ) -> None:
        self.basis, self.tariff = basis, as_tariff(tariff)
        single = self.tariff.kind.single_premium
        paying = (1 if single else term) if premium_term is None else premium_term
        agreed = {} if premium is None else {"premium": premium}
        self.shape, (x, n, amount, m, *given) = flatten(
            age=age, term=term, sum_insured=sum_insured, premium_term=paying, **agreed
        )
        if premium_term is not None and (blank := np.isnan(m)).any():
            m = n if blank.all() and not single else np.where(blank, 1 if single else n, m)
        check_amount(amount, "sum_insured")
        for column in given:
            check_amount(np.where(np.isnan(column), 0, column), "premium")
        self.age, self.term, self.sum_insured = x.reshape(self.shape), n.reshape(self.shape), amount.reshape(self.shape)
        self.premium_term, self.premium = m.reshape(self.shape), given[0].reshape(self.shape) if given else None
        self._sample, kinds = distinct([x, n] if m is n else [x, n, m])
        self.kinds: Ints = kinds.reshape(self.shape)
        self.engine = self._engine_on(basis)
        self._pricing = Pricing(self.engine, self.kinds, self.sum_insured, self.premium)
        if self.tariff.given.keys() & _ON_PREMIUMS or not isinstance(self.tariff.beta, float):
            self._check_yield()

    def __repr__(self) -> str:
        names = ("age", "term", "sum_insured", "premium_term")
        policies = (
            f"{self.kinds.size:,} policies" if self.shape else ", ".join(f"{n}={getattr(self, n):.10g}" for n in names)
        )
        return f"<Contract on {self.basis}: {self.tariff}; {policies}>"

    # Premiums, reserves and exit values

    def net_premium(self) -> Values:
        """The yearly premium for the benefits alone."""
        return unwrap(self.pricing.net)

    def gross_premium(self) -> Values:
        """The yearly premium with all costs, rounded if the tariff says so: Streit (1)."""
        return unwrap(self.pricing.charged)

    def reserve(self, duration: ArrayLike, reserve: str = "book") -> Values:
        """The `net`, `inventory`, `zillmer`, `book` or `gross` reserve after `duration` years. It may be negative."""
        return unwrap(self.at(duration).reserve(parse_option(reserve, "reserve", RESERVES)))

    def net_reserve(self, duration: ArrayLike) -> Values:
        """The net premium reserve after `duration` years, before that day's premium: Streit (4)."""
        return self.reserve(duration, "net")

    def inventory_reserve(self, duration: ArrayLike) -> Values:
        """The net reserve plus the reserve for administration costs: Streit (5)."""
        return self.reserve(duration, "inventory")

    def zillmer_reserve(self, duration: ArrayLike) -> Values:
        """The net reserve less the Zillmer amount not yet written off: Streit (6). It may be negative."""
        return self.reserve(duration, "zillmer")

    def surrender_value(self, duration: ArrayLike) -> Values:
        """What is paid on surrender: Streit (10)."""
        return unwrap(self.exit(duration).surrender_value)

    def paid_up_sum(self, duration: ArrayLike) -> Values:
        """The sum that stays insured if premiums stop: Streit (11) to (13)."""
        return unwrap(self.exit(duration).paid_up_sum)

    # The same policies, otherwise

    def on(self, basis: Basis, tariff: TariffLike | None = None) -> "Contract":
        """The same policies priced on another basis, and under another tariff if one is given."""
        terms = self.tariff if tariff is None else tariff
        anew = Contract(basis, terms, self.age, self.term, self.sum_insured, self.premium_term, self.premium)
        return anew.once(self.engine.standing)

    def once(self, standing: Standing) -> "Contract":
        """The policies under `waiver` of premiums for good, or after a `death` that leaves something to heirs.

        They keep the premiums that they were priced with, but bring none. Under waiver, the exit values stay.
        """
        if standing == self.engine.standing:
            return self
        return self._with(self.engine.once(standing))

    def rebased(self, basis: Basis, method: str = "lower_premium", from_today: bool = True) -> "Contract":
        """The running policies on a new basis, whose curve starts today. Their gross premiums stay as they are.

        The reserves count on the `new_premium`, the `old_premium`, or the `lower_premium` of the two.
        """
        method = parse_option(method, "method", REBASING)
        as_priced = self._engine_on(basis.from_today() if from_today else basis)
        new = self._with(as_priced.once(self.engine.standing))
        anew = as_priced, self.kinds, self.sum_insured, self.pricing.gross, self.pricing.sold or self.pricing.engine
        if method != "old_premium":
            new._pricing = Pricing(*anew) if method == "new_premium" else LowerPricing(*anew, earlier=self.pricing)
        return new

    def paid_up(self, sum_insured: ArrayLike, premiums_paid: ArrayLike = 0.0) -> "Contract":
        """The policies once they are paid up for `sum_insured`. A refund pays back the amount `premiums_paid`."""
        bought = Contract(self.basis, paid_up_tariff(self.tariff), self.age, self.term, sum_insured, 1, premiums_paid)
        bought.supplement = self.supplement
        return bought.once("paid_up")

    # The steps behind the values

    @property
    def pricing(self) -> Pricing:
        engine = self._pricing.engine
        if isinstance(engine.basis.interest, FromToday):  # a premium needs it to reach over the whole term
            check_curve(engine.basis.interest, engine.cover[self.kinds, 0])
        return self._pricing

    @property
    def is_proportional(self) -> bool:
        """Whether every value is the sum insured times that for a sum of 1."""
        return not self.tariff.amounts and self.premium is None

    @cached_property
    def last_duration(self) -> Floats:
        """For each kind. A term may end just as its table closes. Any other anniversary needs someone alive."""
        cover, term = self.engine.cover[:, 0], self.term.ravel()[self._sample]
        alive = np.minimum(self.engine.projection.last_reached, cover)
        return np.where((term == cover) & (alive == cover - 1), cover, alive)

    @cached_property
    def last(self) -> Floats:
        """The `last_duration` of each policy."""
        return np.asarray(self.last_duration[self.kinds])

    def at(self, duration: ArrayLike, today: Floats | None = None) -> Anniversary:
        """The policies after `duration` years. A curve from today starts then, or `today` years after issue."""
        whole = self.whole_years(duration)
        return Anniversary(self.pricing, self.engine, self.kinds, whole).seen_from(whole if today is None else today)

    def exit(self, duration: ArrayLike, paid: bool = False) -> Exit:
        """The exit values after `duration` years. With `paid`, a single premium counts as paid at issue too."""
        return Exit(Anniversary(*self._exit_basis, self.kinds, self.whole_years(duration), paid), self.supplement)

    def exit_at(self, at: Anniversary) -> Exit:
        """`exit` at an anniversary of these policies. Its values serve again, unless exits have their own basis."""
        pricing, engine = self._exit_basis
        same = pricing is at.pricing and engine is at.engine
        return Exit(at, self.supplement) if same else self.exit(at.duration, at.paid)

    def whole_years(self, duration: ArrayLike) -> Ints:
        """The checked durations."""
        is_whole = isinstance(duration, np.ndarray) and duration.dtype == np.intp
        t, last = np.asarray(duration) if is_whole else floats(duration, "duration"), self.last
        try:
            within = (t >= 0) & (t <= last)
        except ValueError:
            raise UnreadableError(f"duration has the shape {t.shape}, but the policies have {self.shape}.") from None
        message = "duration is {0:g}, but must be from 0 to {1:g}, where this policy's term or its table ends."
        require(within, message, t, last)
        if not is_whole:
            require(np.floor(t) == t, "duration is {0:g}. These values stand at anniversaries, so give whole years.", t)
        return t.astype(np.intp, copy=False)

    def lasting(self, engine: Engine, cover: Floats) -> Engine:
        """One of these policies' engines, for a `cover` that may outlast its table."""
        if (cover <= engine.cover).all():
            return engine
        term, premiums = (column.reshape(-1, 1)[self._sample] for column in (self.term, self.premium_term))
        longer = Engine.of(engine.basis, engine.tariff, engine.age, term, premiums, np.maximum(cover, engine.cover))
        return longer.once(engine.standing)

    @cached_property
    def _exit_basis(self) -> tuple[Pricing, Engine]:
        table, interest = self.tariff.exit_table, self.tariff.exit_interest
        standing = "paying" if self.engine.standing == "waiver" else self.engine.standing
        if table is None and interest is None:
            return self.pricing, self.engine.once(standing)
        engine = self._engine_on(
            Basis(table or self.basis.table, self.basis.interest if interest is None else interest)
        )
        sold = self.pricing.sold or self.pricing.engine
        pricing = replace(self.pricing, engine=engine, agreed=self.pricing.gross, sold=sold)
        return pricing, self.lasting(engine, self.engine.cover).once(standing)

    def _with(self, engine: Engine) -> "Contract":
        """A copy whose future runs on this `engine`."""
        new = copy(self)
        new.basis, new.engine = engine.basis, engine
        for cached in ("last_duration", "last", "_exit_basis"):
            vars(new).pop(cached, None)
        return new

    def _engine_on(self, basis: Basis) -> Engine:
        columns = [column.reshape(-1) for column in (self.age, self.term, self.premium_term)]
        x, n, m = (column[self._sample] for column in columns)
        try:
            cover = checked_cover(basis, self.tariff, x, n, m)
        except OutOfRangeError:
            checked_cover(basis, self.tariff, *columns)  # fails too, and blames the caller's own rows
            raise
        if len(x) * cover.max(initial=0) > MAX_POLICY_YEARS:
            # The mask has no row to blame, so a caller that works by rows splits them.
            message = (
                "There are too many distinct policies: over {0:,} policy years. Use whole ages, or value in parts."
            )
            require(np.array([[False]]), message, MAX_POLICY_YEARS)
        return Engine.of(basis, self.tariff, x[:, None], n[:, None], m[:, None], cover[:, None])

    def _check_yield(self) -> None:
        priced = True if self.premium is None else np.isnan(self.premium)
        if np.any(priced):
            keys = " and ".join(name for name in self.tariff.given if name == "beta" or name in _ON_PREMIUMS)
            message = "{0} would take the whole premium, so none can cover the policy. Lower them."
            require(((self._pricing.premium_yield > 1e-9) | ~np.asarray(priced)).reshape(-1), message, keys)


def charged_premium(contract: Contract, premium: ArrayLike | None) -> Floats:
    """Each policy's yearly `premium`, or its gross premium where that is None or NaN."""
    if premium is None:
        return floats(contract.gross_premium(), "premium")
    shape, (given, gross) = flatten(premium=premium, policies=contract.gross_premium())
    message = "premium is {0:g}. Give the yearly premium charged, or leave it out for the tariff's gross premium."
    require(np.isnan(given) | ((given > 0) & (given < np.inf)), message, given)
    return np.where(np.isnan(given), gross, given).reshape(shape)


#: With a level beta alone, a part of every premium is left.
_ON_PREMIUMS = {"alpha_premium_sum", "alpha_premium", "beta_frequency", "refund"}
