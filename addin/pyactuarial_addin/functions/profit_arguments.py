"""The arguments that the functions for profit, dividends and exit values share."""

from typing import Annotated

from numpy.typing import ArrayLike

from pyactuarial.analyses.balance_sheet import RESERVES
from pyactuarial.analyses.exit_values import EXITS
from pyactuarial.analyses.profit.reserves import FUNDS, LAPSE_RULES
from pyactuarial.contract.tariff import Tariff
from pyactuarial.errors import UnreadableError
from pyactuarial_addin.worksheet.arguments import TARIFF, InterestArg, TableArg
from pyactuarial_addin.worksheet.readers import NUMBER, NUMBERS, WHOLE, choice

ExpectedTable = Annotated[TableArg, "Second-order mortality: the table that is really expected."]
ExpectedInterest = Annotated[InterestArg, "Second-order interest: the rate or curve that is really expected."]
ExpectedTariff = Annotated[
    Tariff | None, TARIFF, 'A tariff with the second-order costs, such as "CH1942; alpha=5%". Default: the tariff.'
]
Premium = Annotated[
    ArrayLike | None, NUMBER, "Yearly premium charged for the whole sum insured. Default: the tariff's gross premium."
]
Dividend = Annotated[ArrayLike, NUMBER, "Yearly step of the dividend, as a share of the premium: 2% pays 2%, 4%, 6%."]
FirstDividend = Annotated[int, WHOLE, "Number of the premium that carries the first dividend. Default 3."]
Lapses = Annotated[
    ArrayLike, NUMBERS, "Lapse rates for policy years 1, 2, 3: one column or row. The last holds for all later years."
]
ReserveKind = Annotated[
    str, choice(RESERVES), "The reserve held: net (the default), inventory, zillmer, book or gross."
]
SumIfNeeded = Annotated[ArrayLike | None, NUMBER, "Sum insured. Only a tariff with amounts of money needs it."]
ExitKind = Annotated[str, choice(EXITS), "surrender (the default) or paid_up."]
Fund = Annotated[
    str, choice(FUNDS), "open (the default) also owes the acquisition cost not yet repaid; closed does not."
]
LapseRule = Annotated[
    str,
    choice(LAPSE_RULES),
    "always (the default), or shortcut: lapses count only where the reserve without them is below the surrender value.",
]


def sum_if_needed(sum_insured: ArrayLike | None, *tariffs: Tariff | None) -> ArrayLike:
    """The sum for a result that depends on it only through a tariff's amounts of money."""
    if sum_insured is None and (keys := [key for tariff in tariffs if tariff for key in tariff.amounts]):
        raise UnreadableError(f"sum_insured is missing, but the tariff's {keys[0]} makes the result depend on it.")
    return 1 if sum_insured is None else sum_insured
