"""The tariff: a product with its costs, benefits and rules. Each key is declared here, and nowhere else."""

from collections.abc import Callable
from dataclasses import MISSING, dataclass, field, fields, replace
from typing import Any, Literal, NamedTuple, TypeAlias

from pyactuarial.caching import cached_property
from pyactuarial.contract.by_year import ByYear, Yearly
from pyactuarial.contract.products import PRODUCTS, Product
from pyactuarial.contract.units import (
    AMOUNT,
    COUNT,
    FRACTION,
    FREQUENCY,
    MULTIPLE,
    OF_PREMIUM,
    RATE,
    SHARE,
    YEARS,
    YES_NO,
    Choice,
    EachYear,
    TableName,
    Unit,
)
from pyactuarial.errors import OutOfRangeError
from pyactuarial.mortality.table import Table

#: What an amount is a multiple of: the sum insured, the yearly gross premium, or nothing.
Base: TypeAlias = Literal["sum", "premium", "policy"]
GROUPS = ("Benefits", "Costs", "Premiums", "Reserves", "Exit values")
BENEFITS, COSTS, PREMIUMS, RESERVES, EXITS = GROUPS


class Cost(NamedTuple):
    """What a cost key stands for. `kind` is alpha, beta or gamma, and `period` names a line of the `Timetable`."""

    kind: str
    base: Base
    period: str


class Needs(NamedTuple):
    """The tariffs in which a key has a meaning, and the words for them."""

    holds: Callable[["Tariff"], Any]
    words: str


@dataclass(frozen=True)
class Key:
    """`label` is the key in plain words. A value above `usual` is allowed, but questioned."""

    group: str
    unit: Unit
    label: str
    german: str
    help: str
    default: Any = 0.0
    usual: float | None = None
    cost: Cost | None = None
    needs: Needs | None = None

    def read(self, value: Any, name: str, decimal: str | None = None) -> Any:
        """The checked value. The word none takes back a key that has no value by default."""
        if self.default is None and isinstance(value, str) and value.strip().lower() == "none":
            return None
        return self.unit.read(value, name, decimal)


def _key(*declared: Any, **more: Any) -> Any:
    key = Key(*declared, **more)
    return field(default=key.default, metadata={"key": key})


_RATES, _AMOUNTS, _MULTIPLES = EachYear(FRACTION), EachYear(AMOUNT), EachYear(MULTIPLE)
_ANNUITY = Needs(lambda tariff: tariff.kind.is_annuity, "is for annuities")
_DEATH = Needs(lambda tariff: tariff.kind.death, "is for an endowment, term or whole_life")
_CLAIM = Needs(lambda tariff: tariff.kind.death or tariff.refund, "needs a benefit on death or a refund")
_PAYING = Needs(lambda tariff: not tariff.kind.single_premium, "is for yearly premiums")
_ENDING = Needs(lambda tariff: tariff.kind.term != "life", "needs a term in years")
_MATURITY = Needs(lambda tariff: tariff.kind.maturity, "needs a benefit at maturity")
_MATURING = Needs(lambda tariff: tariff.kind.maturity or tariff.kind.covers_life, "needs a maturity or a deferment")
_CLAIMING = Needs(lambda tariff: _CLAIM.holds(tariff) or tariff.kind.in_any_case, _CLAIM.words)
_HEIRS = Needs(lambda tariff: tariff.kind.in_any_case or tariff.guarantee, "needs fixed_term or a guarantee")
_ALONE = Needs(lambda tariff: not (tariff.zillmer or tariff.zillmer_premium_sum), "works only without a Zillmer rate")
_SPREAD = Needs(lambda tariff: tariff.spread_years, "needs spread_years")


