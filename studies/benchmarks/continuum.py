"""The fast solver's end details and the crack model, each against finite elements."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from typing import Any

import numpy as np

import cfrpopt
from benchmarks.common import ROOT, peak_megabytes
from cfrpopt.validation.case import problem_from

CASES = 24
SECTIONS = (
    "IPE 200",
    "IPE 450",
    "HE 240 B",
    "UB 406x178x60",
    "UB 762x267x173",
    "W36x150",
    "HE 500 A",
)


def _beam(rng: np.random.Generator) -> tuple[dict[str, Any], dict[str, float]]:
    name = str(rng.choice(SECTIONS))
    listed = cfrpopt.catalogue(name)["sections"]
    size = {key: item["value"] for key, item in next(iter(listed.values()))["values"].items()}
    span, modulus = 14 * size["depth"], rng.uniform(3, 12)
    tables = {
        "beam": {"span": f"{span} mm", "section": name, "material": "S355"},
        "plate": {
            "length": f"{0.7 * span} mm",
            "width": f"{size['flange_width'] * rng.uniform(0.5, 1)} mm",
            "material": {"modulus": f"{rng.uniform(150, 400)} GPa", "tensile_strength": "2 GPa"},
        },
        "adhesive": {
            "thickness": f"{rng.uniform(0.7, 2.5)} mm",
            "material": {
                "modulus": f"{modulus} GPa",
                "shear_modulus": f"{modulus / 2.7} GPa",
                "bond_strength": "70 MPa",
            },
        },
        "loads": {"spread": {"type": "uniform", "intensity": "20 kN/m"}},
    }
    return tables, size


def _spread(ratios: Any) -> str:
    return f"{np.min(ratios):.2f} to {np.max(ratios):.2f}, median {np.median(ratios):.2f}"


def _ends(shape: str) -> Iterator[tuple[str, str]]:
    rng, ratios, changes = np.random.default_rng(1), [], []
    for _ in range(CASES):
        tables, _ = _beam(rng)
        thickness = rng.uniform(2, 8)
        end = thickness * rng.uniform(0.15, 0.6)
        tables["plate"]["thickness"] = f"{thickness} mm"
        taper = {
            "taper_length": f"{(thickness - end) * rng.uniform(5, 50)} mm",
            "end_thickness": f"{end} mm",
        }
        tables["plate"] |= {} if shape == "square" else taper | {"taper_shape": shape}
        data = cfrpopt.verify(problem_from(tables)).isel(site=0, fe_line=0)
        ratios.append([data[f"theory_{k}"] / data[f"fe_{k}"] for k in ("shear", "principal")])
        changes.append(data.fe_change.item())
    shear, principal = np.array(ratios).T
    yield (
        f"{shape.capitalize()} end, beam theory over FE",
        f"shear {_spread(shear)}; principal {_spread(principal)}; mesh change up to"
        f" {max(changes):.1%}",
    )


def _cracks(plated: bool) -> Iterator[tuple[str, str]]:
    rng, found = np.random.default_rng(3), []
    for index in range(CASES):
        tables, size = _beam(rng)
        flange = size["flange_thickness"]
        depth = (
            flange * rng.uniform(0.1, 0.9)
            if index % 3 == 0
            else rng.uniform(1.5 * flange, 0.6 * size["depth"])
        )
        tables["defects"] = {
            "crack": {
                "type": "crack",
                "position": f"{7 * size['depth']} mm",
                "depth": f"{depth} mm",
            }
        }
        tables["plate"]["thickness"] = f"{rng.uniform(1.2, 6)} mm"
        if not plated:
            del tables["plate"], tables["adhesive"]
        data = cfrpopt.verify(
            problem_from(tables), debond=rng.uniform(0, 0.4) * size["depth"] * (index % 2)
        )
        force = data.theory_plate_force.item() / data.fe_plate_force.item() if plated else 1
        found.append((data.theory_intensity.item() / data.fe_intensity.item(), force))
    intensity, force = np.array(found).T
    more = f"; plate force {_spread(force)}" if plated else ""
    yield (
        f"{'Repaired' if plated else 'Bare'} crack, model over FE",
        f"K {_spread(intensity)}{more}",
    )


def rows() -> Iterator[tuple[str, str]]:
    for shape in ("square", "outside", "inside", "stepped"):
        yield from _ends(shape)
    for plated in (False, True):
        yield from _cracks(plated)
    config = ROOT / "configs" / "thesis-girder.toml"
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        subprocess.run(
            [sys.executable, "-m", "cfrpopt", "verify", config, "--out", folder],
            check=True,
            capture_output=True,
        )
        taken = time.perf_counter() - start
    memory = peak_megabytes(f"import cfrpopt; cfrpopt.verify(cfrpopt.load({str(config)!r}))")
    yield "`cfrpopt verify thesis-girder.toml`", f"{taken:.1f} s, {memory:.0f} MB"
