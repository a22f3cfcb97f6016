"""What β the default bond factor gives, and the factor that a target needs, over a family of beams.

The family crosses two sizes, plain and tapered plates, and four kinds of action on the bond. All
use Sikadur-31 and the typical set of random inputs. With --quick, it is only the first beam.
"""

import itertools
import sys
from pathlib import Path

import tomli_w

import cfrpopt

OUT = Path("results/bond_factor")
SIZES = {"IPE 200": (3.5, 80), "UB 533x210x122": (6, 200)}  # span in m, plate width in mm
IMPOSED = {"type": "uniform", "intensity": "20 kN/m"}
WARMING = {"type": "temperature", "change": "15 K"}
ACTIONS = {
    "variable load": {"imposed": IMPOSED},
    "permanent load": {"finishes": IMPOSED | {"action": "permanent"}},
    "temperature": {"summer": WARMING},
    "load and temperature": {"imposed": IMPOSED, "summer": WARMING},
}


def family() -> dict[str, cfrpopt.Problem]:
    OUT.mkdir(parents=True, exist_ok=True)
    beams = {}
    for section, taper, action in itertools.product(SIZES, (0, 200), ACTIONS):
        span, width = SIZES[section]
        plate = {"material": "CarboDur M", "length": f"{0.75 * span} m", "width": f"{width} mm"}
        plate |= {"thickness": "4 mm", "taper_length": f"{taper} mm", "end_thickness": "1.2 mm"}
        config = {
            "beam": {"span": f"{span} m", "section": section, "material": "S275"},
            "plate": plate,
            "adhesive": {"material": "Sikadur-31", "thickness": "1 mm"},
            "loads": ACTIONS[action],
        }
        name = f"{section}, {'tapered' if taper else 'plain'}, {action}"
        (OUT / f"{name}.toml").write_text(tomli_w.dumps(config), "utf-8")
        beams[name] = cfrpopt.load(OUT / f"{name}.toml")
    return beams


def main() -> None:
    beams = dict(itertools.islice(family().items(), 1 if "--quick" in sys.argv else None))
    result = cfrpopt.bond_factor(beams, target_beta=3.8)
    cfrpopt.save(result, OUT / "result.nc")
    cfrpopt.report(result, OUT / "report.html")
    print(result[["required", "own_factor", "own_beta"]].to_pandas().round(2).to_string())
    print(f"A factor of {result.factor:.2f} meets a β of {result.target_beta:g} for them all.")


if __name__ == "__main__":
    main()
