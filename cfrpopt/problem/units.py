"""Kinds of quantity, and how text such as "20 ft" becomes N, mm, MPa and K."""

import functools
import math
import re
from dataclasses import dataclass
from typing import Any

from cfrpopt.problem.numbers import plain, split_number

MAX_TEXT = 60
ZERO_CELSIUS = 273.15


@dataclass(frozen=True)
class Kind:
    name: str
    units: str  # inside the program and in its files
    shown_units: str
    shown_scale: float  # internal value of one shown unit
    example: str
    shown_zero: float = 0.0

    def shown(self, value: Any) -> Any:
        return (value - self.shown_zero) / self.shown_scale

    def show(self, value: float, digits: int = 4) -> str:
        """The value as people see it, with its unit."""
        return f"{significant(self.shown(value), digits)} {self.shown_units}".strip()

    def label(self, name: str) -> str:
        return f"{name} ({self.shown_units})" if self.shown_units else name

    def written(self, value: float) -> str | float:
        """The value as a config would hold it; reading it back gives the same number."""
        return f"{self.shown(value):.14g} {self.shown_units}" if self.shown_units else value


def significant(value: float, digits: int = 4) -> str:
    """At least `digits` figures, with an exponent only for very small or large values."""
    if 10 ** (digits - 1) <= abs(value) < 1e9:
        return f"{value:.0f}"
    return f"{value + 0.0:.{digits}g}"


LENGTH = Kind("length", "mm", "mm", 1, "12 mm")
DISTANCE = Kind("distance", "mm", "m", 1e3, "6 m")
FORCE = Kind("force", "N", "kN", 1e3, "500 kN")
LINE_LOAD = Kind("force per length", "N/mm", "kN/m", 1, "45 kN/m")
STIFFNESS = Kind("stiffness", "N/mm", "kN/mm", 1e3, "200 kN/mm")
MOMENT = Kind("moment", "N mm", "kNm", 1e6, "300 kNm")
STRESS = Kind("stress", "MPa", "MPa", 1, "355 MPa")
MODULUS = Kind("modulus", "MPa", "GPa", 1e3, "210 GPa")
ENERGY = Kind("fracture energy", "N/mm", "N/mm", 1, "0.7 N/mm")
ROOT_ENERGY = Kind("root of fracture energy", "(N/mm)^0.5", "√(N/mm)", 1, "")
INTENSITY = Kind("stress intensity", "N/mm^1.5", "N/mm^1.5", 1, "170 N/mm^1.5")
CATEGORY = Kind("detail category", "MPa", "MPa", 1, "71 MPa")
YEARS = Kind("number of years", "a", "years", 1, "50")
WARMING = Kind("temperature change", "K", "K", 1, "15 K")
TEMPERATURE = Kind("temperature", "K", "°C", 1, "20 degC", ZERO_CELSIUS)
EXPANSION = Kind("thermal expansion", "1/K", "/K", 1, "12e-6 /K")
DENSITY = Kind("density", "kg/mm^3", "kg/m³", 1e-9, "1600 kg/m^3")
MASS = Kind("mass", "kg", "kg", 1, "10 kg")
RATIO = Kind("plain number", "1", "", 1, "1.5")
STRAIN = Kind("strain", "1", "%", 0.01, "0.5 %")
PRICE = Kind("price", "1", "", 1, "250")
PER_MASS = Kind("price per mass", "1/kg", "/kg", 1, "150 /kg")
PER_AREA = Kind("price per area", "1/mm^2", "/m²", 1e-6, "120 /m^2")
PER_FORCE = Kind("price per force", "1/N", "/kN", 1e-3, "2 /kN")
KINDS = {kind.name: kind for kind in list(globals().values()) if isinstance(kind, Kind)}

