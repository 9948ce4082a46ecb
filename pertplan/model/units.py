"""Units of working time."""

from dataclasses import dataclass
from fractions import Fraction
from math import floor, log10
from typing import Annotated, Any, Literal, get_args

from pydantic import BeforeValidator

from pertplan.model.problem import bad_argument, listed, quoted

UnitName = Literal["minutes", "hours", "days", "weeks", "months", "years"]
UNIT_NAMES: tuple[UnitName, ...] = get_args(UnitName)

_SHORT: dict[str, UnitName] = {"min": "minutes", "h": "hours", "d": "days", "w": "weeks", "mo": "months"}
_MILLISECONDS = {"milliseconds": 1, "seconds": 1_000, "minutes": 60_000, "hours": 3_600_000}
_ELAPSED_DAYS = {"days": 1, "weeks": 7, "months": 30, "years": 365}


def unit_named(word: Any) -> UnitName:
    """Accept "day" and "d" for "days", and so on."""
    text = str(word).strip().lower()
    for name in UNIT_NAMES:
        if text in (name, name[:-1]) or _SHORT.get(text) == name:
            return name
    raise bad_argument(f"{quoted(word)} is not a unit.", f"Use one of {listed(UNIT_NAMES)}.")


Unit = Annotated[str, BeforeValidator(unit_named)]


@dataclass(frozen=True, slots=True)
class Units:
    """A plan's unit, and how long its working day, week and month are."""

    unit: str = "days"
    hours_per_day: float = 8
    days_per_week: float = 5
    days_per_month: float = 20

    def seconds_in(self, unit: str, elapsed: bool = False) -> Fraction:
        """Return the length of a unit, in working time or round the clock."""
        if unit in _MILLISECONDS:
            return Fraction(_MILLISECONDS[unit], 1000)
        if elapsed:
            return Fraction(_ELAPSED_DAYS[unit] * 86_400)
        days = {"weeks": self.days_per_week, "months": self.days_per_month, "years": 12 * self.days_per_month}
        return exact(days.get(unit, 1)) * exact(self.hours_per_day) * 3600

    def convert(self, amount: Fraction, unit: str, elapsed: bool = False) -> Fraction:
        """Express an amount of `unit` in the plan's unit."""
        return amount * self.seconds_in(unit, elapsed) / self.seconds_in(self.unit, elapsed)


def exact(value: float) -> Fraction:
    """Return the simple fraction that a float stands for: 3/10 for 0.1 + 0.2, 4/3 for 1.3333333333."""
    if value == int(value):
        return Fraction(int(value))
    # Each step of the continued fraction gives the best fraction for its size of denominator.
    top, bottom = float(value).as_integer_ratio()
    (p0, q0), (p, q), size = (0, 1), (1, 0), max(1, abs(value))
    while bottom and q <= 10**7:
        whole, rest = divmod(top, bottom)
        (p0, q0), (p, q), (top, bottom) = (p, q), (whole * p + p0, whole * q + q0), (bottom, rest)
        if q <= 10**7 and abs(p / q - value) <= (1e-10 if q <= 1_000 else 1e-14) * size:
            return Fraction(p, q)
    return Fraction(repr(float(value)))


def number_text(value: float, places: int = 2) -> str:
    """Write a number for a person: no trailing zeros, and never a small one rounded to nothing."""
    text = f"{value:,.{places}f}".rstrip("0").rstrip(".") if places else f"{value:,.0f}"
    return (f"{value:.2g}" if value else "0") if text in ("0", "-0") else text


def amount_text(value: float, unit: str) -> str:
    """Write an amount of time for a person: "1 day", "2.5 days"."""
    text = number_text(value)
    return f"{text} {unit[:-1] if text in ('1', '-1') else unit}"


def count_text(count: int) -> str:
    """Write a count in full, or as a power of ten where it has too many digits to read."""
    if count < 10**15:
        return f"{count:,}"
    exponent, fraction = divmod(log10(count), 1)
    return f"about {floor(10**fraction * 10) / 10} × 10^{exponent:.0f}"
