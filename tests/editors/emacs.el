;;; emacs.el --- What the user does in Emacs  -*- lexical-binding: t; -*-

;; Batch mode has no command loop and is never idle, so `story-wait-for' does their work.

(require 'flymake)
(require 'seq)

;; Since version 14, AUCTeX's mode is of its own name and does not descend from `latex-mode'.
(define-derived-mode LaTeX-mode text-mode "LaTeX")

(defun story-wait-for (what condition)
  (let ((deadline (+ (float-time) (string-to-number (getenv "PATIENCE_SECONDS")))))
    (while (not (funcall condition))
      (when (> (float-time) deadline)
        (error "Waited in vain for %s" what))
      (run-hooks 'post-command-hook)
      (when (bound-and-true-p eglot--managed-mode)
        (eglot--signal-textDocument/didChange))
      (when flymake-mode
        (flymake-start))
      (accept-process-output nil 0.1))
    (funcall condition)))

(defun story-diagnostic (text)
  (seq-find (lambda (found) (string-match-p text (flymake-diagnostic-text found)))
            (flymake-diagnostics)))

(defun story-see (text)
  (story-wait-for text (lambda () (story-diagnostic text))))

(defun story-see-findings ()
  (story-see "h_{ab} symmetric")
  (story-see "R_{abcd} riemann"))

(defun story-apply-first-quick-fix ()
  (if (bound-and-true-p eglot--managed-mode)
      (let ((last-nonmenu-event ?\r)
            (completing-read-function (lambda (_prompt choices &rest _) (caar choices))))
        (eglot-code-actions (point) (point) "quickfix" t))
    (lsp-execute-code-action (seq-elt (lsp-code-actions-at-point "quickfix") 0))))

(defun story-fix-and-save ()
  (goto-char (flymake-diagnostic-beg (story-see-findings)))
  (story-apply-first-quick-fix)
  (story-wait-for "the finding to go" (lambda () (not (story-diagnostic "R_{abcd} riemann"))))
  (story-see "h_{ab} symmetric")
  (goto-char (point-min))
  (insert (getenv "LAST_KEYSTROKES") "\n")
  (save-buffer))

(defun story-beside-texlab ()
  (story-see "the other server")
  (story-fix-and-save))

(defun story-command ()
  (story-see-findings)
  (narrow-to-region 1 10)
  (riccilint-normalize-buffer)
  (save-buffer))

(defun story-play ()
  ;; These are the answers to lsp-mode's questions on a first visit.
  (setq lsp-auto-guess-root t
        lsp-diagnostics-provider :flymake
        lsp-enable-snippet nil)
  ;; Flymake's own checker would run TeX.
  (require 'flymake-proc)
  (remove-hook 'flymake-diagnostic-functions #'flymake-proc-legacy-flymake)
  (add-to-list 'auto-mode-alist (cons "\\.tex\\'" (intern (getenv "MODE"))))
  (find-file (getenv "PAPER"))
  (funcall (intern (concat "story-" (getenv "STORY")))))
