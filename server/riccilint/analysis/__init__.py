"""The one API under the command line and the language server."""

from riccilint.analysis.document import Document
from riccilint.analysis.results import Description, Placed, Statistics
from riccilint.analysis.workspace import Workspace

__all__ = ["Description", "Document", "Placed", "Statistics", "Workspace"]
