import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

import cfrpopt

from beams import CRANE, FLOOR, point, problem_of, reference_file, uniform, used, warming

floor = problem_of(FLOOR)


def test_the_reference_girder_runs_as_written():
    data = cfrpopt.evaluate(cfrpopt.load(reference_file("examples/girder.toml")))
    for name, expected in (("shear", 9.323), ("peel", 4.958), ("principal", 12.126)):
        np.testing.assert_allclose(data[name], expected, rtol=5e-4)


def test_debonding_is_the_factored_principal_stress_over_the_design_strength():
    data = cfrpopt.evaluate(problem_of(loads__crane=CRANE, factors={"variable": 1.6, "bond": 2.5}))
    assert data.principal.dims == ("sample", "site")
    assert used(data, "debonding") == pytest.approx(1.6 * data.principal.max().item() / (70 / 2.5))


@pytest.mark.parametrize(
    ("path", "good", "bad"),
    [
        ("plate.thickness", 6, -1),
        ("plate.thickness", 6, np.nan),
        ("plate.length", 5000, 6001),
        ("plate.length", 5000, np.inf),
        ("plate.centre", 3000, 2000),
        ("plate.width", 200, 212),
        ("plate.taper_length", 300, 2500),
        ("plate.prestress", 0, -1),
        ("adhesive.thickness", 1, 0),
        ("loads.imposed.intensity", 100, np.nan),
        ("loads.imposed.intensity", 100, 1e300),
        ("loads.imposed.end", 6000, 6100),
        ("beam.section.depth", 544.5, 30),
        ("model.debonding", 1, -0.1),
    ],
)
def test_an_impossible_sample_is_invalid_and_harms_no_other(path, good, bad):
    data = cfrpopt.evaluate(floor, {path: [good, bad, good]})
    assert data.valid.values.tolist() == [True, False, True]
    failed = data.isel(sample=1)
    assert not failed.feasible
    assert all(failed[name].isnull().all() for name in ("utilisation", "principal", "cost", "mass"))
    np.testing.assert_array_equal(
        data.utilisation[0], cfrpopt.evaluate(floor, {path: good}).utilisation[0]
    )


@given(
    st.sampled_from([p for p, v in floor.inputs.values.items() if isinstance(v, float)]),
    st.floats(),
)
def test_no_value_passes_with_a_nan(path, value):
    data = cfrpopt.evaluate(floor, {path: [value]}).isel(sample=0)
    assert bool(data.valid) == bool(np.isfinite(data.utilisation).all())
    assert bool(data.feasible) == bool((data.utilisation <= 1).all())


def test_a_result_does_not_depend_on_its_batch():
    rng, size = np.random.default_rng(0), 20_000
    values = {
        "plate.thickness": rng.uniform(1, 12, size),
        "plate.length": rng.uniform(1500, 6200, size),
        "plate.centre": rng.choice([3000, 2900], size),
        "plate.prestress": rng.choice([0, 5e4], size),
        "plate.anchorage": rng.choice(["none", "mechanical"], size),
        "adhesive.material": rng.choice(["Sikadur-30", "sikadur 31"], size),
    }
    whole = cfrpopt.evaluate(floor, values)
    for i in rng.integers(size, size=25):
        alone = cfrpopt.evaluate(floor, {path: column[i] for path, column in values.items()})
        xr.testing.assert_allclose(whole.isel(sample=[i]), alone, rtol=1e-11)


def test_a_path_gives_what_the_same_value_in_the_config_gives():
    changes = {"beam.section": "UB 610x229x125", "beam.material": "S355", "beam.span": 7000.0}
    changes |= {"adhesive.material": "Sikadur-30", "adhesive.material.shear_modulus": 3000.0}
    by_path = cfrpopt.evaluate(floor, changes)
    np.testing.assert_allclose(
        by_path.utilisation, cfrpopt.evaluate(floor.changed(changes)).utilisation
    )


def test_the_grade_follows_a_varied_flange():
    changes = {"beam.section.flange_thickness": 45.0}
    expected = cfrpopt.evaluate(floor.changed(changes)).utilisation
    np.testing.assert_allclose(cfrpopt.evaluate(floor, changes).utilisation, expected)


