"""Names, indices and their order."""

import pytest

from support.trees import read

RIEMANN = [("R", 4), ("R", 2), ("R", 0)]


@pytest.mark.parametrize(
    "text",
    [
        r"W^p{}_{qs}",
        r"{W^p}_{qs}",
        r"W^p_{\ qs}",
        r"W^{p}_{~~qs}",
        r"W^p_{\,qs}",
        r"W^p\!_{qs}",
        r"W^{p}_{\phantom{p}qs}",
        r"W_{\hphantom{p}q s}^{p}",
        r"\tensor{W}{^p_q_s}",
        r"W\indices{^p_{qs}}",
        r"{{W^p}_q}_s",
    ],
)
def test_every_way_of_staggering_gives_the_same_slots(text):
    assert read(text) == "W<^p _q _s>"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"W^{a\ c}_{\ b\ d}", "W<^a _b ^c _d>"),
        (r"W_{b\ cd}^{\ a}", "W<_b ^a _c _d>"),
        (r"W_{bc}^a", "W<^a _b _c>~"),
        (r"W^{\,a}_{bc}", "W<^a _b _c>~"),
        (r"W^{a\ c\ e}_{\ b}", "W<^a ^c ^e _b>~"),
        (r"V_ab", "V<_a>·b"),
    ],
)
def test_slot_order_is_clear_only_where_the_spacing_gives_it(text, expected):
    assert read(text) == expected


@pytest.mark.parametrize(
    "spellings",
    [
        (r"\mathcal{W}_a", r"\mathcal W_a", r"{\cal W}_a"),
        (r"\bar{w}_a", r"\bar w_a", r"{\bar w}_a"),
        (r"w'^a", r"w^{\prime a}", r"{w'}^a"),
        (r"w^{\rm gas}_a", r"w^{\text{gas}}_a", r"w_a^\mathrm{gas}"),
        (r"w^{(2)}_a", r"w_a^{(2)}", r"w^{(2)}{}_a", r"{w^{(2)}}_a"),
        (r"{}^{(3)}w_a", r"^{(3)}w_a", r"{}^{(3)}\!w_a", r"\,{^{(3)}}w_a"),
        (r"\mathrm{d}w^a", r"{\rm d}w^a", r"\text{d}w^a", r"\mathrm{d}{w^a}"),
        (r"w_{a_1}", r"w_{a_{1}}", r"w_{{a}_1}"),
        (r"\sqrt2", r"\sqrt{2}"),
    ],
)
def test_one_symbol_has_one_spelling(spellings):
    assert len(set(map(read, spellings))) == 1


def test_different_symbols_are_never_read_alike():
    texts = [
        r"w_a",
        r"\bar{w}_a",
        r"\hat{w}_a",
        r"\dot{w}_a",
        r"w'_a",
        r"w''_a",
        r"w_{a'}",
        r"w_{\dot{a}}",
        r"w^*_a",
        r"w^\dagger_a",
        r"w^{(1)}_a",
        r"w_{(1)a}",
        r"w_{a(1)}",
        r"w^{1}_a",
        r"w_{1a}",
        r"w_{a1}",
        r"w^1{}_a",
        r"w_a{}^1",
        r"{}^*w_a",
        r"\mathbf{w}_a",
        r"dw_a",
        r"\delta{w}_a",
        r"w_a(x)",
        r"w_a(y)",
        r"w_a(-x)",
        r"w_{\perp{a}}",
        r"w_{a\perp}",
        r"w_{+a}",
        r"w_{a+}",
        r"w^0{}_1",
        r"w_1{}^0",
        r"w_{01}",
        r"w_{10}",
        r"w_a^2",
        r"w_{a}^{-1}",
        r"w_{a,0}",
        r"w_{a;0}",
        r"w_{a|0}",
        r"w_{\{a\}}",
        r"w_a^T",
    ]
    readings = [read(text) for text in texts]
    assert len(set(readings)) == len(texts), readings


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"k_1^a", "k_{1}<^a>"),
        (r"h_{0i}", "h<_#0 _i>"),
        (r"h_{tt} \Gamma^r_{\theta\theta}", r"h<_#t _#t>·\Gamma<^#r _#\theta _#\theta>~"),
        (r"h_{uu}", "h<_#u _#u>"),
        (r"W_{pqrs}", "W<_p _q _r _s>"),
        (r"\Gamma^r{}_{ij}", r"\Gamma<^#r _i _j>"),
        (r"M_{Pl} T_{eff}", "M_{Pl}·T_{eff}"),
        (r"h^{TT}_{ij}", "h^{TT}<_i _j>"),
        (r"f_{limit}", "f_{limit}"),
        (r"W_{m a x}", "W<_m _a _#x>"),
        (r"e_{(a)}^\mu", r"e_{(a)}<^\mu>"),
        (r"x_{i+1}", "x_{i+1}"),
        (r"\alpha^2 m_1^2 a^{-1}", r"\alpha**2·m_{1}**2·a**-1"),
        (r"(a + b)^{12}", "(a + b)**12"),
        (r"v_i^2", "«v_i^2»"),
        (r"e^{ikx} e^a 2^n", "«e^{ikx}»·«e^a»·«2^n»"),
        (r"e^a_\mu", r"e<^a _\mu>~"),
        (r"d^4x\, d^nk", "d^4x·d^nk"),
        (r"W_{a_1\dots a_p}", r"«W_{a_1\dots a_p}»?"),
        (r"W_{\unknown}", r"«W_\unknown»?"),
    ],
)
def test_labels_components_and_powers_are_not_indices(text, expected):
    assert read(text) == expected


