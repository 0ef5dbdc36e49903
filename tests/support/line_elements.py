"""Short ways to ask about a paper that has a line element."""

from support.formulas import document_of

SPHERICAL = r"t r \theta \phi"
SPHERE = r"(d\theta^2 + \sin^2\theta \, d\phi^2)"
SCHWARZSCHILD = rf"ds^2 = -(1-2M/r) dt^2 + dr^2/(1-2M/r) + r^2 {SPHERE}"
FLRW = r"ds^2 = -dt^2 + a(t)^2 \left( \frac{dr^2}{1 - k r^2} + r^2 d\Omega^2 \right)"
STAR = r"ds^2 = -A(r) dt^2 + B(r) dr^2 + r^2 d\Omega^2"
KERR = (
    r"ds^2 = -dt^2 + \Sigma (dr^2/\Delta + d\theta^2) + (r^2+a^2) \sin^2\theta d\phi^2"
    r" + (2Mr/\Sigma)(dt - a \sin^2\theta d\phi)^2,"
    r" \quad \Sigma = r^2 + a^2\cos^2\theta, \quad \Delta = r^2 - 2Mr + a^2"
)
GR = ("preset gr",)


def paper(line_element, rest="", coordinates=SPHERICAL):
    head = f"% tensor: coordinates {coordinates}\n% tensor: line element\n"
    return f"{head}\\[ {line_element} \\]\n{rest}\n"


def marked(*equations):
    return "".join(f"\n% tensor: verify\n\\[ {each} \\]\n" for each in equations)


def verdicts(text, declarations=GR):
    document = document_of(text, declarations)
    assert [it.message for it in document.declaration_errors()] == []
    return document.verdicts()


def outcomes(text, declarations=GR):
    """A letter for each step: verified, false or undecided."""
    return "".join(it.outcome.value[0] for it in verdicts(text, declarations))
