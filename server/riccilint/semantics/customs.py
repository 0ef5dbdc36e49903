"""What custom says of letters and names. It is only ever a first guess."""

from riccilint.latex.syntax.vocabulary import commands, words

# Scripts that spell a word rather than a list of indices, in lower case.
LABEL_WORDS = words(
    "max min eff tot ext int out loc vac rad ret adv obs rec crit kin pot mat matter grav em "
    "gauge bulk brane bdy free phys ren reg bare cl eq ref rel abs avg rms sym asym dev vol new "
    "old init inf end top tree loop mass scalar vector tensor fluid dust gas eh gb gf gh ym cs ct "
    "sm qed qcd uv ir bh gw ads cft adm dm cm lab hom std exp th sat sys sol num opt std pl"
)
# These are also plausible index pairs, so they count as words only in capitals.
CAPITAL_WORDS = words("em cl eq eh gb gf gh ym cs ct sm uv ir bh gw dm cm pl th")
# Products of letters that stand for other terms, or name a side of an equation.
WORDS_FOR_TERMS = ("perm", "cyc", "const", "sym", "etc", "terms", "trace", "cte")
# Functions that authors spell in plain letters, and whose value may have any indices.
SPELLED_FUNCTIONS = words("diag Diag tr Tr det Det max min span div curl rot grad sym dev")
ABBREVIATIONS = words("hc cc RHS LHS rhs lhs")

# Letters that name a coordinate more often than an index, and those that sometimes do.
COORDINATES = frozenset("trxyz") | commands("theta vartheta phi varphi")
RARE_COORDINATES = frozenset("uv") | commands("rho tau eta chi psi xi zeta")
# Beside these, `r` and `t` are the next letters of the alphabet.
NEIGHBOURS_OF_COORDINATES = frozenset("pqsw")
# What a derivative is taken along when it is not a coordinate: `\nabla_X`, `\partial_\lambda`.
DIRECTIONS = frozenset("XYZUVWTuvw") | commands("xi zeta")
PARAMETERS = commands("lambda sigma tau eta rho xi chi epsilon omega") | frozenset("sn")
# After a bracket, these are a power or the point at which it is taken.
POWERS = frozenset("nmpqsdk")
POINTS_OF_SPACE = frozenset("pqs")

SPACETIME = commands("mu nu rho varrho sigma lambda kappa alpha beta gamma delta")
# These are not the indices of spinors or of a complex representation.
REAL_INDICES = commands("mu nu rho sigma lambda kappa")
# The classes of letters that the weights tell apart.
LETTER_CLASSES = {
    letter: name
    for name, letters in {
        "mu or nu": commands("mu nu"),
        "a later spacetime letter": commands("rho varrho sigma lambda kappa"),
        "an early Greek letter": commands("alpha beta gamma delta"),
        "a, b, c or d": "abcd",
        "i, j or k": "ijk",
        "l, m or n": (*"lmn", r"\ell"),
        "p, q, r or s": "pqrs",
        "a usual capital": "ABCDIJKLMN",
    }.items()
    for letter in letters
}

# The names of tensors, by the number of their indices. Accents and fonts do not count.
TENSORS = {
    1: frozenset("AJUVWXdjknpquvwx") | commands("xi gamma sigma"),
    2: frozenset("FGKRSTgh") | commands("delta eta sigma epsilon varepsilon gamma tau Lambda"),
    3: frozenset("CFHef") | commands("Gamma epsilon varepsilon omega"),
    4: frozenset("CRW") | commands("epsilon varepsilon"),
}
# Masses, couplings, densities and the like, whose one script is nearly always a label.
SCALARS = frozenset("CELMNRTZacghlmrt") | commands(
    "alpha beta delta kappa lambda mu nu rho tau omega Gamma Delta Lambda Omega ell"
)
# Energies, masses and the like, which are numbered by an index that is summed beside them.
EIGENVALUES = frozenset("Eefmnw") | commands("epsilon varepsilon lambda omega")
# Symbols that are as often written as matrices or spinors, with no indices.
MATRICES = commands("gamma sigma tau psi chi Psi Gamma lambda theta epsilon")
# Their components are the same numbers at any height.
NUMERIC_TENSORS = commands("delta epsilon varepsilon") | {"f"}
# With spinor indices, these are antisymmetric.
SPINOR_METRICS = commands("epsilon varepsilon Omega") | {"C"}
KRONECKER = r"\delta"
CONNECTION = r"\Gamma"

