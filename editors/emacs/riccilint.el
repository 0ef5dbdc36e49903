;;; riccilint.el --- Check tensor index notation in LaTeX  -*- lexical-binding: t; -*-

;; Version: 0.1.0
;; Package-Requires: ((emacs "27.1"))
;; Keywords: languages, tex
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Connects the riccilint language server to eglot or to lsp-mode, for `latex-mode' and for
;; AUCTeX's `LaTeX-mode'.  Call `riccilint-setup-eglot' or `riccilint-setup-lsp-mode' once.

;;; Code:

(require 'seq)

(defvar eglot-server-programs)
(defvar lsp--cur-workspace)
(defvar lsp-language-id-configuration)
(defvar lsp-response-timeout)
(declare-function eglot--TextDocumentIdentifier "ext:eglot")
(declare-function eglot--apply-text-edits "ext:eglot")
(declare-function eglot--signal-textDocument/didChange "ext:eglot")
(declare-function eglot-current-server "ext:eglot")
(declare-function jsonrpc-request "jsonrpc")
(declare-function lsp--apply-workspace-edit "ext:lsp-mode")
(declare-function lsp--text-document-identifier "ext:lsp-mode")
(declare-function lsp-find-workspace "ext:lsp-mode")
(declare-function lsp-register-client "ext:lsp-mode")
(declare-function lsp-request "ext:lsp-mode")
(declare-function lsp-stdio-connection "ext:lsp-mode")
(declare-function lsp:code-action-edit? "ext:lsp-protocol")
(declare-function make-lsp-client "ext:lsp-mode")

(defgroup riccilint nil
  "Check tensor index notation in LaTeX."
  :group 'tex)

(defcustom riccilint-command '("riccilint" "serve")
  "The program that runs the server, and its arguments."
  :type '(repeat string))

(defcustom riccilint-normalize-on-save nil
  "Whether to apply the safe rewrites when a file is saved."
  :type 'boolean
  :safe #'booleanp)

(defcustom riccilint-settings nil
  "Settings that the server starts with, such as (:form \"shortest\")."
  :type 'plist)

(defconst riccilint--modes '(latex-mode LaTeX-mode))
(defconst riccilint--fix-all "source.fixAll.riccilint")
(defconst riccilint--save-timeout 1)
(defconst riccilint--command-timeout 30)

(defun riccilint--initialization-options ()
  "Return `riccilint-settings' under the server's name."
  (list :riccilint riccilint-settings))

(defun riccilint--fix-all-params (document saving)
  "Return the request for the safe rewrites of DOCUMENT.
When SAVING, the server answers at once with those that are ready."
  (list :textDocument document
        :range '(:start (:line 0 :character 0) :end (:line 0 :character 0))
        :context (list :diagnostics []
                       :only (vector riccilint--fix-all)
                       :triggerKind (if saving 2 1))))

(defun riccilint--normalize (saving)
  "Apply the safe rewrites through whichever client runs, in haste if SAVING."
  (let ((timeout (if saving riccilint--save-timeout riccilint--command-timeout)))
    (save-restriction
      (widen)
      (cond ((bound-and-true-p eglot--managed-mode) (riccilint--eglot-normalize saving timeout))
            ((bound-and-true-p lsp-managed-mode) (riccilint--lsp-normalize saving timeout))
            ((not saving) (user-error "Neither eglot nor lsp-mode runs in this buffer"))))))

;;;###autoload
(defun riccilint-normalize-buffer ()
  "Apply the safe rewrites to the current buffer."
  (interactive)
  (riccilint--normalize nil))

(defun riccilint--before-save ()
  "Normalise the buffer if `riccilint-normalize-on-save' says so."
  (when riccilint-normalize-on-save
    (with-demoted-errors "riccilint did not normalise the file: %S"
      (riccilint--normalize t))))

;;;; eglot

