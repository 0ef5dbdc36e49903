"""The page's styles, fonts and scripts, all within it, and the policy that allows nothing else."""

import re
from base64 import b64encode
from hashlib import sha256
from importlib.resources import files
from typing import NamedTuple

_HERE = files(__package__)
_KATEX = _HERE / "katex"
_FONT_SOURCES = re.compile(r"src:url\(fonts/([\w-]+\.woff2)\)[^;}]*")


class Assets(NamedTuple):
    style: str
    script: str

    @property
    def policy(self) -> str:
        return (
            f"default-src 'none'; base-uri 'none'; form-action 'none'; font-src data:; "
            f"script-src {_digest(self.script)}; style-src {_digest(self.style)}"
        )


def assets(has_formulas: bool) -> Assets:
    style, script = ((_HERE / name).read_text("utf-8") for name in ("page.css", "page.js"))
    if not has_formulas:
        return Assets(style, script)
    library, its_style, licence, font_licence = (
        (_KATEX / name).read_text("utf-8")
        for name in ("katex.min.js", "katex.min.css", "LICENSE", "LICENSE-fonts")
    )
    return Assets(
        f"/*\n{font_licence}*/\n{_FONT_SOURCES.sub(_embedded_font, its_style)}\n{style}",
        f"/* KaTeX\n\n{licence}*/\n{library}\n{script}",
    )


def _embedded_font(source: re.Match[str]) -> str:
    data = b64encode((_KATEX / "fonts" / source[1]).read_bytes()).decode()
    return f'src:url(data:font/woff2;base64,{data}) format("woff2")'


def _digest(text: str) -> str:
    return f"'sha256-{b64encode(sha256(text.encode()).digest()).decode()}'"
