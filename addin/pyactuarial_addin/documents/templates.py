"""The template workbooks that come with the package."""

from pathlib import Path

from pyactuarial.reading.atomic import replacing
from pyactuarial_addin.xlsx.links import with_addin_link
from pyactuarial_addin.xlsx.print_areas import with_following_print_areas

CALCULATOR = "policy-calculator"


def templates() -> dict[str, Path]:
    """The templates by name, the calculator first. They lie in the package, or in a checkout's `workbooks`."""
    package = Path(__file__).parents[1]
    folder = package / "templates" if (package / "templates").is_dir() else package.parents[1] / "workbooks"
    files = sorted(folder.glob("[a-z]*.xls[xm]"), key=lambda file: (file.stem != CALCULATOR, file.stem))
    if not files:
        raise FileNotFoundError(f"There are no template workbooks in {folder}. Install pyactuarial again.")
    return {file.stem: file for file in files}


def copy_template(template: Path, target: Path, for_excel: bool) -> bool:
    """Copy a template, linked to the add-in if it is for Excel. Returns False if a different file is there."""
    content = template.read_bytes()
    if for_excel:
        content = with_following_print_areas(with_addin_link(content))
    if target.exists() or target.is_symlink():
        return target.is_file() and target.read_bytes() == content
    target.parent.mkdir(parents=True, exist_ok=True)
    with replacing(target) as temporary:
        temporary.write_bytes(content)
    return True