# A bracket after one of these is an argument, and so is one that holds one of the points.
FUNCTION_LETTERS = frozenset("fFVUWLHPOoZSI") | commands("delta theta Theta")
POINTS = frozenset("xyzqXt") | commands("xi tau lambda")
# In an action these are constants, unless something shows that they vary.
COUPLINGS = frozenset("bcemq") | commands("alpha beta gamma kappa lambda mu xi zeta")
# A bracket after one of these is a factor.
COEFFICIENTS = frozenset("abcdeikmnq") | commands(
    "alpha beta gamma epsilon varepsilon eta kappa lambda mu nu xi pi ell hbar"
)

_SPACETIME_RANGES = ("greek", "greek early", "latin a-h")
_ANY_RANGE = (*_SPACETIME_RANGES, "latin i-z", "capital a-h", "capital i-z")
_LEVI_CIVITA = ("the Levi-Civita tensor", "epsilon", _ANY_RANGE)
# By name and rank: what it usually is, its declaration, and the letters with which it is that.
FAMILIAR = {
    ("R", 4): ("the Riemann tensor", "riemann", _ANY_RANGE),
    ("C", 4): ("the Weyl tensor", "weyl", _SPACETIME_RANGES),
    ("g", 2): ("the metric", "metric", ("greek", "latin a-h")),
    (r"\eta", 2): ("the flat metric", "metric constant", _SPACETIME_RANGES),
    ("F", 2): ("a field strength", "antisymmetric", ("greek",)),
    **{(name, rank): _LEVI_CIVITA for name in (r"\epsilon", r"\varepsilon") for rank in (3, 4)},
}

# Virtual and occupied orbitals.
ORBITAL_RANGES = (frozenset("abcdefgh"), frozenset("ijklmn"))
# What marks a field as a conjugate fermion.
CONJUGATIONS = (r"\bar", r"\overline", r"\tilde", r"\dagger")

# What a proof takes for a time, for any parameter that fields depend on, and for a point.
TIMES = frozenset("t") | commands("tau lambda eta")
PARAMETERS_OF_FIELDS = TIMES | frozenset("rsxyz") | commands("theta vartheta")
PLACES = frozenset("xyz")
# After `d`, these make the measure of a whole volume.
VOLUMES = frozenset("Vvx") | commands("Omega mu Sigma") | {r"\mathbf{x}", r"\mathbf{r}", r"\vec{x}"}
# Alone in a superscript that is no index, these are a power.
EXPONENTS = frozenset("nmpqksdDNrwz") | commands("alpha beta gamma nu lambda epsilon omega Delta")
# A declared scalar in the subscript of one of these means a derivative.
POTENTIALS = frozenset("fFVUWKP")
# These are more often scalars of their own than the trace of the tensor with their letter.
SCALARS_BESIDE_TENSORS = frozenset("Gc") | commands("epsilon varepsilon tau eta kappa lambda mu")
# The squares of shear and vorticity are mostly half of their contractions.
HALVED_SQUARES = commands("sigma omega")
FLAT_METRIC = r"\eta"
# With two upper indices these are inverses, whichever metric moves the indices of the rest.
SPACETIME_METRICS = frozenset(("g", FLAT_METRIC))
# The letters of actions, Lagrangians and Hamiltonians.
FUNCTIONALS = frozenset("SILH")
LIE_DERIVATIVES = frozenset((r"\mathcal{L}", r"\mathscr{L}", r"\pounds", "L", r"\mathrm{L}"))
# The engine's name for each function that a proof knows.
ELEMENTARY_FUNCTIONS = {"ln": "log"} | {
    name: name
    for name in words(
        "sin cos tan cot sec csc sinh cosh tanh coth sech csch exp log arcsin arccos arctan"
    )
}
