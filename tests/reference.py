"""An independent solution of the bond equations, sharing no code with the package.

It uses second-order finite volumes on a very fine mesh, and `solve_bvp` checks it in turn.
"""

import itertools
from dataclasses import dataclass, field

import numpy as np
from scipy import sparse
from scipy.integrate import solve_bvp
from scipy.sparse.linalg import spsolve


@dataclass
class Joint:
    span: float
    area: float
    inertia: float
    z: float
    centre: float
    length: float
    b: float
    t: float
    taper: float
    t_end: float
    Ep: float
    ta: float
    Ea: float
    G: float
    Eb: float = 210e3
    points: list = field(default_factory=list)  # (force, position)
    spreads: list = field(default_factory=list)  # (intensity, start, end)
    strain: float = 0.0
    prestress: float = 0.0
    shape: str = "outside"

    @property
    def ends(self):
        return self.centre - self.length / 2, self.centre + self.length / 2

    def moment(self, x):
        total = np.zeros_like(x)
        for force, a in self.points:
            total += force * np.minimum(x * (self.span - a), a * (self.span - x)) / self.span
        for w, a, b in self.spreads:
            total += w * (b - a) * (1 - (a + b) / 2 / self.span) * x
            total -= w / 2 * (np.maximum(x - a, 0) ** 2 - np.maximum(x - b, 0) ** 2)
        return total

    def thickness(self, x):
        if not self.taper:
            return np.full_like(x, self.t)
        inward = self.length / 2 - abs(x - self.centre)
        share = np.minimum(inward / self.taper, 1)
        if self.shape == "stepped":
            share = np.floor(share * self.steps + 1e-9) / self.steps
        return self.t_end + (self.t - self.t_end) * share

    @property
    def steps(self):
        return int(np.ceil(self.t / self.t_end - 1 - 1e-9)) if self.shape == "stepped" else 0

    def glue(self, x):
        return self.ta + (self.t - self.thickness(x)) * (self.shape == "inside")

    def terms(self, x):
        """f2, mismatch, EpIp and the thickness."""
        t, bending = self.thickness(x), self.Eb * self.inertia
        plate = self.Ep * self.b * t
        f2 = (self.z + t / 2) * self.z / bending + 1 / (self.Eb * self.area) + 1 / plate
        mismatch = self.strain + self.moment(x) * self.z / bending + self.prestress / plate
        return f2, mismatch, plate * t**2 / 12, t

    def mesh(self, growth):
        left, right = self.ends
        edges = [left, right, self.centre, left + self.taper, right - self.taper]
        for step in range(1, self.steps):
            edges += [left + self.taper * step / self.steps, right - self.taper * step / self.steps]
        edges += [a for _, a in self.points] + [e for _, a, b in self.spreads for e in (a, b)]
        edges = np.unique(np.round([e for e in edges if left <= e <= right], 6))
        nodes = [edges]
        scale = min(self.t_end if self.taper else self.t, 1.0)
        for a, b in itertools.pairwise(edges):
            count = int(np.log1p((b - a) / 2 / scale) / growth) + 2
            reach = scale * np.expm1(np.linspace(0, np.log1p((b - a) / 2 / scale), count))
            nodes += [a + reach[1:], b - reach[1:-1]]
        return np.sort(np.concatenate(nodes))


def fine_solution(joint, growth=0.002):
    """x, N, shear, normal and the strain at the plate's outer face."""
    x = joint.mesh(growth)
    h = np.diff(x)
    cell = np.r_[h, 0] / 2 + np.r_[0, h] / 2
    diagonal = -(np.r_[1 / h, 0] + np.r_[0, 1 / h])
    laplace = sparse.diags([1 / h, diagonal, 1 / h], [-1, 0, 1], format="csr")
    f2, mismatch, plate, t = joint.terms(x)
    kappa = joint.Ea * joint.b / joint.glue(x)
    beam = joint.Eb * joint.inertia

    force = np.zeros_like(x)
    g = joint.glue((x[1:] + x[:-1]) / 2) / (joint.G * joint.b * h)
    slips = sparse.diags([g, -(np.r_[g, 0] + np.r_[0, g]), g], [-1, 0, 1])
    system = (slips - sparse.diags(f2 * cell)).tocsr()[1:-1, 1:-1]
    force[1:-1] = spsolve(system, -(mismatch * cell)[1:-1])
    shear = np.gradient(force, x, edge_order=2) / joint.b

    # W'' = κ U holds in the end cells too, which sets W' = 0 there.
    c = 1 / plate + 1 / beam
    d = force * t / 2 / plate + (joint.moment(x) - force * joint.z) / beam
    blocks = [
        [sparse.diags(1 / kappa) @ laplace[:, 1:-1], -sparse.diags(cell)],
        [sparse.diags((c * cell)[1:-1]), laplace[1:-1]],
    ]
    unknowns = spsolve(sparse.bmat(blocks, format="csc"), np.r_[0 * x, -(d * cell)[1:-1]])
    w, gap = np.r_[0, unknowns[: len(x) - 2], 0], unknowns[len(x) - 2 :]
    strain = force / (joint.Ep * joint.b * t) - (w + force * t / 2) * t / 2 / plate
    return x, force, shear, -kappa * gap / joint.b, strain


