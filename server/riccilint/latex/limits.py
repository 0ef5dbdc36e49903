"""The reader's stated limits. They count work, never seconds."""

MAX_FILE_BYTES = 32_000_000
MAX_FORMULA_CHARACTERS = 2_000_000

# An archive: its size, packed or as a tar; its members; and those of them that may be text.
MAX_ARCHIVE_BYTES = 1_000_000_000
MAX_ARCHIVE_MEMBERS = 20_000
MAX_ARCHIVE_TEXT_BYTES = 200_000_000

# Expanding a call, or a formula, may handle a base number of tokens and more for each one written.
BASE_EXPANSION_TOKENS = 20_000
EXPANSION_TOKENS_PER_TOKEN = 50
MAX_EXPANSION_TOKENS = 4_000_000

# Files within files, and macros or conditionals that hold definitions within each other.
MAX_NESTING = 40

# Text that is searched or read over again: for closing braces, or in files included twice.
BASE_REREAD_CHARACTERS = 1_000_000
REREAD_CHARACTERS_PER_CHARACTER = 10

# The search for a file's parent.
MAX_PARENT_LEVELS = 4
MAX_SEARCHED_FOLDERS = 50
MAX_SEARCHED_FILES = 2_000  # In one folder.


class ReadLimitError(Exception):
    """A stated limit of the reader was reached. The message names the limit and its value."""
