"""What a valuation must warn of although every row has a value: unusual rates, and premiums that fall short."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from pyactuarial.analyses.portfolio.blocks import Block
from pyactuarial.analyses.portfolio.weights import Weights
from pyactuarial.arrays import Floats
from pyactuarial.contract.anniversary import Anniversary
from pyactuarial.contract.doubts import doubts, of_single_premium

SHORT = (
    "The premium is below the one that the reserve counts on, in {rows}. What is missing is worth {amount:,.0f}, "
    "and is not in the provision. Check that premium is a year's, of one policy, and that alpha covers the Zillmer "
    "rate. reserve=gross counts on the premium charged."
)
SHORT_ON_SECOND_BASIS = (
    "The second basis counts on a premium above the one that is charged, in {rows}. What is missing is worth "
    "{amount:,.0f}. For the reserve that the premiums allow, set rebasing to old_premium or lower_premium."
)
_FIRST_PREMIUM = "The column premium is taken as the first year's, which the key premiums multiplies."
_ONLY_INCREASES = (
    "Every row is an increase, so no policy is counted and none bears the costs per policy. In the column increase, "
    "give each policy's first row 0 or no."
)
#: A premium that was rounded may be this much lower: as a share, or where it is agreed as an amount.
_SHARE, _AMOUNT = 1e-4, 0.5
#: Gives those of a block's kinds. Working them out takes time, and they are seldom needed.
Weigh = Callable[[], Weights]


@dataclass
class Cautions:
    """`short` has the rows and the value of the missing premiums, under the sentence that tells of them.

    `increases` has True if a row was an increase, and False if one was not.
    """

    unusual: dict[str, None] = field(default_factory=dict)
    short: dict[str, Floats] = field(default_factory=dict)
    increases: set[bool] = field(default_factory=set)

    def add(self, other: "Cautions") -> None:
        self.unusual |= other.unusual
        self.increases |= other.increases
        for sentence, found in other.short.items():
            self.short[sentence] = self.short.get(sentence, 0) + found

    def add_block(self, block: Block, weigh: Weigh) -> None:
        terms, tariff = block.terms, block.terms.listed
        named = f"Tariff {terms.name}: " if terms.name else ""
        parts = (part for basis in (terms.basis, terms.second_basis) if basis for part in (basis.table, basis.interest))
        self.unusual |= dict.fromkeys([*(named + doubt for doubt in doubts(tariff)), *doubts(None, *parts)])
        self.increases.add(terms.own.increase)
        if (doubt := of_single_premium(block.contract.tariff)) and block.contract.engine.timetable.single.any():
            self.unusual[named + doubt] = None
        if block.assumptions.rebasing and not terms.second_basis:
            self.unusual["rebasing has no effect without a second table or a second interest."] = None
        premium = None if terms.own.standing == "paid_up" else block.contract.premium
        agreed = premium is not None and not np.isnan(premium).all()
        if agreed and "premiums" in tariff.given:
            self.unusual[named + _FIRST_PREMIUM] = None
        uncovered = tariff.zillmer > tariff.alpha or tariff.zillmer_premium_sum > tariff.alpha_premium_sum
        # A tariff without any costs serves for reserves alone, and does not tell what is charged.
        if agreed or (tariff.costs and (uncovered or tariff.zillmer_rule)):
            self.add_shortfall(SHORT, block.anniversary, block.contract.pricing.gross, block.assumptions.reserve, weigh)

    def add_shortfall(self, sentence: str, at: Anniversary, charged: Floats, reserve: str, weigh: Weigh) -> None:
        """Note the policies whose `reserve` counts on more than is `charged`."""
        lack = at.pricing.reserve_premium(reserve) - charged
        rounding = np.maximum(_SHARE * charged, 0 if at.pricing.agreed is None else _AMOUNT * (charged > 10))
        to_come = at.annuity * ~at.now(at.engine.timetable.single)
        if (short := (lack > rounding + 1e-12) & (to_come > 0)).any():
            weights = weigh()
            found = np.array([weights.rows @ short, weights.amount @ (short * lack * to_come)])
            self.add(Cautions(short={sentence: found}))

    def sentences(self) -> list[str]:
        short = (
            sentence.format(rows=f"{rows:,.0f} row{'s' * int(rows > 1)}", amount=amount)
            for sentence, (rows, amount) in self.short.items()
        )
        return [*self.unusual, *short, *[_ONLY_INCREASES] * (self.increases == {True})]
