"""Wires on a rocket body in a warm isotropic plasma, by boundary elements, to test `debye`'s blends against.

The potential is a cold part over ε and a screened part times (1 − 1/ε); no electron crosses a surface.
"""

import itertools

import numpy as np

EPS0 = 8.8541878128e-12
SECTORS, RINGS, CAP, PIECES, SUB = 16, 32, 3, 24, 5


class Craft:
    """`ribs` wires joined as a whip, or two as a dipole. The body's centre is the origin."""

    def __init__(self, ribs, length, radius, dipole=False, body=(0.15, 2.5), position=0.25, gap=0.01, cant=90.0):
        a, tall = body
        sub = (np.arange(SUB) + 0.5) / SUB
        turn = 2 * np.pi * (np.arange(SECTORS)[:, None] + sub) / SECTORS
        z = tall / 2 * np.sin(np.pi / 2 * np.linspace(-0.8, 0.8, RINGS + 1)) / np.sin(0.4 * np.pi)
        r = a * np.sin(np.pi / 2 * np.linspace(0, 0.8, CAP + 1)) / np.sin(0.4 * np.pi)
        outline = np.vstack([np.column_stack([r, 0 * r + z[0]])[:-1], np.column_stack([0 * z + a, z]), np.column_stack([r, 0 * r + z[-1]])[-2::-1]])
        points, normals, weights = [], [], []
        for start, end in itertools.pairwise(outline):
            (rho, height), (dr, dz) = (start + sub[:, None] * (end - start)).T, end - start
            for angles in turn:
                c, s = np.cos(angles)[:, None], np.sin(angles)[:, None]
                points.append(np.stack([rho * c, rho * s, height + 0 * c], -1).reshape(-1, 3))
                normals.append(np.stack([dz * c + 0 * rho, dz * s + 0 * rho, -dr + 0 * rho * c], -1).reshape(-1, 3) / np.hypot(dr, dz))
                weights.append((rho + 0 * c).ravel() * np.hypot(dr, dz) * 2 * np.pi / (SECTORS * SUB**2))
        self.points, self.normals, self.weights = map(np.array, (points, normals, weights))
        cuts, t = gap + length * (1 - np.cos(np.linspace(0.3, np.pi - 0.3, PIECES + 1)) / np.cos(0.3)) / 2, np.radians(cant)
        wires = []
        for angle in 2 * np.pi * np.arange(ribs) / ribs:
            out = np.array([np.cos(angle), np.sin(angle), 0])
            wires.append(a * out + [0, 0, tall / 2 - position] + cuts[:, None] * (out * np.sin(t) + [0, 0, np.cos(t)]))
        self.starts, self.ends = np.vstack([w[:-1] for w in wires]), np.vstack([w[1:] for w in wires])
        self.panels, self.radius, self.dipole = len(points), radius, dipole
        self.at = np.vstack([self.points[:, SUB**2 // 2], (self.starts + self.ends) / 2])
        self.owner = np.r_[np.zeros(self.panels, int), np.repeat(np.arange(ribs) + 1 if dipole else np.ones(ribs, int), PIECES)]
        self.cold, self.obstacle = self.elastance(0.0)

    def elastance(self, kappa):
        """The potentials that unit charges give, times ε0, and the matrix that bends a field around the body."""
        n, p = len(self.at), self.panels
        single, double = np.zeros((n, n)), np.zeros((n, n))
        for j in range(p):
            d, w = self.at[:, None] - self.points[j], self.weights[j]
            r = np.linalg.norm(d, axis=-1)
            r[j, SUB**2 // 2] = 1
            g, facing = np.exp(-kappa * r) / r, (d * self.normals[j]).sum(-1) / r**3
            grid = self.points[j].reshape(SUB, SUB, 3)
            u, v = np.linalg.norm(grid[2, 2] - grid[1, 2]), np.linalg.norm(grid[2, 2] - grid[2, 1])
            g[j, SUB**2 // 2] = 2 * (np.arcsinh(v / u) / v + np.arcsinh(u / v) / u) - kappa
            single[:, j], double[:, j] = g @ w / w.sum(), facing * (1 + kappa * r) * np.exp(-kappa * r) @ w
        if kappa == 0:
            self.closure = -2 * np.pi - double[:p].sum(1)
        double[range(p), range(p)] += self.closure
        for j, (start, end) in enumerate(zip(self.starts, self.ends)):
            size = np.linalg.norm(end - start)
            along = (self.at - start) @ (end - start) / size
            off = np.sqrt(np.maximum(((self.at - start) ** 2).sum(1) - along**2, 0) + self.radius**2)
            r = np.hypot(off[:, None], along[:, None] - size * (np.arange(16) + 0.5) / 16)
            single[:, p + j] = (np.arcsinh(along / off) + np.arcsinh((size - along) / off)) / size + (np.expm1(-kappa * r) / r).mean(1)
        left = np.diag(np.where(self.owner == 0, 0.5, 1.0)) - double / (4 * np.pi)
        return np.linalg.solve(left, single / (4 * np.pi)), left

    def terminal(self, screened, epsilon):
        """The elastance behind one front end, 1/F, and the effective height, m."""
        matrix = self.cold / epsilon + screened * (1 - 1 / epsilon)
        member = (self.owner[:, None] == np.arange(self.owner.max() + 1)).astype(float)
        charges = np.linalg.solve(matrix, member)
        elastances = np.linalg.inv(member.T @ charges)
        port = np.array([0, 1, -1] if self.dipole else [-1, 1])
        incident = np.linalg.solve(self.obstacle, self.at[:, 0 if self.dipole else 2])
        height = port @ elastances @ member.T @ np.linalg.solve(matrix, incident)
        return port @ elastances @ port / (2 if self.dipole else 1) / EPS0, height
