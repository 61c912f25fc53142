"""Sizes beyond which a call is refused at once, before it can exhaust memory."""

from coursekit.errors import DataError

TABLE_CELLS = 20_000_000
SPLIT_ROWS = 100_000_000
DESIGN_COLUMNS = 2_000
DESIGN_ENTRIES = 500_000_000
MASS_POINTS = 20
UNPACKED_BYTES = 500_000_000


def refuse_beyond(size: float, limit: int, what: str, cure: str) -> None:
    """Raise if a size is over its limit."""
    if size > limit:
        raise DataError(
            f"That needs {size:,.0f} {what}; the limit is {limit:,}. {cure}"
        )
