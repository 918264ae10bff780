"""An Office file as its parts, written back with the same bytes every time."""

import io
import zipfile

Parts = dict[str, bytes]

XML_HEADER = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'


def unpack(file: bytes) -> Parts:
    with zipfile.ZipFile(io.BytesIO(file)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def pack(parts: Parts) -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in parts.items():
            entry = zipfile.ZipInfo(name)  # dated 1980
            entry.create_system = 0
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return file.getvalue()


def insert(parts: Parts, name: str, xml: str, *, before: str = "", after: str = "") -> None:
    """Put `xml` next to a tag that occurs once in the part `name`."""
    tag = (before or after).encode()
    if parts[name].count(tag) != 1:
        raise ValueError(f"{name} does not hold {tag.decode()} exactly once.")
    parts[name] = parts[name].replace(tag, (after + xml + before).encode())
