"""Find the module of a button, and run it."""

import importlib
import logging

from pyactuarial.dates import EPOCH_1900
from pyactuarial.errors import ActuarialError, unknown_name
from pyactuarial_addin.buttons.host import Host
from pyactuarial_addin.functions.door import INTERNAL_FAULT
from pyactuarial_addin.menu import BUTTONS
from pyactuarial_addin.worksheet import cells


def press(key: str, host: Host) -> None:
    """Run a button. A failure is told to the user in a sentence."""
    label = BUTTONS[key].label if key in BUTTONS else "pyactuarial"
    token = cells.epoch.set(EPOCH_1900)
    try:
        if key not in BUTTONS:
            raise unknown_name("button", key, BUTTONS)
        cells.epoch.set(host.epoch())
        importlib.import_module(f"{__package__}.{key}").run(host)
    except (ActuarialError, OSError) as error:
        host.tell(f"{label}: {error}")
    except Exception as error:
        logging.getLogger(__name__).debug("%s failed", key, exc_info=True)
        host.tell(f"{label}: {INTERNAL_FAULT} ({type(error).__name__}: {error}). Please report it.")
    finally:
        cells.epoch.reset(token)
