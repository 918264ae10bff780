"""The process in our Python that answers the extension. It ends when Calc closes the pipe."""

import contextlib
import datetime as dt

from pyactuarial_addin import call
from pyactuarial_addin.buttons.registry import press
from pyactuarial_addin.calc.component.wire import Line, fold
from pyactuarial_addin.calc.host import CalcHost
from pyactuarial_addin.calc.messages import decode, encode
from pyactuarial_addin.functions import all_functions


def serve(line: Line) -> None:
    while True:
        match line.receive():
            case ["call", name, epoch, cells]:
                result = call(name, *cells, epoch=dt.date(*epoch))
                line.send(fold(result if isinstance(result, list) else [[result]]))
            case ["press", key]:
                press(key, CalcHost(line))
                line.send(["finished"])
            case ["ready"]:
                line.send(list(all_functions()))


if __name__ == "__main__":
    with contextlib.suppress(EOFError, BrokenPipeError):
        serve(Line.to_parent(encode=encode, decode=decode))