def test_declarations_settle_what_a_script_is():
    assert read(r"R_{00} R^2 R^{11}", tensors=RIEMANN) == "R<_#0 _#0>·R**2·R<^#1 ^#1>"
    assert read(r"R^{12}", tensors=[("R", 0)]) == "R**12"
    assert read(r"R^a{}_{max}", tensors=RIEMANN, indices="x") == "R<^a _m _a _x>"
    assert read(r"e^a", tensors=[("e", 1)]) == "e<^a>"
    assert read(r"u^2", tensors=[("u", 1)]) == "«u^2»"
    assert read(r"W_{ab}", components="b") == "W<_a _#b>"
    assert read(r"d R_{ab}", tensors=RIEMANN) == "dR<_a _b>"
    assert read(r"d R_{ab}", tensors=RIEMANN, scalars="d") == "d·R<_a _b>"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"W_{(ab)c}", "W<_a(0 _b(0 _c>"),
        (r"W_{[a|c|b]}", "W<_a[0 _c _b[0>"),
        (r"W_{\lbrack a}V_{b\rbrack}", "W<_a[0>·V<_b[0>"),
        (r"W_{\left[a\right.}V_{\left.b\right]}", "W<_a[0>·V<_b[0>"),
        (r"W^{[a}{}_{[c}V^{b]}{}_{d]}", "W<^a[0 _c[1>·V<^b[0 _d[1>"),
        (r"W_{[a}(U_{b]} + V_{b]})", "W<_a[0>·(U<_b[0> + V<_b[0>)"),
        (r"W_{[[ab]c]}", "W<_a[0[1 _b[0[1 _c[0>"),
    ],
)
def test_index_brackets_are_matched_by_height_across_factors(text, expected):
    assert read(text) == expected


@pytest.mark.parametrize(
    "text",
    [r"W_{[a}V_b", r"W_{[a}{}^{b]}", r"W_{[ab)}", r"W_{\langle a}V_{b\rangle}", r"W_{[a\mu]}"],
)
def test_unclear_index_brackets_make_the_term_opaque(text):
    assert read(text).startswith("«")
    assert read(text).count("«") == 1
    assert "[0" not in read(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"\nabla_a\partial_b V^c W", r"\nabla<_a>[\partial<_b>[V<^c>]]·W"),
        (r"V_{a;bc}", ";<_c>[;<_b>[V<_a>]]"),
        (r"V_{a;b}{}^c", ";<^c>[;<_b>[V<_a>]]"),
        (r"W^{ab}_{,b}", ",<_b>[W<^a ^b>]"),
        (r"(UV_a)_{;b}", ";<_b>[(U·V<_a>)]"),
        (r"W_{ab,cd}", "«W_{ab,cd}»<_a _b _c _d>"),
        (r"\Box\bar\nabla_a f", r"\Box[\bar{\nabla}<_a>[f]]"),
        (r"D_a\psi", r"D<_a>[\psi]"),
        (r"\frac{\partial^2 f}{\partial x^a\partial x^b}", r"\partial/x<_a>[\partial/x<_b>[f]]"),
        (r"\frac{\partial}{\partial x_a} V", r"\partial/x<^a>[V]"),
        (r"\frac{dx^a}{ds}", r"«\frac{dx^a}{ds}»<^a>"),
        (r"\frac{\delta S}{\delta h^{ab}}", r"«\frac{\delta S}{\delta h^{ab}}»<_a _b>"),
        (r"\partial f/\partial x^a", r"«\partial f/\partial x^a»<_a>"),
        (r"\frac{d}{d-1}", "{d / d - 1}"),
        (r"\mathcal{L}_m W_a", r"«\mathcal{L}_m»·W<_a>"),
        (r"\nabla_a \frac12 V", r"«\nabla_a\frac12V»<_a>"),
        (
            r"[\nabla_a,\nabla_b]V",
            r"(\nabla<_a>[\nabla<_b>[]] - \nabla<_b>[\nabla<_a>[]])·V",
        ),
    ],
)
def test_derivatives(text, expected):
    assert read(text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"V_a(x+y)", "V<_a>(x+y)"),
        (r"V^a(x^b)", "V<^a>(x^b)"),
        (r"\delta(x^a-y^a)", r"\delta(x^a-y^a)"),
        (r"h(U_aV^a)", "h(U_aV^a)"),
        (r"q(U_a+V_a)", "q·(U<_a> + V<_a>)"),
        (r"q(\partial_a f)", r"q·(\partial<_a>[f])"),
        (r"q[U_a,V_b]", "q·«[U_a,V_b]»<_a _b>"),
        (r"d(U_aV^a)", "«d»·(U<_a>·V<^a>)"),
        (r"\int d^4x(m-n)", r"«\int»·d^4x·(m - n)"),
        (r"(UV)^a{}_b", "«(UV)^a{}_b»<^a _b>"),
        (r"(e_k)^i", "«(e_k)^i»<^i>"),
        (r"\det(h_{ab})", r"«\det(h_{ab})»"),
        (r"\mathrm{tr}(U^aV^b)", r"«\mathrm{tr}(U^aV^b)»<^a ^b>"),
        (r"\langle0|U_a|0\rangle", r"«\langle0|U_a|0\rangle»<_a>"),
        (r"\frac{1}{3!} 0.25", "{1 / 6}·1/4"),
        (r"1/2 W_{ab}", "{1 / 2}·W<_a _b>"),
        (r"1/2m", "«1/2m»"),
        (r"1\frac12", r"«1\frac12»"),
        (r"{U_a \over 2}", "{U<_a> / 2}"),
    ],
)
def test_arguments_products_and_fractions(text, expected):
    assert read(text) == expected
