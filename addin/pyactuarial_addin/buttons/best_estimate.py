"""The button that projects the workbook's policies on the expected basis and shows the report."""

from functools import partial

from pyactuarial.analyses.estimate.in_force.batches import amounts
from pyactuarial.analyses.estimate.in_force.frames import estimate_in_memory
from pyactuarial.analyses.portfolio.assumptions import STRENGTHENING
from pyactuarial_addin.buttons.host import Host
from pyactuarial_addin.buttons.inputs import read_name
from pyactuarial_addin.buttons.value_portfolio import TEMPLATE, read_policies, show_with_values, source_of
from pyactuarial_addin.functions.best_estimate import STRESSES
from pyactuarial_addin.functions.portfolio_estimate import COSTS_FOR_ALL, read_expected
from pyactuarial_addin.worksheet.readers import FLAG, ONE_NUMBER, RANGE, TEXT

_EXPECTED = {
    **dict.fromkeys(("lapses", "second_tariffs"), RANGE),
    **dict.fromkeys(("steps", "claims", "method"), TEXT),
    "second_tariff": COSTS_FOR_ALL,
    "inflation": ONE_NUMBER,
    "count_fee": FLAG,
    "stresses": STRESSES,
}


def run(host: Host) -> None:
    read = partial(read_name, host, default=None, template=TEMPLATE)
    batch, layout, assumptions = read_policies(host, STRENGTHENING)
    expected = read_expected(assumptions, {name: read(name, reader) for name, reader in _EXPECTED.items()})
    host.progress("Projecting the policies")
    values, _, estimation = estimate_in_memory(batch, layout, assumptions, expected, source_of(host))
    show_with_values(host, estimation, values, amounts(expected), "best-estimate")
