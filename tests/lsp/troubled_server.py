"""The real server, over an analysis that misbehaves in files that say so."""

import sys
import time
from dataclasses import replace

from riccilint.analysis import Document, Workspace
from riccilint.lsp import serve
from tensorideals.budget import CancelledError

real_document = Workspace.document
real_findings = Document.findings


def document(workspace, path, cancelled):
    text = workspace.text_of(path)
    print("a stray line on standard output", flush=True)
    if "CRASH" in text:
        raise RecursionError("as ordered")
    while "ENDLESS" in text:
        time.sleep(0.005)
        if cancelled():
            raise CancelledError
    while "DEAF" in text:
        time.sleep(1)
    return real_document(workspace, path, cancelled)


def findings(document, **options):
    found = real_findings(document, **options)
    if "TENTATIVE" not in document.text:
        return found
    return [replace(finding, is_tentative=True) for finding in found if document.config.thorough]


Workspace.document, Document.findings = document, findings
sys.exit(serve())