(defun riccilint--eglot-normalize (saving timeout)
  "Normalise through eglot, in haste if SAVING, within TIMEOUT seconds."
  (eglot--signal-textDocument/didChange)
  (seq-doseq (action (jsonrpc-request
                      (eglot-current-server) :textDocument/codeAction
                      (riccilint--fix-all-params (eglot--TextDocumentIdentifier) saving)
                      :timeout timeout))
    ;; Behind a multiplexer, other servers answer too.
    (when (equal (plist-get action :kind) riccilint--fix-all)
      (seq-doseq (change (plist-get (plist-get action :edit) :documentChanges))
        (eglot--apply-text-edits (plist-get change :edits)
                                 (plist-get (plist-get change :textDocument) :version))))))

(defun riccilint--eglot-before-save ()
  "Normalise the buffer if wanted, then bring the server's copy up to date.
Next, eglot asks the server for edits of its own accord.  Older versions
do so without sending the last keystrokes, and misplace the answer."
  (riccilint--before-save)
  (eglot--signal-textDocument/didChange))

(defun riccilint--eglot-follow-buffer ()
  "Keep our save hook just before eglot's, while it manages a LaTeX buffer."
  (if (and (bound-and-true-p eglot--managed-mode) (apply #'derived-mode-p riccilint--modes))
      (add-hook 'before-save-hook #'riccilint--eglot-before-save nil t)
    (remove-hook 'before-save-hook #'riccilint--eglot-before-save t)))

(defun riccilint--eglot-contact (&rest _)
  "Return the server's command in the form that `eglot-server-programs' takes."
  (append riccilint-command (list :initializationOptions (riccilint--initialization-options))))

;;;###autoload
(defun riccilint-setup-eglot ()
  "Make `riccilint-command' the server that eglot starts for LaTeX."
  (with-eval-after-load 'eglot
    (add-to-list 'eglot-server-programs
                 (cons (mapcar (lambda (mode) (list mode :language-id "latex")) riccilint--modes)
                       #'riccilint--eglot-contact))
    (add-hook 'eglot-managed-mode-hook #'riccilint--eglot-follow-buffer)))

;;;; lsp-mode

(defun riccilint--lsp-normalize (saving timeout)
  "Normalise through lsp-mode, in haste if SAVING, within TIMEOUT seconds."
  (let* ((lsp--cur-workspace (or (lsp-find-workspace 'riccilint buffer-file-name)
                                 (user-error "The riccilint server does not run here")))
         (lsp-response-timeout timeout)
         (actions (lsp-request "textDocument/codeAction"
                               (riccilint--fix-all-params (lsp--text-document-identifier) saving))))
    ;; The changes are for every server of the buffer to hear.
    (setq lsp--cur-workspace nil)
    (seq-doseq (action actions)
      (lsp--apply-workspace-edit (lsp:code-action-edit? action)))))

(defun riccilint--lsp-follow-buffer ()
  "Keep our save hook while lsp-mode manages a LaTeX buffer."
  (if (and (bound-and-true-p lsp-managed-mode) (apply #'derived-mode-p riccilint--modes))
      (add-hook 'before-save-hook #'riccilint--before-save nil t)
    (remove-hook 'before-save-hook #'riccilint--before-save t)))

;;;###autoload
(defun riccilint-setup-lsp-mode ()
  "Have lsp-mode start riccilint for LaTeX, beside any other server."
  (with-eval-after-load 'lsp-mode
    (add-to-list 'lsp-language-id-configuration '(LaTeX-mode . "latex"))
    (lsp-register-client
     (make-lsp-client :server-id 'riccilint
                      :add-on? t
                      :major-modes riccilint--modes
                      :new-connection (lsp-stdio-connection (lambda () riccilint-command))
                      :initialization-options #'riccilint--initialization-options))
    (add-hook 'lsp-managed-mode-hook #'riccilint--lsp-follow-buffer)))

(provide 'riccilint)

;;; riccilint.el ends here
