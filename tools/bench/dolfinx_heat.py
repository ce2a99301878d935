"""Heat by time stepping in DOLFINx: Lagrange elements, the two-stage L-stable SDIRK method, and one factorisation.

    dolfinx_heat.py < JOB.json   prints the values at the probes, then the quantities

A job is {problem, degree, steps, solver, quadrature, compileOnly}. `problem` is the part of st's problem file that
questions.js uses: a Gmsh file or a rectangle, coefficients by region, and Neumann and Robin data in time alone.
Its expressions are run as Python, so give this script no file of anyone else's.
"""

import json
import math
import sys

import numpy as np
import ufl
from ranks import report, world
from dolfinx import fem, geometry, mesh as meshes
from petsc4py import PETSc

GAMMA = 1 - math.sqrt(0.5)
COMPILER = {"cffi_extra_compile_args": ["-O3", "-march=native"]}
GMSH_SIMPLICES = ["vertex", "line", "triangle", "tetra"]


def compiled(form):
    return fem.form(form, PETSc.ScalarType, {}, COMPILER)


def function_of(arguments, expression, library):
    """An expression of the problem file as a function, on numbers (`math`) or on forms (`ufl`)."""
    names = {name: getattr(library, name) for name in ["exp", "cos", "pi"]}
    return eval(f"lambda {arguments}: {str(expression).replace('^', '**')}", names)


def read_domain(domain):
    """The mesh, the region of each cell, and the boundary's name for each sorted tuple of the file's vertices."""
    if "box" in domain:
        return meshes.create_rectangle(world, np.transpose(domain["box"]), domain["divisions"]), None, {}
    import meshio  # Slow to import, so only where it is needed.

    file = meshio.read(domain["file"], "gmsh")
    dimension = max(GMSH_SIMPLICES.index(kind) for kind in file.cells_dict)
    names = {tuple(key): name for name, key in file.field_data.items()}

    def named_simplices(d):
        tags = file.cell_data_dict["gmsh:physical"].get(GMSH_SIMPLICES[d], [])
        return file.cells_dict.get(GMSH_SIMPLICES[d], []), [names[tag, d] for tag in tags]

    cells, regions = named_simplices(dimension)
    shape = [ufl.interval, ufl.triangle, ufl.tetrahedron][dimension - 1]
    coordinates = ufl.Mesh(ufl.VectorElement("Lagrange", shape, 1))
    mesh = meshes.create_mesh(world, cells.astype(np.int64), file.points[:, :dimension], coordinates)
    boundaries = {tuple(sorted(facet)): name for facet, name in zip(*named_simplices(dimension - 1))}
    return mesh, np.array(regions)[mesh.topology.original_cell_index], boundaries


def boundary_measures(mesh, boundaries, names):
    """A measure for each name. Facets that have none of the names belong to `default`."""
    dimension = mesh.topology.dim - 1
    mesh.topology.create_connectivity(dimension, dimension + 1)
    facets = meshes.exterior_facet_indices(mesh.topology)
    # DOLFINx numbers vertices and geometry nodes apart, and only the nodes know their place in the file.
    nodes = np.array(mesh.geometry.input_global_indices)
    in_file = np.empty_like(nodes)
    in_file[mesh.topology.connectivity(dimension + 1, 0).array] = nodes[mesh.geometry.dofmap.array]
    corners = mesh.topology.connectivity(dimension, 0).array.reshape(-1, dimension + 1)
    vertices = np.sort(in_file[corners[facets]])
    tags = [names.index(boundaries.get(tuple(facet), "default")) for facet in vertices]
    ds = ufl.Measure("ds", mesh, subdomain_data=meshes.meshtags(mesh, dimension, facets, np.array(tags, np.int32)))
    return {name: ds(tag) for tag, name in enumerate(names)}


def assemble_matrix(form):
    matrix = fem.petsc.assemble_matrix(compiled(form))
    matrix.assemble()
    return matrix


