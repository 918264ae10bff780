"""The Experience study button: the whole study of the workbook's records as a report."""

from functools import partial

from pyactuarial.analyses.graduation.study import experience_report
from pyactuarial_addin.buttons.host import Host
from pyactuarial_addin.buttons.inputs import read_mapping, read_name
from pyactuarial_addin.buttons.showing import show_report
from pyactuarial_addin.functions.experience import policies_of
from pyactuarial_addin.worksheet.arguments import TABLE
from pyactuarial_addin.worksheet.readers import DATE, ONE_NUMBER, RANGE, TEXT, WHOLE


def run(host: Host) -> None:
    read = partial(read_name, host, template="experience-study")
    host.progress("Reading the records")
    hints = read("date_order", TEXT, None), read_mapping(host)
    policies = policies_of(read("records", RANGE), read("weight", TEXT, "count"), *hints)
    host.progress("Measuring and graduating")
    report = experience_report(
        read("table", TABLE),
        policies,
        read("study_start", DATE),
        read("study_end", DATE),
        read("first_age", WHOLE, None),
        read("last_age", WHOLE, None),
        sex=read("sex", TEXT, None),
        method=read("method", TEXT, "meier"),
        graduation=read("graduation", TEXT, "whittaker"),
        margin=read("margin", ONE_NUMBER, 0.0),
        confidence=read("confidence", ONE_NUMBER, 0.95),
    )
    show_report(host, report, "experience-study")
