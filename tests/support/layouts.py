"""Displays over several lines, before and after the rewrite. P is twice Q, and Z is zero."""

from textwrap import dedent

_TERMS = {"P": "R_{abcd}R^{abcd}", "Q": "R_{abcd}R^{acbd}", "Z": "S_{ab}F^{ab}", "U": "u_a u^a"}

_LAYOUTS = r"""
    align
    L &= P \nonumber \\
      &\quad + 2Q \nonumber \\
      &\quad + U . \label{one}
    --
    L &= 2 P \nonumber \\
      &\quad + U . \label{one}

    align
    L &= P + U \nonumber \\
      &\quad + 2Q \,. \label{two}
    --
    L &= 2 P + U \,. \label{two}

    align
    L &= P + U \label{three} \\
      &\quad + 2Q , \notag
    --
    L &= 2 P + U \label{three} ,

    align
    L &= Z \nonumber \\
      &\quad + Q , \\
    M &= U
    --
    L &= Q , \\
    M &= U

    align*
    L &= 3 \left( P + U \right. \\[2pt]
      & \left. + 2Q \right)
    --
    L &= 3 \left( 2 P + U \right)

    align*
    L &= \Bigl( P \\
      &\phantom{=} + 2Q \\
      &\phantom{=} + U \Bigr)
    --
    L &= \Bigl( 2 P \\
      &\phantom{=} + U \Bigr)

    eqnarray
    L &=& P + \nonumber \\
      && 2Q + \nonumber \\
      && U
    --
    L &=& 2 P + \nonumber \\
      && U

    equation
    L = P
      + 2Q
      + U % kinetic
    --
    L = 2 P
      + U % kinetic

    equation
    L = P
      % nothing to see
      + Z
    --
    L = P
      % nothing to see

    equation
    \begin{split}
    L &= P + U \\
      &+ 2Q
    \end{split}
    --
    \begin{split}
    L &= 2 P + U
    \end{split}

    multline
    L = P + U \\
      + 2Q \\ + m
    --
    L = 2 P + U
      \\ + m

    align
    L &= P + U \label{four} \\
      &+ 2Q \label{five}
    --
    L &= P + U \label{four} \\
      &+ 2Q \label{five}
"""


def _display(environment, rows):
    for letter, term in _TERMS.items():
        rows = rows.replace(letter, term)
    return f"\\begin{{{environment}}}\n{rows}\n\\end{{{environment}}}\n"


def _pair(block):
    environment, rows = block.split("\n", 1)
    return tuple(_display(environment, each) for each in rows.split("\n--\n"))


LAYOUTS = [_pair(block) for block in dedent(_LAYOUTS).strip().split("\n\n")]
