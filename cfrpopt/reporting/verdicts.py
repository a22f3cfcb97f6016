"""A result's verdict in a sentence or two, the same on the page and in the terminal."""

from typing import NamedTuple

import xarray as xr

from cfrpopt.reporting.rows import check_rows, ratio


class Verdict(NamedTuple):
    passes: bool | None  # None where there is nothing to pass
    headline: str
    detail: str = ""


def of_analysis(data: xr.Dataset) -> Verdict:
    checks = {row["name"]: row for row in check_rows(data)}
    if data.feasible:
        top = checks[data.governing.item()]
        detail = f"The governing check is {top['name']}, at {ratio(top['utilisation'])}."
        return Verdict(True, "Passes every check made", detail + _bare(data))
    failed = sorted(
        (row for row in checks.values() if not row["passes"]), key=lambda r: -r["utilisation"]
    )
    listed = ", ".join(f"{row['name']} ({ratio(row['utilisation'])})" for row in failed)
    return Verdict(False, "Fails", f"Over their limits: {listed}.{_bare(data)}")


def _bare(data: xr.Dataset) -> str:
    if not data.sizes["site"]:
        return ""
    outcome = "already passes" if data.bare_feasible else "fails"
    member = "member" if "member_area" in data else "beam"
    return f" With no plate, the {member} {outcome}, at {ratio(float(data.bare_utilisation))}."


def of_sweep(data: xr.Dataset) -> Verdict:
    return Verdict(None, f"{int(data.feasible.sum()):,} of {data.feasible.size:,} designs pass")


def of_validation(data: xr.Dataset) -> Verdict:
    differing = int((data.expected != data.published).sum())
    detail = (
        f"{differing} are held to an independent value, as the printed one is off; each says why."
    )
    return Verdict(
        bool(data.ok.all()), f"{int(data.ok.sum())} of {data.ok.size} cases agree", detail
    )
