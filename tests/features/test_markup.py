import random

from markdown_it import MarkdownIt

from riccilint.features.markup import Code, Listing, as_markdown

PIECES = [
    "`",
    "```",
    "\n",
    "\n\n",
    "[x](y)",
    "![x](y)",
    "<b>",
    "*",
    "_",
    "\\",
    "# ",
    "a",
    " ",
    "&amp;",
]


def test_text_never_acts_as_markup():
    rng, parser = random.Random(2), MarkdownIt()
    for _ in range(500):
        prose, code, listing = ("".join(rng.choices(PIECES, k=6)) + "z" for _ in range(3))
        tokens = parser.parse(as_markdown([(f"See {prose} ", Code(code)), Listing(listing)]))
        _, inline, _, fence = tokens
        assert [(child.type, child.content.split()) for child in inline.children] == [
            ("text", f"See {prose}".split()),
            ("code_inline", code.split()),
        ]
        assert (fence.type, fence.content) == ("fence", listing + "\n")
