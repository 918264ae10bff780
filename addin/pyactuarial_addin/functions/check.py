"""The worksheet function that says in words what is wrong with a policy's inputs."""

from typing import Annotated, Any

from pyactuarial.basis.basis import Basis
from pyactuarial.basis.payments import LIFE
from pyactuarial.basis.summary import Read, reading_doubts, what_was_read
from pyactuarial.contract.contract import Contract
from pyactuarial.contract.doubts import doubts, policy_doubts
from pyactuarial.errors import ActuarialError
from pyactuarial_addin.worksheet.arguments import INTEREST, TABLE, TARIFF, scale_in
from pyactuarial_addin.worksheet.declaration import Example, worksheet
from pyactuarial_addin.worksheet.readers import FLAG, NUMBER, RANGE, RAW, REQUIRED, YEARS_OR_LIFE, read_value


@worksheet("Premiums and reserves", "Eingaben prüfen", Example(("SULT", 0.05, "CH1942"), "OK"))
def pa_check(
    table: Annotated[Any, RAW, "The mortality table to check."],
    interest: Annotated[Any, RAW, "The interest to check."] = None,
    tariff: Annotated[Any, RAW, "The tariff to check."] = None,
    age: Annotated[Any, RAW, "Age at entry. With it, the whole policy is checked."] = None,
    term: Annotated[Any, RAW, "The policy's term."] = None,
    duration: Annotated[Any, RAW, "Whole years since issue."] = None,
    sum_insured: Annotated[Any, RAW, "The sum insured."] = None,
    premium_term: Annotated[Any, RAW, "Number of yearly premiums."] = None,
    describe: Annotated[Any, RAW, "TRUE adds what was read: column, unit, ages and a figure to judge by."] = None,
    scale: Annotated[Any, RAW, "An improvement scale to check."] = None,
) -> str:
    """The text OK, or a sentence on what is wrong with a table, an interest rate, a tariff or a whole policy.

    A figure that is allowed but unusual, such as gamma=0.2, gives a sentence that begins with Warning. So does a
    doubt about how a range was read.
    """
    of_policy: tuple[str, ...] = ()
    try:
        mortality = read_value(TABLE, table, "table")
        describes, improvement = read_value(FLAG, describe, "describe", False), read_value(RANGE, scale, "scale", None)
        improvement = improvement and scale_in(improvement)
        whole_policy = any(cell is not None for cell in (age, term, duration, sum_insured, premium_term))
        blank = REQUIRED if whole_policy else None
        rate, terms = read_value(INTEREST, interest, "interest", blank), read_value(TARIFF, tariff, "tariff", blank)
        if whole_policy:
            policy = Contract(
                Basis(mortality, rate),
                terms,
                read_value(NUMBER, age, "age"),
                read_value(YEARS_OR_LIFE, term, "term", YEARS_OR_LIFE.blank),
                read_value(NUMBER, sum_insured, "sum_insured", 1),
                read_value(YEARS_OR_LIFE, premium_term, "premium_term", None),
            )
            policy.exit(read_value(NUMBER, duration, "duration", 0))
            of_policy = policy_doubts(terms, policy.sum_insured.item(), policy.premium_term.item())
        elif terms and (terms.kind.term == "life" or terms.kind.covers_life):
            mortality.check_reach(LIFE)
    except ActuarialError as error:
        return str(error)
    found = [*doubts(terms, rate), *of_policy, *reading_doubts(mortality, improvement)]
    lines = [what_was_read(read) for read in (mortality, rate, improvement) if describes and isinstance(read, Read)]
    verdict = ["Warning:", *found] if found else ["OK." if lines else "OK"]
    return " ".join([*verdict, *lines])
