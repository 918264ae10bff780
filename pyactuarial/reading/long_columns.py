"""The usual spellings of numbers and dates, read a whole column at once, to the same values as cell by cell."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from pyactuarial.arrays import Floats, Ints
from pyactuarial.dates import Days
from pyactuarial.grouping import chunks

_RUN = 1 << 16  # bytes, which fit the processor's cache
_FEW = 4096  # different cells to make room for at first


def may_hold(texts: pa.Array | pa.ChunkedArray, marks: bytes) -> bool:
    """False if no text has any of these bytes. One look at all bytes is far quicker than a search of each text."""
    if isinstance(texts, pa.ChunkedArray):
        return any(may_hold(chunk, marks) for chunk in texts.chunks)
    data = memoryview(texts.buffers()[2] or b"")
    parts = (data[start : start + _RUN].tobytes() for start in range(0, len(data), _RUN))
    return any(mark in part for part in parts for mark in marks)


def distinct_codes(texts: pd.Series) -> tuple[Ints, list[str]] | None:
    """As `pandas.factorize`, if all texts are equally long, up to eight bytes, as sexes and tariffs often are."""
    if (numbers := _as_numbers(pa.array(texts))) is None:
        return None
    codes, found = pd.factorize(numbers, size_hint=_FEW)
    width = len(texts.iloc[0].encode())
    return codes, [number.to_bytes(width, "little").decode() for number in found.tolist()]


def _as_numbers(texts: pa.Array | pa.ChunkedArray) -> NDArray[np.unsignedinteger] | None:
    """The numbers that the bytes of each text spell. They are three times as quick to tell apart."""
    if isinstance(texts, pa.ChunkedArray):
        texts = texts.chunk(0) if texts.num_chunks == 1 else texts.combine_chunks()
    if texts.null_count or not len(texts) or texts.type != pa.large_string():
        return None
    ends = np.frombuffer(texts.buffers()[1], np.int64, len(texts) + 1, 8 * texts.offset)
    width = int(ends[1] - ends[0])
    if not 0 < width <= 8 or any((ends[1:][part] - ends[part] != width).any() for part in chunks(len(texts))):
        return None
    letters = np.frombuffer(texts.buffers()[2], np.uint8)[ends[0] : ends[-1]]
    if width in (1, 2, 4, 8):
        return letters.view(f"<u{width}")
    eights = np.ndarray(len(texts), "<u8", np.append(letters, np.zeros(8, np.uint8)), strides=width)
    return eights & np.uint64(256**width - 1)


def plain_numbers(texts: pd.Series, decimal: str | None) -> Floats:
    """The value of each text such as `1234.50` or `1'234.50`, and NaN for any other. Unknown marks are not read."""
    cells = pa.array(texts, pa.large_string(), from_pandas=True)
    groups = ["'", "," if decimal == "." else "."] if decimal else ["'"]
    whole = "|".join(["[0-9]{1,30}", *(f"[1-9][0-9]{{0,2}}(?:[{mark}][0-9]{{3}}){{1,9}}" for mark in groups)])
    fraction = f"(?:[{decimal}][0-9]{{1,30}})?" if decimal else ""
    cells = pc.if_else(pc.match_substring_regex(cells, f"^-?(?:{whole}){fraction}$"), cells, None)
    for mark in groups:
        cells = pc.replace_substring(cells, mark, "") if may_hold(cells, mark.encode()) else cells
    if decimal == ",":
        cells = pc.replace_substring(cells, ",", ".")
    return cells.cast(pa.float64()).to_numpy(zero_copy_only=False).copy()


def plain_dates(texts: pd.Series, date_order: str | None, first_year: int, last_year: int) -> Days:
    """The date of each text such as 2024-12-31 or 31.12.2024, and NaT for any other. Slashes need the order."""
    if (days := _iso_dates(texts)) is not None:
        days[(days < np.datetime64(f"{first_year}-01-01")) | (days > np.datetime64(f"{last_year}-12-31"))] = "NaT"
        return days
    codes, distinct = pd.factorize(texts)
    cells = pa.array(distinct, pa.large_string())
    year, month, day = "(?P<year>[0-9]{4})", "(?P<month>[0-9]{1,2})", "(?P<day>[0-9]{1,2})"
    forms = {"dmy": [f"{day}/{month}/{year}"], "mdy": [f"{month}/{day}/{year}"]}.get(date_order or "", [])
    found = np.full(len(cells) + 1, "NaT", "datetime64[D]")  # the last is for a missing cell
    for form in (f"{year}-{month}-{day}", rf"{day}\.{month}\.{year}", *forms):
        if not np.isnat(found[:-1]).any():
            break
        matches = pc.extract_regex(cells, f"^{form}(?:[T ]00:00:00)?$")
        places, parts = pc.indices_nonzero(matches.is_valid()).to_numpy(), matches.drop_null()
        y, m, d = (parts.field(name).cast(pa.int64()).to_numpy() for name in ("year", "month", "day"))
        months = (12 * (y - 1970) + m - 1).astype("datetime64[M]")
        dates = months.astype("datetime64[D]") + (d - 1)
        sound = (dates.astype("datetime64[M]") == months) & (m >= 1) & (m <= 12) & (y >= first_year) & (y <= last_year)
        found[places[sound]] = dates[sound]
    return found[codes]


def _iso_dates(texts: pd.Series) -> Days | None:
    """The dates if all are written as 2024-12-31. pyarrow is slow to fail on a whole column, so it tries some first."""
    cells = pa.array(texts, pa.large_string(), from_pandas=True)
    try:
        cells[:: len(cells) // 100 + 1].cast(pa.date32())
        return cells.cast(pa.date32()).to_numpy(zero_copy_only=False).astype("datetime64[D]")
    except pa.ArrowException:
        return None
