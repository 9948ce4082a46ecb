"""Immutable records that pydantic validates, and that refuse with `PlanError`."""

import dataclasses
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from functools import cache, lru_cache, wraps
from operator import attrgetter
from typing import Any, NoReturn, TypeVar, dataclass_transform, get_type_hints

import pydantic

from pertplan.model.problem import PlanError, Problem, quoted

R = TypeVar("R")
V = TypeVar("V")

_CONFIG = pydantic.ConfigDict(
    extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True, str_strip_whitespace=True
)


class FrozenDict(dict[str, V]):
    """A dict that cannot change, so that the record that holds it cannot either."""

    __slots__ = ()

    def _refuse(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("A plan cannot be changed in place. Its with_… methods return an edited copy.")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return FrozenDict, (dict(self),)


EMPTY: FrozenDict[Any] = FrozenDict()


@dataclass_transform(frozen_default=True, field_specifiers=(dataclasses.field,))
def record(cls: type[R]) -> type[R]:
    """Make a class a frozen, slotted pydantic dataclass."""
    own = {name: vars(cls)[name] for name in ("__eq__", "__hash__", "__repr__") if name in vars(cls)}
    made: Any = pydantic.dataclasses.dataclass(cls, frozen=True, slots=True, config=_CONFIG)
    validate: Callable[..., None] = made.__init__

    @wraps(validate)
    def __init__(self: Any, *args: Any, **kwargs: Any) -> None:
        try:
            return validate(self, *args, **kwargs)
        except pydantic.ValidationError as error:
            name = f"{cls.__name__} {quoted(kwargs['id'])}" if "id" in kwargs else cls.__name__
            refusal = PlanError(problems_in(error, name, made.__match_args__))
        # Raised out here, it does not carry pydantic's error, which Dask would try to pickle and cannot.
        raise refusal

    made.__init__ = __init__
    # Older pydantic makes a subclass, whose generated methods would hide the class's own.
    for name, method in ({"__repr__": _repr_without_defaults} | own).items():
        setattr(made, name, method)
    return made  # type: ignore[no-any-return]


def from_columns(cls: type[R], columns: Mapping[str, Sequence[Any]], trusted: Container[str] = ()) -> list[R]:
    """Make one record a row, from a list of values for each field.

    Pydantic validates a column at a time by the fields' own types, which is several times as fast
    as a record at a time. Columns in `trusted` hold only values that are validated elsewhere.
    """
    blanks = {one.name: one.default for one in dataclasses.fields(cls) if one.default in (None, "")}  # type: ignore[arg-type]
    columns = {
        name: values
        for name, values in columns.items()
        if name not in blanks or any(values[:1]) or values.count(blanks[name]) < len(values)
    }
    valid = (values if name in trusted else _valid(cls, name, values) for name, values in columns.items())
    return _maker(cls, tuple(columns))(*valid)  # type: ignore[arg-type,no-any-return]


def altered(item: R, **changes: Any) -> R:
    """`dataclasses.replace` at a tenth of the cost, for values that are known to be valid."""
    names, values_of = _fields_of(type(item))  # type: ignore[arg-type]
    values = list(values_of(item))
    for name, value in changes.items():
        values[names.index(name)] = value
    return _maker(type(item), names)(*zip(values))[0]  # type: ignore[arg-type,no-any-return]


def differences(item: Any) -> dict[str, Any]:
    """Return the fields of a record that do not hold their defaults."""
    values = ((field, getattr(item, field.name)) for field in dataclasses.fields(item) if field.compare)
    return {field.name: value for field, value in values if value != field.default}


def problems_in(
    error: pydantic.ValidationError, subject: str, positional: Sequence[str] = ()
) -> Iterator[Problem]:
    """Put pydantic's findings in the words that every other refusal uses. It gives an argument by its position."""
    for finding in error.errors(include_url=False):
        cause = finding.get("ctx", {}).get("error")
        if isinstance(cause, PlanError):
            yield from cause.problems
            continue
        steps = [step for step in finding["loc"] if "[" not in str(step)]
        if steps and isinstance(steps[0], int) and steps[0] < len(positional):
            steps[0] = positional[steps[0]]
        field = ".".join(map(str, steps))
        given = repr(finding["input"])[:80]
        if finding["type"].startswith("missing"):
            yield Problem("bad-value", f"{subject} has no {field}.", "Give one.")
        elif finding["type"] in ("unexpected_keyword_argument", "extra_forbidden"):
            yield Problem("bad-value", f"{subject} has no field {quoted(field)}.", "Check the spelling.")
        else:
            remedy = finding["msg"].removeprefix("Value error, ").replace("Input should", "It should")
            yield Problem("bad-value", f"{subject}: {field} is {given}.", f"{remedy}.", text=given)


def _valid(cls: type, name: str, values: Sequence[Any]) -> Sequence[Any]:
    try:
        valid = _column_type(cls, name).validate_python(values)
    except pydantic.ValidationError as error:
        raise PlanError(problems_in(error, f"{cls.__name__} {name}")) from None
    # Pydantic copies text. An id that stays one object, wherever it is used, is found faster.
    return values if name == "id" and valid == values else valid


@cache
def _fields_of(cls: type) -> tuple[tuple[str, ...], Any]:
    names = tuple(one.name for one in dataclasses.fields(cls))
    return names, attrgetter(*names)


@lru_cache(maxsize=100)
def _maker(cls: type, given: tuple[str, ...]) -> Any:
    """Return a function from columns to records. As in `dataclasses`, its source is written from the fields' names.

    It fills a plain class with the same slots, which Python does several times as fast as a frozen one.
    """
    defaults = {one.name: one.default for one in dataclasses.fields(cls) if one.name not in given}
    names = [*given, *defaults]
    source = f"""
def make(*columns):
    records = []
    for {", ".join(given)}, in zip(*columns, strict=True):
        one = Plain()
        {"; ".join(f"one.{name} = {name}" for name in names)}
        one.__class__ = Frozen
        records.append(one)
    return records
"""
    scope = defaults | {"Plain": type(cls.__name__, (), {"__slots__": names}), "Frozen": cls}
    exec(source, scope)
    return scope["make"]


@cache
def _column_type(cls: type, name: str) -> pydantic.TypeAdapter[list[Any]]:
    annotation = get_type_hints(cls, include_extras=True)[name]
    return pydantic.TypeAdapter(list[annotation], config=_CONFIG)  # type: ignore[valid-type]


def _repr_without_defaults(self: Any) -> str:
    fields = ", ".join(f"{name}={value!r}" for name, value in differences(self).items())
    return f"{type(self).__name__}({fields})"