@dataclass(frozen=True, repr=False)
class Tariff:
    """All rates are fractions. docs/tariffs.md gives the formula that each key enters.

    A key by year takes a number, a list, or text such as `1 growing 2%`.
    """

    # fmt: off
    product: str = _key(BENEFITS, Choice(tuple(PRODUCTS)), "Product", "Versicherungsart", "What is paid when.", MISSING)
    alpha: float = _key(
        COSTS, FRACTION, "Acquisition cost, of the sum", "Abschlusskosten der Summe",
        "Paid at issue.", usual=0.15, cost=Cost("alpha", "sum", "issue"))
    alpha_premium_sum: float = _key(
        COSTS, FRACTION, "Acquisition cost, of all premiums", "Abschlusskosten der Beitragssumme",
        "Paid at issue, on the total of the gross premiums.", usual=0.15, cost=Cost("alpha", "premium", "premium_sum"))
    beta: Yearly = _key(
        COSTS, EachYear(FRACTION, OF_PREMIUM), "Collection cost, of each premium", "Inkassokosten",
        "Paid with each instalment.", usual=0.35, cost=Cost("beta", "premium", "collection"))
    gamma: Yearly = _key(
        COSTS, _RATES, "Administration a year, of the sum", "Verwaltungskosten",
        "For each year of cover, an annuity's years of payment too.", usual=0.02, cost=Cost("gamma", "sum", "cover"))
    gamma_reserve: Yearly | None = _key(
        RESERVES, _RATES, "Administration that is reserved for", "Verwaltungskosten der Reserve",
        "Takes the place of gamma in the inventory and book reserves.", None, usual=0.02)
    zillmer: float = _key(
        RESERVES, FRACTION, "Zillmer rate, of the sum", "Zillmersatz der Summe",
        "Comes off the reserve at issue, and is repaid by the premiums.", usual=0.1)
    zillmer_premium_sum: float = _key(
        RESERVES, FRACTION, "Zillmer rate, of all premiums", "Zillmersatz der Beitragssumme",
        "The same, on the total of the gross premiums.", usual=0.1)
    surrender_charge: Yearly = _key(
        EXITS, _RATES, "Surrender charge", "Stornoabzug", "A share of the surrender_base.")
    surrender_floor: float = _key(
        EXITS, SHARE, "Least surrender value, of the reserve", "Mindestrückkaufswert",
        "This share of the surrender_reserve is paid whatever the charge.")
    paid_up_charge: float | None = _key(
        EXITS, FRACTION, "Charge on conversion, of the sum", "Abzug bei Beitragsfreistellung",
        "Runs off with the premiums. Without it the surrender value buys the paid-up sum.", None, usual=0.15)
    paid_up_gamma: Yearly = _key(
        EXITS, _RATES, "Administration once paid up", "beitragsfreie Verwaltungskosten",
        "A year, of the paid-up sum, in whose price it is.", usual=0.02)
    waiting_years: float = _key(
        EXITS, YEARS, "Premiums before any exit value", "Wartezeit", "Or all premiums, if there are fewer.")
    waiting_share: float = _key(
        EXITS, SHARE, "Or this share of the term, if sooner", "Wartezeit als Anteil der Dauer",
        "Exit values begin once this share of the term is paid.")
    timing: str = _key(
        BENEFITS, Choice(("due", "immediate")), "Annuity in advance or in arrears", "Rentenfälligkeit",
        "due is in advance, and immediate in arrears.", "due", needs=_ANNUITY)
    annuity_frequency: float = _key(
        BENEFITS, FREQUENCY, "Annuity payments a year", "Rentenzahlweise",
        "The sum insured is their yearly total.", 1.0, needs=_ANNUITY)

    death: Yearly = _key(
        BENEFITS, _MULTIPLES, "Death benefit, times the sum", "Todesfallleistung",
        "For a death in that policy year.", 1.0, needs=_DEATH)
    maturity: Yearly = _key(
        BENEFITS, _MULTIPLES, "Maturity benefit, times the sum", "Erlebensfallleistung",
        "The entry for the end of the term counts.", 1.0, needs=_MATURITY)
    annuity: Yearly = _key(
        BENEFITS, _MULTIPLES, "Annuity, times the sum", "Rentenverlauf",
        "The years count from the first payment.", 1.0, needs=_ANNUITY)
    refund: float = _key(
        BENEFITS, OF_PREMIUM, "Premiums refunded on death", "Beitragsrückgewähr",
        "A death within the term also pays this share of the gross premiums, that year's included.")
    guarantee: float = _key(
        BENEFITS, YEARS, "Years of guaranteed annuity", "Rentengarantiezeit",
        "They are paid in any case, once the annuity has begun.", needs=_ANNUITY)
    death_timing: str = _key(
        BENEFITS, Choice(("end", "middle", "moment")), "When a death benefit is paid", "Fälligkeit im Todesfall",
        "At the end of the year of death, in its middle, or at the moment of death.", "end", needs=_CLAIM)
    fractional: str = _key(
        BENEFITS, Choice(("woolhouse", "udd")), "Value of payments within a year", "unterjährige Bewertung",
        "By Woolhouse's two terms, or with deaths spread evenly.", "woolhouse")

    alpha_premium: float = _key(
        COSTS, OF_PREMIUM, "Acquisition cost, of one yearly premium", "Abschlusskosten des Jahresbeitrags",
        "Paid at issue.", cost=Cost("alpha", "premium", "issue"))
    alpha_policy: float = _key(
        COSTS, AMOUNT, "Acquisition cost per policy", "Abschlussstückkosten",
        "Paid at issue.", cost=Cost("alpha", "policy", "issue"))
    premium_sum_years: float | None = _key(
        COSTS, COUNT, "Most years in the total of premiums", "Höchstdauer der Beitragssumme",
        "Caps the years that alpha_premium_sum and zillmer_premium_sum count.", None)
    beta_frequency: float | None = _key(
        COSTS, FREQUENCY, "Collection costs a year", "Zahlweise der Inkassokosten",
        "Without it they follow the premium_frequency.", None, needs=_PAYING)
    gamma_during_premiums: Yearly = _key(
        COSTS, _RATES, "Administration while paying, of the sum", "Verwaltungskosten während der Beitragszahlung",
        "A year, within the premium term.", usual=0.02, cost=Cost("gamma", "sum", "during_premiums"))
    gamma_after_premiums: Yearly = _key(
        COSTS, _RATES, "Administration afterwards, of the sum", "Verwaltungskosten nach der Beitragszahlung",
        "A year, after the premium term.", usual=0.02, cost=Cost("gamma", "sum", "after_premiums"))
    gamma_policy: Yearly = _key(
        COSTS, _AMOUNTS, "Administration a year, per policy", "Verwaltungsstückkosten",
        "For each year of cover.", cost=Cost("gamma", "policy", "cover"))
    gamma_policy_during_premiums: Yearly = _key(
        COSTS, _AMOUNTS, "Administration while paying, per policy", "Stückkosten während der Beitragszahlung",
        "A year, within the premium term.", cost=Cost("gamma", "policy", "during_premiums"))
    gamma_policy_after_premiums: Yearly = _key(
        COSTS, _AMOUNTS, "Administration afterwards, per policy", "Stückkosten nach der Beitragszahlung",
        "A year, after the premium term.", cost=Cost("gamma", "policy", "after_premiums"))
    gamma_frequency: float = _key(
        COSTS, FREQUENCY, "Administration costs a year", "Zahlweise der Verwaltungskosten",
        "Each year's administration falls in this many parts.", 1.0)
    gamma_after_death: str = _key(
        COSTS, YES_NO, "Administration goes on after a death", "Verwaltungskosten nach dem Tod",
        "For as long as a fixed term or a guarantee runs on.", "no", needs=_HEIRS)
    claim_cost: float = _key(
        COSTS, AMOUNT, "Cost of a death claim", "Regulierungskosten im Todesfall",
        "Paid with the death benefit. It counts as gamma.", cost=Cost("gamma", "policy", "claim"), needs=_CLAIMING)
    maturity_cost: float = _key(
        COSTS, AMOUNT, "Cost of a maturity", "Regulierungskosten bei Ablauf",
        "Paid at the end of the term. It counts as gamma.", cost=Cost("gamma", "policy", "maturity"), needs=_MATURING)

    premiums: Yearly = _key(
        PREMIUMS, _MULTIPLES, "Premium, times the first", "Beitragsverlauf",
        "Multiples of the gross premium.", 1.0, needs=_PAYING)
    premium_frequency: float = _key(
        PREMIUMS, FREQUENCY, "True instalments a year", "echte Zahlweise",
        "They stop at death. The gross premium is their yearly total.", 1.0, needs=_PAYING)
    fee: float = _key(
        PREMIUMS, AMOUNT, "Policy fee a year", "Stückkostenzuschlag", "Added in the instalment alone.")
    tax: float = _key(
        PREMIUMS, FRACTION, "Premium tax", "Versicherungssteuer", "Added in the instalment alone.", usual=0.25)
    loading_half_yearly: float = _key(
        PREMIUMS, FRACTION, "Loading for 2 instalments", "Ratenzuschlag halbjährlich",
        "Of the premium and fee, in the instalment alone.", usual=0.15, needs=_PAYING)
    loading_quarterly: float = _key(
        PREMIUMS, FRACTION, "Loading for 4 instalments", "Ratenzuschlag vierteljährlich",
        "Of the premium and fee, in the instalment alone.", usual=0.15, needs=_PAYING)
    loading_monthly: float = _key(
        PREMIUMS, FRACTION, "Loading for 12 instalments", "Ratenzuschlag monatlich",
        "Of the premium and fee, in the instalment alone.", usual=0.15, needs=_PAYING)
    round_rate: float = _key(
        PREMIUMS, MULTIPLE, "Round the premium per 1,000 to", "Rundung des Beitragssatzes",
        "A step such as 0.01. Reserves keep the exact premium.", usual=1)
    round_premium: float = _key(
        PREMIUMS, AMOUNT, "Round the yearly premium to", "Rundung des Beitrags",
        "A step such as 0.05 or 1. Reserves keep the exact premium.")
    round_instalment: float = _key(
        PREMIUMS, AMOUNT, "Round the instalment to", "Rundung der Rate", "A step such as 0.01. Halves go up.")

    zillmer_rule: str | None = _key(
        RESERVES, Choice(("fpt", "crvm", "nonforfeiture")), "Rule for the Zillmer amount", "Zillmerregel",
        "Full preliminary term, the US commissioners' method, or the US expense allowance.", None, needs=_ALONE)

    surrender: str | None = _key(
        EXITS, YES_NO, "Can be surrendered", "Rückkaufsfähigkeit",
        "Without it, every policy can but an annuity in payment. The paid-up sum stays.", None)
    surrender_reserve: str = _key(
        EXITS, Choice(("net", "zillmer", "inventory", "book")), "Reserve behind the exit values",
        "Deckungskapital für den Rückkauf", "The charge comes off it.", "net")
    spread_years: float = _key(
        EXITS, YEARS, "Years that spread the Zillmer amount", "Verteilungsdauer der Abschlusskosten",
        "What is not yet spread is added to the surrender_reserve.")
    spread: str = _key(
        EXITS, Choice(("linear", "annuity")), "How it is spread", "Verteilung der Abschlusskosten",
        "In equal parts, or as a life annuity.", "linear", needs=_SPREAD)
    surrender_base: str = _key(
        EXITS, Choice(("unamortised", "sum", "reserve", "sum_at_risk")), "What the charge is a share of",
        "Bemessung des Stornoabzugs", "unamortised is the sum, running off with the premiums.", "unamortised")
    surrender_min: float = _key(
        EXITS, AMOUNT, "Least surrender charge", "Mindeststornoabzug", "Holds also where the surrender_charge is 0.")
    surrender_max: float | None = _key(
        EXITS, AMOUNT, "Greatest surrender charge", "Höchststornoabzug",
        "Without it there is no limit. It must be at least surrender_min.", None)
    free_age: float | None = _key(
        EXITS, YEARS, "No charge from this age", "Mindestalter der flexiblen Phase",
        "With free_years, both must hold.", None)
    free_years: float | None = _key(
        EXITS, YEARS, "No charge in these last years", "Restlaufzeit der flexiblen Phase",
        "Once at most this many years of the term remain.", None, needs=_ENDING)
    exit_table: str | Table | None = _key(
        EXITS, TableName(), "Table for exit values", "Sterbetafel für den Rückkauf",
        "Without it, the policy's own.", None)
    exit_interest: float | None = _key(
        EXITS, RATE, "Interest for exit values", "Zins für den Rückkauf", "Without it, the policy's own.", None,
        usual=0.12)
    # fmt: on

    def __post_init__(self) -> None:
        for name, key in DECLARED.items():
            if (value := getattr(self, name)) is not key.default:
                object.__setattr__(self, name, key.read(value, name))
        for name in self.given:
            if (needs := DECLARED[name].needs) and not needs.holds(self):
                raise OutOfRangeError(
                    f"The tariff key {name} {needs.words}. Leave it out of this {self.product} tariff."
                )
        if self.surrender_max is not None and self.surrender_max < self.surrender_min:
            raise OutOfRangeError(
                f"surrender_max is {self.surrender_max:g}, but must be at least surrender_min, {self.surrender_min:g}."
            )
        if not (self.premiums.entries[0] if isinstance(self.premiums, ByYear) else self.premiums):
            raise OutOfRangeError("premiums begins with 0, but a policy begins with its first premium.")

    def __str__(self) -> str:
        """The text that `as_tariff` reads back as this tariff."""
        return self._text

    def __repr__(self) -> str:
        return f"Tariff({', '.join([repr(self.product), *(f'{n}={value!r}' for n, value in self.given.items())])})"

    def written(self, name: str) -> str:
        """A key's value as text."""
        return DECLARED[name].unit.write(getattr(self, name))

    @property
    def kind(self) -> Product:
        return PRODUCTS[self.product]

    @cached_property
    def given(self) -> dict[str, Any]:
        """The keys after the product that are not at their default."""
        return {name: value for name in KEYS[1:] if (value := getattr(self, name)) != DECLARED[name].default}

    @cached_property
    def _text(self) -> str:
        return "; ".join([self.product, *(f"{name}={self.written(name)}" for name in self.given)])

    @cached_property
    def costs(self) -> dict[str, Cost]:
        return {name: cost for name in self.given if (cost := DECLARED[name].cost)}

    @cached_property
    def amounts(self) -> tuple[str, ...]:
        """The keys that keep a premium, reserve or exit value from being proportional to the sum insured."""
        money = (name for name in self.given if DECLARED[name].unit in (AMOUNT, _AMOUNTS))
        return tuple(name for name in money if name not in INSTALMENT_KEYS)

    @cached_property
    def needing_a_term(self) -> tuple[str, ...]:
        """The keys that count back from the end of the term."""
        found = (name for name, value in self.given.items() if isinstance(value, ByYear) and value.needs_term)
        return (*found, *(["free_years"] if self.free_years is not None else []))

    def without(self, *names: str) -> "Tariff":
        """The tariff with these keys at their defaults."""
        return replace(self, **{name: DECLARED[name].default for name in names})


DECLARED: dict[str, Key] = {one.name: one.metadata["key"] for one in fields(Tariff)}
KEYS = tuple(DECLARED)
#: The key that has the loading for so many instalments a year.
LOADINGS = {2: "loading_half_yearly", 4: "loading_quarterly", 12: "loading_monthly"}
#: They stand outside the equivalence, and enter nothing but the instalment.
INSTALMENT_KEYS = ("fee", "tax", *LOADINGS.values(), "round_instalment")
