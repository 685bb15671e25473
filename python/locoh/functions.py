"""Each kind's function. Made by python/generate.py from api/openapi.json."""

from .local import Local

_local = Local()

invariants = _local.invariants
singularities = _local.singularities
standard_basis = _local.standard_basis
cohomology = _local.cohomology
groebner_basis = _local.groebner_basis
normal_form = _local.normal_form
local_ring = _local.local_ring
spectrum = _local.spectrum
parametric_stratification = _local.parametric_stratification
b_function = _local.b_function
b_function_stratification = _local.b_function_stratification
bernstein_sato_ideal = _local.bernstein_sato_ideal
bernstein_sato_stratification = _local.bernstein_sato_stratification
multiplier_ideals = _local.multiplier_ideals
parametric_b_function = _local.parametric_b_function
annihilator = _local.annihilator
holonomic_system = _local.holonomic_system
primary_decomposition = _local.primary_decomposition
residue = _local.residue