# The units that engineers write, in any letter case, as pint spells them. pint alone would read
# "kn" as knots, "Nm" as a yarn count and "lb/ft" as a mass per length.
_SPELLINGS = {
    "mm": "mm millimetre millimeter",
    "um": "um μm micron",
    "cm": "cm centimetre centimeter",
    "m": "m metre meter",
    "inch": 'in inch inches "',
    "ft": "ft foot feet '",
    "N": "n newton",
    "kN": "kn kilonewton",
    "MN": "mn meganewton",
    "lbf": "lbf",
    "lb": "lb pound",
    "kip": "kip kipf",
    "(lbf/ft)": "plf",
    "(kip/ft)": "klf",
    "(N*mm)": "nmm",
    "(kN*m)": "knm",
    "Pa": "pa",
    "kPa": "kpa",
    "MPa": "mpa",
    "GPa": "gpa",
    "psi": "psi",
    "ksi": "ksi",
    "(1000*ksi)": "msi",
    "J": "j",
    "kJ": "kj",
    "g": "g",
    "kg": "kg",
    "liter": "l litre liter",
    "K": "k kelvin",
    "delta_degC": "degc °c c celsius",
    "delta_degF": "degf °f f fahrenheit",
    "year": "a yr year",
    "(0.01)": "% percent",
    "(1e-6)": "microstrain με ue",
}
_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}
_TERM = re.compile(
    r"\s*([/*·.-]?)\s*([^\W\d_]+|°\s?[CFcf]|[%'\"])(?:(?:\^|\*\*)?(-?[01]\.5|-?[1-4]))?"
)
_ABSOLUTE_ZERO = {"K": 0.0, "delta_degC": -ZERO_CELSIUS, "delta_degF": -459.67}


@functools.cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _terms(text: str, kind: Kind) -> list[tuple[str, float]]:
    text = re.sub(r"(?:√|sqrt ?)\(?(\w+)\)?", r" \1^0.5", text).replace("* ", "*")
    text = re.sub(r"\^\(?([13])/2\)?", lambda half: f"^{int(half.group(1)) / 2}", text)
    text = re.sub(r"\bdeg(?:rees?)?\.? ?(?=[cf]\b)", "deg", text, flags=re.IGNORECASE)
    text = re.sub(r"\bper\b", "/", text.removesuffix(".")).removeprefix("1")
    terms, position = [], 0
    while position < len(text):
        found = _TERM.match(text, position)
        if not found:
            raise ValueError(f"has a unit that cannot be read, {text!r}")
        joiner, word, power = found.groups()
        lower = word.lower().replace(" ", "")
        unit = _UNITS.get(lower) or (_UNITS.get(lower[:-1]) if lower.endswith("s") else None)
        if unit is None or word in ("mN", "mPa", "Mm"):
            raise ValueError(f"has an unknown unit, {word!r}")
        if unit == "lb" and "kg" not in kind.units:
            unit = "lbf"
        if word == "k" and kind in (FORCE, LINE_LOAD):
            unit = "kip"
        terms.append((unit, float(power or 1) * (-1 if joiner == "/" else 1)))
        position = found.end()
    return terms


@functools.lru_cache(maxsize=256)
def _conversion(units: str, kind: Kind) -> tuple[float, float]:
    """The scale to internal units, and what the given unit reads at the internal zero."""
    if kind is not TEMPERATURE:
        if units == kind.units:
            return 1.0, 0.0
        if units == plain(kind.shown_units):
            return kind.shown_scale, 0.0
    terms = _terms(units, kind)
    given = _registry().Quantity(1.0)
    for unit, power in terms:
        given = given * _registry().Quantity(_registry()(unit)) ** power
    if not given.is_compatible_with(kind.units if kind.units != "1" else ""):
        raise ValueError(f"is not a {kind.name}")
    scale = float(given.m_as(kind.units if kind.units != "1" else ""))
    return scale, _ABSOLUTE_ZERO.get(terms[0][0], 0.0) if kind is TEMPERATURE else 0.0


def convert(value: float, units: str, kind: Kind) -> float:
    scale, zero = _conversion(plain(units), kind)
    return float(f"{(value - zero) * scale:.14g}")  # so that "0.003 m" is exactly "3 mm"


def parse(value: object, kind: Kind) -> float:
    """A config's value in internal units. A ValueError's text follows the value in a message."""
    remedy = f'Write it like "{kind.example}"' if kind.shown_units else f"Write {kind.example}, say"
    try:
        number, units = _split(value)
        if units:
            number = convert(number, units, kind)
        elif (
            kind.units != "1"
            and kind not in (YEARS, CATEGORY)
            and (number != 0 or kind is TEMPERATURE)
        ):
            raise ValueError("has no unit")
        if not math.isfinite(number):
            raise ValueError("is not a finite number")
    except (ValueError, OverflowError) as error:
        raise ValueError(f"{error}. {remedy}") from None
    return number


def _split(value: object) -> tuple[float, str]:
    if isinstance(value, str):
        if len(value.strip()) > MAX_TEXT:
            raise ValueError(f"is longer than {MAX_TEXT} characters")
        return split_number(value)
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise ValueError("is not a quantity")
    return float(value), ""