def test_no_samples_and_quantities_as_text():
    assert cfrpopt.evaluate(floor, {"plate.length": []}).sizes["sample"] == 0
    data = cfrpopt.evaluate(floor, {"plate.length": ["4.8 m", 4800]})
    assert data.cost[0] == data.cost[1]


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"plate.thicknes": [1]}, "Did you mean plate.thickness"),
        ({"plate.length": [1, 2], "plate.width": [1, 2, 3]}, "same length"),
        ({"plate.length": [[1, 2]]}, "flat array"),
        ({"adhesive.material": ["Araldyte"]}, "not in the catalogue"),
        ({"loads.imposed.type": ["point"]}, "cannot vary"),
    ],
)
def test_bad_values_are_refused(values, words):
    with pytest.raises(cfrpopt.InputError, match=words):
        cfrpopt.evaluate(floor, values)


def test_a_material_cannot_gain_by_lacking_data():
    own = {"modulus": "8 GPa", "shear_modulus": "3 GPa", "bond_strength": "70 MPa"}
    problem = problem_of(FLOOR, materials__Mine=own)
    with pytest.raises(cfrpopt.InputError, match="same checks"):
        cfrpopt.evaluate(problem, {"adhesive.material": ["Sikadur-31", "Mine"]})


@given(st.floats(-3, 3).filter(lambda k: abs(k) > 0.01), st.floats(0, 6000), st.floats(-40, 40))
def test_stresses_are_linear_in_the_loads(scale, position, change):
    problem = problem_of(loads={"p": point(1e5, position), "t": warming(change)})
    loads = {"loads.p.force": [1e5, scale * 1e5], "loads.t.change": [change, scale * change]}
    data = cfrpopt.evaluate(problem, loads)
    np.testing.assert_allclose(data.normal[1], scale * data.normal[0], rtol=1e-8, atol=1e-9)
    np.testing.assert_allclose(data.shear[1], abs(scale) * data.shear[0], rtol=1e-8, atol=1e-9)


@given(st.integers(1600, 4400), st.integers(0, 6000), st.integers(0, 5000))
def test_a_mirrored_beam_gives_mirrored_results(centre, position, start):
    problem = problem_of(
        loads={"p": CRANE, "u": uniform(40)}, plate__length="3 m", plate__taper_length="0.2 m"
    )
    values = {
        "plate.centre": [centre, 6000 - centre],
        "loads.p.position": [position, 6000 - position],
        "loads.u.start": [start, 5000 - start],
        "loads.u.end": [start + 1000, 6000 - start],
    }
    data = cfrpopt.evaluate(problem, values)
    np.testing.assert_allclose(data.principal[0], data.principal[1, ::-1], rtol=1e-9)
    np.testing.assert_allclose(data.utilisation[0], data.utilisation[1], rtol=1e-9, atol=1e-12)


@given(
    st.sampled_from(
        [
            "beam.material.yield_strength",
            "plate.material.tensile_strength",
            "adhesive.material.bond_strength",
        ]
    ),
    st.floats(1.2, 20),
    st.floats(4, 14),
)
def test_a_stronger_material_never_lowers_capacity(path, thickness, web):
    values = {path: floor.inputs.values[path] * np.geomspace(0.3, 3, 60)}
    data = cfrpopt.evaluate(
        floor, values | {"plate.thickness": thickness, "beam.section.web_thickness": web}
    )
    checks = ["debonding", "moment", "bare_beam", "shear", "plate_rupture", "plate_end_steel"]
    utilisation = data.utilisation.sel(check=checks).values
    # Past failure in shear there is no web left, and the moment check has no meaning.
    standing = used(data, "shear")[:-1] <= 1
    assert (utilisation[1:] <= utilisation[:-1] * 1.002)[standing].all()


def test_cost_and_mass_match_a_hand_calculation():
    prices = {"plate": "100 /kg", "adhesive": "10 /kg", "surface": "50 /m^2", "taper": 20}
    prices |= {"taper_area": 0, "prestressing": 500, "prestress_force": "2 /kN", "anchor": 70}
    problem = problem_of(
        FLOOR, cost=prices, plate__prestress="100 kN", plate__anchorage="mechanical"
    )
    data = cfrpopt.evaluate(problem)
    area = 4.8 * 0.2
    plate, glue = area * 0.006 * 1600, area * 0.001 * 1650
    assert data.cost.item() == pytest.approx(100 * plate + 10 * glue + 50 * area + 40 + 700 + 140)
    assert data.mass.item() == pytest.approx(plate - 0.3 * 0.0048 * 0.2 * 1600 + glue)
