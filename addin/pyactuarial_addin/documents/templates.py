"""The template workbooks that come with the package."""

from pathlib import Path

from pyactuarial.reading.atomic import replacing
from pyactuarial_addin.xlsx.links import with_addin_link
from pyactuarial_addin.xlsx.print_areas import with_following_print_areas
from pyactuarial_addin.xlsx.sheet_macros import without_macros

CALCULATOR = "policy-calculator"
#: Each template's title and what it is for, in the order in which they are offered.
OFFERS = {
    CALCULATOR: "Policy calculator: one policy's premiums, reserves and exit values, on any tariff",
    "portfolio-valuation": "Portfolio valuation: the provision and cash flows of your policies",
    "profit-test": "Profit test: a new policy's profit signature, NPV, IRR and sensitivities",
    "experience-study": "Experience study: from policy records to a graduated table",
    "self-test": "Self-test: confirms that the add-in works on this computer",
    "christen-1939": "Christen (1939): how interest and mortality move reserves",
    "wyss-1945": "Wyss (1945): safety loadings in group insurance, and a quote for a pension plan",
    "meier-1945": "Meier (1945): mortality in industrial assurance, and its graduation",
    "streit-1947": "Streit (1947): change of basis, exit values, lapse gains and dividends",
    "frauenfelder-1971": "Frauenfelder (1971): how the Swiss group tables of 1970 were made",
}


def templates() -> dict[str, Path]:
    """The templates by name, in the order of `OFFERS`. They lie in the package, or in a checkout's `workbooks`."""
    package = Path(__file__).parents[1]
    folder = package / "templates" if (package / "templates").is_dir() else package.parents[1] / "workbooks"
    places = {name: place for place, name in enumerate(OFFERS)}
    files = sorted(folder.glob("[a-z]*.xls[xm]"), key=lambda file: (places.get(file.stem, len(places)), file.stem))
    if not files:
        raise FileNotFoundError(f"There are no template workbooks in {folder}. Install pyactuarial again.")
    return {file.stem: file for file in files}


def copy_template(template: Path, target: Path, for_excel: bool) -> bool:
    """Copy a template. Returns False if a different file is there.

    A copy for Excel is linked to the add-in. One for Calc has no macros, which Calc would warn of and never run.
    """
    content = template.read_bytes()
    content = with_following_print_areas(with_addin_link(content)) if for_excel else without_macros(content)
    if target.exists() or target.is_symlink():
        return target.is_file() and target.read_bytes() == content
    target.parent.mkdir(parents=True, exist_ok=True)
    with replacing(target) as temporary:
        temporary.write_bytes(content)
    return True
