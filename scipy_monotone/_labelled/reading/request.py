"""The arguments that `regrid` and `fill_gaps` share, as the caller gave them."""

from typing import Any, NamedTuple


class Request(NamedTuple):
    """`keywords` go to the splines. The rest can be read once the data is known."""

    keywords: dict[str, Any]
    coord: Any
    dim: Any
    by: Any
    max_gap: Any
    period: Any
    circular: Any
    time_unit: Any = None

    def check(self) -> None:
        """Refuse arguments that contradict each other."""
        bc_type = self.keywords.get("bc_type", "periodic")
        is_periodic = isinstance(bc_type, str) and bc_type == "periodic"
        if self.period is not None and not is_periodic:
            raise ValueError(
                f"`bc_type` is {bc_type!r}, but a curve with a `period` has no ends. "
                "Leave one of them out."
            )
        log = self.keywords["log"] or ""
        if self.period is not None and "x" in log:
            raise ValueError(
                f"`log` is {log!r}, but a coordinate with a `period` has no logarithm. "
                'Leave one of them out, or pass log="y".'
            )
        if self.circular is not None and "y" in log:
            raise ValueError(
                f"`log` is {log!r}, but `circular` values have no logarithm. Treat the "
                'angles in a call of their own, or pass log="x".'
            )
        if self.circular is not None and self.keywords.get("der", 0) < 0:
            raise ValueError(
                "`der` is negative, but `circular` values have no integral. Leave one "
                "of them out."
            )
