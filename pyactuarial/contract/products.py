"""The products. Each only says which benefits it has, and the tariff says how large they are."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Product:
    """`death` is paid on a death within the term, `maturity` at its end, and `annuity` within it or after it.

    With `in_any_case` a death stops the premiums and not the benefit. `term` tells whether the term is a number of
    years, for life, or may be either.
    """

    death: bool = False
    maturity: bool = False
    annuity: Literal["", "within_term", "after_term"] = ""
    in_any_case: bool = False
    term: Literal["years", "life", "either"] = "years"
    single_premium: bool = False

    @property
    def is_annuity(self) -> bool:
        return bool(self.annuity)

    @property
    def covers_life(self) -> bool:
        """Whether the cover goes on for life after the term."""
        return self.annuity == "after_term"


PRODUCTS = {
    "endowment": Product(death=True, maturity=True),
    "term": Product(death=True),
    "whole_life": Product(death=True, term="life"),
    "pure_endowment": Product(maturity=True),
    "fixed_term": Product(maturity=True, in_any_case=True),
    "deferred_annuity": Product(annuity="after_term"),
    "immediate_annuity": Product(annuity="within_term", term="either", single_premium=True),
}
