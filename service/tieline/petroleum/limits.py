"""What a petroleum fraction can be, and what a value beyond that probably was."""

TB_RANGE = (225.0, 1500.0)
SG_RANGE = (0.45, 1.5)
MOLAR_MASS_RANGE = (40.0, 5000.0)
WATSON_K_RANGE = (8.0, 15.5)
"""From fused aromatics to propane and heavy wax."""
USUAL_WATSON_K = (9.5, 13.6)


def gravity_hint(sg: float) -> str:
    """Return a sentence on what an impossible specific gravity looks like, or nothing."""
    if SG_RANGE[1] < sg <= 150.0:
        return f" If this is an API gravity, give sg = {141.5 / (sg + 131.5):.4f}, which is 141.5/(API + 131.5)."
    if 400.0 <= sg <= 1500.0:
        return f" If this is a density in kg/m3 at 60 degF, give sg = {sg / 999.016:.4f}."
    return ""
