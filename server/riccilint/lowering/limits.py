"""Limits on what one formula may grow to."""

from tensorideals.budget import LimitError

MAX_TERMS = 50_000
MAX_EXPONENT = 200
MAX_RANK = 40
MAX_DIMENSION = 1_000
STEPS_PER_FORMULA = 1_500_000
STEPS_PER_PROOF = 8_000_000
STEPS_PER_ACTION = 3_000_000
STEPS_PER_CHARACTER = 30


def check_term_count(count: int) -> None:
    if count > MAX_TERMS:
        raise LimitError(f"expanding it gives more than {MAX_TERMS:,} terms")


def steps_for(text: str) -> int:
    """A long sum gets more, since merely reading its terms costs steps."""
    return STEPS_PER_FORMULA + STEPS_PER_CHARACTER * len(text)