class Heat:
    """M u' + K u = f(t) on one mesh."""

    def __init__(self, problem, degree, quadrature):
        self.mesh, self.regions, boundaries = read_domain(problem["domain"])
        self.ds = boundary_measures(self.mesh, boundaries, list(problem["boundary"]))
        self.space = fem.FunctionSpace(self.mesh, ("Lagrange", degree))
        self.u = fem.Function(self.space)
        self.u.x.array[:] = problem["initial"]

        # A Neumann condition is a Robin condition with the coefficient 0.
        self.conditions = {}
        for name, condition in problem["boundary"].items():
            robin = condition.get("robin") or {"coefficient": 0, "value": condition["neumann"]}
            if robin["coefficient"] or robin["value"]:
                self.conditions[name] = (robin["coefficient"], function_of("t", robin["value"], math))

        u, v = ufl.TrialFunction(self.space), ufl.TestFunction(self.space)
        stiffness = self.coefficient(problem["diffusion"]) * ufl.dot(ufl.grad(u), ufl.grad(v)) * ufl.dx
        self.boundary_loads = []
        for name, (transfer, value) in self.conditions.items():
            if transfer:
                stiffness += transfer * u * v * self.ds[name]
            self.boundary_loads.append((value, fem.petsc.assemble_vector(compiled(v * self.ds[name]))))
        self.stiffness = assemble_matrix(stiffness)
        self.mass = assemble_matrix(self.coefficient(problem["capacity"]) * u * v * ufl.dx)

        self.source = None
        if "source" in problem:
            self.time = fem.Constant(self.mesh, 0.0)
            source = function_of("t, x, y, z=0", problem["source"], ufl)(self.time, *ufl.SpatialCoordinate(self.mesh))
            self.source = compiled(source * v * ufl.dx(degree=quadrature))

    def coefficient(self, value):
        if not isinstance(value, dict):
            return value
        function = fem.Function(fem.FunctionSpace(self.mesh, ("DG", 0)))
        function.x.array[:] = [value["regions"][name] for name in self.regions]
        return function

    def add_load(self, time, vector):
        for value, load in self.boundary_loads:
            vector.axpy(value(time), load)
        if self.source is not None:
            self.time.value = time
            fem.assemble_vector(vector.array, self.source)

    def steps(self, end_time, count, package):
        """Advances `u`, and yields the number of each finished step."""
        step = end_time / count
        self.mass.scale(1 / (GAMMA * step))
        self.stiffness.axpy(1, self.mass)
        solver = PETSc.PC().create(world)
        solver.setOperators(self.stiffness)
        solver.setType("cholesky")
        solver.setFactorSolverType(package)
        solver.setUp()

        u = self.u.vector
        stage, load = u.duplicate(), u.duplicate()
        weight = (1 - GAMMA) / GAMMA
        for k in range(count):
            self.mass.mult(u, load)
            self.add_load((k + GAMMA) * step, load)
            solver.apply(load, stage)
            stage.axpby(1 - weight, weight, u)
            self.mass.mult(stage, load)
            self.add_load((k + 1) * step, load)
            solver.apply(load, u)
            yield k + 1

    def probe(self, place):
        point = np.array([place + [0] * (3 - len(place))], dtype=float)
        tree = geometry.BoundingBoxTree(self.mesh, self.mesh.topology.dim, padding=1e-9)
        cells = geometry.compute_colliding_cells(self.mesh, geometry.compute_collisions(tree, point), point)
        return float(self.u.eval(point, cells.links(0)[:1])[0])

    def quantity(self, definition):
        def integral(integrand, measure):
            return fem.assemble_scalar(compiled(integrand * measure))

        if "flow" in definition:
            transfer, value = self.conditions[definition["flow"]]
            outflow = transfer * self.u - fem.Constant(self.mesh, float(value(definition["time"])))
            return integral(outflow, self.ds[definition["flow"]])
        measure = self.ds[definition["over"]] if "over" in definition else ufl.dx(self.mesh)
        if "mean" in definition:
            return integral(function_of("u", definition["mean"], ufl)(self.u), measure) / integral(1, measure)
        return integral(function_of("u", definition["integral"], ufl)(self.u), measure)


def main(problem, degree, steps, solver="cholmod", quadrature=None, compileOnly=False):
    heat = Heat(problem, degree, quadrature)
    questions = [(time, heat.probe, place) for time, *place in problem["probes"]]
    questions += [(each["time"], heat.quantity, each) for each in problem.get("quantities", {}).values()]
    if compileOnly:
        return report(answers=[evaluate(argument) for _, evaluate, argument in questions])
    due = {}
    for index, (time, evaluate, argument) in enumerate(questions):
        step = steps * time / problem["endTime"]
        if not math.isclose(step, round(step)):
            sys.exit(f"none of the {steps} steps ends at the time {time}")
        due.setdefault(round(step), []).append((index, evaluate, argument))

    answers = [None] * len(questions)
    for step in heat.steps(problem["endTime"], steps, solver):
        for index, evaluate, argument in due.get(step, ()):
            answers[index] = evaluate(argument)
    report(answers=answers, dofs=heat.u.vector.size)


main(**json.load(sys.stdin))
