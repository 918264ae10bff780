"""The component in a process of its own, for a LibreOffice whose own Python cannot load it. `gate.bas` starts it."""

from __future__ import annotations

import os
import threading
from pathlib import Path
from typing import Any

import uno
import unohelper
from com.sun.star.bridge import XInstanceProvider
from com.sun.star.lang import XEventListener, XServiceInfo, XSingleComponentFactory

from . import SERVICE
from .documents import service

_PATIENCE_SECONDS = 60


class _Factory(unohelper.Base, XSingleComponentFactory, XServiceInfo, XInstanceProvider, XEventListener):
    """All that LibreOffice gets over the pipe. It also hears when that closes."""

    def __init__(self, component: type) -> None:
        self._component = component
        self.closed = threading.Event()

    def getInstance(self, name: str) -> _Factory:
        return self

    def createInstanceWithContext(self, context: Any) -> Any:
        return self._component(context)

    def createInstanceWithArgumentsAndContext(self, arguments: tuple, context: Any) -> Any:
        return self._component(context)

    def getImplementationName(self) -> str:
        return SERVICE

    def getSupportedServiceNames(self) -> tuple[str, ...]:
        return (SERVICE,)

    def supportsService(self, name: str) -> bool:
        return name == SERVICE

    def disposing(self, event: Any) -> None:
        self.closed.set()


def serve(pipe: str) -> None:
    """Serve the one LibreOffice that connects, and end with it. The worker then ends too, as its input closes."""
    context = uno.getComponentContext()
    types = context.getValueByName("/singletons/com.sun.star.reflection.theTypeDescriptionManager")
    types.insert(uno.systemPathToFileUrl(str(Path(__file__).parents[2] / "functions.idl")))
    from .addin import AddIn  # which needs those types

    acceptor = service(context, "connection.Acceptor")
    patience = threading.Timer(_PATIENCE_SECONDS, acceptor.stopAccepting)
    patience.start()
    connection = acceptor.accept(f"pipe,name={pipe}")
    patience.cancel()
    acceptor.stopAccepting()
    if connection:
        factory = _Factory(AddIn)
        service(context, "bridge.BridgeFactory").createBridge("", "urp", connection, factory).addEventListener(factory)
        factory.closed.wait()
    os._exit(0)  # an orderly end would wait for the LibreOffice that is gone
