"""What custom says of the letters in a line element. It is only ever a first guess."""

import re

from riccilint.latex.syntax.vocabulary import commands

DIFFERENTIALS = frozenset(("d", r"\mathrm{d}", r"\mathbf{d}", r"\mathit{d}", r"\mathsf{d}"))
EXPONENTIALS = frozenset(("e", r"\mathrm{e}"))
# After `d`, squared, these name a line element.
LENGTHS = frozenset("slS") | commands("ell tau sigma")
PROPER_TIME = r"\tau"
VECTOR = re.compile(r"\\(?:vec|mathbf|boldsymbol|bm)\{[xry]\}(?:_.*)?")
SPHERES = commands("Omega omega")
TIMES = frozenset("tT") | commands("tau eta")
NULL_TIMES = frozenset("uv")
RADII = frozenset("rR") | commands("rho varrho chi")
POLAR_ANGLES = commands("theta vartheta")
ANGLES = POLAR_ANGLES | commands("phi varphi chi psi")
# Written without arguments, these are constants. Any other letter may be a function.
CONSTANTS = frozenset("CGHJKLMPQRabcegklmnpqwz") | commands(
    "Lambda alpha beta gamma ell epsilon varepsilon hbar kappa mu omega"
)
# So are these with a label, as in `r_s` and `t_0`.
LABELLED_CONSTANTS = CONSTANTS | frozenset("Trtuvxy") | commands("rho eta tau theta phi Omega")
# Authors set these to 1 without notice.
UNITS = frozenset(("c", "G", "G_{N}"))
# After these, `(t - z)` is an argument.
PROFILES = frozenset("fFhH")
SPATIAL_INDICES = frozenset("ijklmn")
CONFORMAL_TIMES = commands("tau eta")
SCALE_FACTORS = frozenset("abR")
