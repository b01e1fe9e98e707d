"""The integers by which Python and the kernels name specifications, outcomes and warnings."""

# Specifications.
SPEC_T = 0
SPEC_P = 1
SPEC_H = 2
SPEC_S = 3
SPEC_V = 4
SPEC_U = 5
SPEC_VF = 6
SPEC_MASS_VF = 7

# Outcomes.
OK = 0
REFUSED = 1
"""The input is not a number, or out of range. No solver saw it."""
NOT_CONVERGED = 2
BELOW_RANGE = 3
"""The unknown T or P would lie below the accepted range."""
ABOVE_RANGE = 4
NO_ALLOWED_STATE = 5
OTHER_BRANCH = 6
"""A vapour fraction was met, but on the branch that was not asked for."""
NEEDS_SCAN = 7
"""The specification can have several solutions, and no quick way found the right one."""
NO_SUCH_STATE = 8
OUTSIDE_MODEL = 9
"""The state lies where the model has no meaning."""
NOT_FINITE = 10
"""The model's equations overflow or are singular at the state."""
TOO_MUCH_GAS = 11
"""At this pressure more of the feed than the vapour fraction is still a gas when the rest has long been frozen."""

# Warnings: these flags, plus one more than the index of a compound in each of three fields.
PHASE_LEFT_OUT = 1
LIQUID_AS_VAPOR = 2
MISSING_ROOT = 4
SECOND_SOLUTION = 8
TRACE_OUTSIDE_MODEL = 16
LIQUIDS_MERGED = 32
FREEZES = 1 << 8
LIQUID_EXTRAPOLATED = 1 << 23
EXTRAPOLATED = 1 << 38
FIELD_SIZE = 1 << 15

# Phase labels, as indices into PHASE_LABELS.
VAPOR = 0
LIQUID = 1