def bvp_solution(joint):
    """x, shear and normal by scipy's collocation solver."""
    k, kappa = joint.G * joint.b / joint.ta, joint.Ea * joint.b / joint.ta
    beam, unit = joint.Eb * joint.inertia, joint.b

    def slopes(x, y):
        f2, mismatch, plate, t = joint.terms(x)
        n, w = y[0] * unit, y[2] * unit
        bend = (w + n * t / 2) / plate + (w + joint.moment(x) - n * joint.z) / beam
        return np.array(
            [y[1], k * (f2 * n - mismatch) / unit, y[3], y[4], y[5], -kappa * bend / unit]
        )

    def ends(a, b):
        return np.array([a[0], a[2], a[3], b[0], b[2], b[3]])

    x = joint.mesh(0.05)
    result = solve_bvp(slopes, ends, x, np.zeros((6, len(x))), tol=1e-5, max_nodes=200_000)
    assert result.success, result.message
    x = joint.mesh(0.002)
    y = result.sol(x)
    return x, y[1], -y[4]


def site_peaks(joint, x, shear, normal):
    """Rows: left and right end. Columns: shear, peel, principal and normal."""
    principal = normal / 2 + np.hypot(normal / 2, shear)
    halves = (x <= joint.centre + 1e-6, 0), (x >= joint.centre - 1e-6, -1)
    return np.array(
        [
            [abs(shear[on]).max(), max(normal[on].max(), 0), principal[on].max(), normal[end]]
            for on, end in halves
        ]
    )


def random_joint(rng):
    """Spans of 1 to 25 m, adhesives of 0.15 to 13 GPa, and loads of every kind and place."""

    def log_uniform(low, high):
        return float(np.exp(rng.uniform(np.log(low), np.log(high))))

    span = log_uniform(1000, 25000)
    depth = span / rng.uniform(8, 25)
    flange = depth * rng.uniform(0.3, 0.7)
    tf, tw = depth / rng.uniform(15, 35), depth / rng.uniform(30, 60)
    area = 2 * flange * tf + (depth - 2 * tf) * tw
    inertia = (flange * depth**3 - (flange - tw) * (depth - 2 * tf) ** 3) / 12
    length = span * (log_uniform(0.02, 0.98) if rng.random() < 0.4 else rng.uniform(0.5, 0.98))
    centre = span / 2 + (span - length) / 2 * rng.uniform(-1, 1) * (rng.random() < 0.6)
    t, modulus = log_uniform(1, 25), log_uniform(150, 13000)
    joint = Joint(
        span=span,
        area=area,
        inertia=inertia,
        z=depth / 2,
        centre=centre,
        length=length,
        b=flange * rng.uniform(0.3, 1),
        t=t,
        taper=min(log_uniform(10, 1000), length / 2) * (rng.random() < 0.7),
        t_end=log_uniform(0.3, t),
        Ep=rng.uniform(120e3, 450e3),
        ta=log_uniform(0.3, 5),
        Ea=modulus,
        G=modulus / rng.uniform(2.6, 3),
    )
    joint.section = depth, flange, tf, tw
    moment = 200 * inertia / joint.z
    for _ in range(rng.integers(0, 3)):
        near_end = rng.choice(joint.ends) + rng.choice([-1, 1]) * log_uniform(0.1, 100)
        position = float(np.clip(near_end, 1, span - 1)) if rng.random() < 0.5 else None
        force = 4 * moment / span * rng.uniform(-0.3, 1)
        joint.points.append((force, position or rng.uniform(0, span)))
    if rng.random() < 0.6 or not joint.points:
        start, end = np.sort(rng.uniform(0, span, 2)) if rng.random() < 0.5 else (0, span)
        joint.spreads.append((8 * moment / span**2 * rng.uniform(0.1, 1), start, end))
    joint.strain = 12e-6 * rng.uniform(-50, 50) * (rng.random() < 0.6)
    joint.prestress = joint.b * t * rng.uniform(0, 200) * (rng.random() < 0.25)
    return joint
