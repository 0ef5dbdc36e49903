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
(declare-function eglot--signal-textDocument/willSave "ext:eglot")
(declare-function eglot-current-server "ext:eglot")
(declare-function jsonrpc-request "jsonrpc")
(declare-function lsp--apply-workspace-edit "ext:lsp-mode")
(declare-function lsp--before-save "ext:lsp-mode")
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
  "Whether to apply the safe rewrites when a file is saved.
With `edited', only formulas that you have changed since you opened
or saved the file are rewritten.  With t, all are."
  :type '(choice (const :tag "Never" nil)
                 (const :tag "In edited formulas" edited)
                 (const :tag "In the whole file" t))
  :safe (lambda (value) (memq value '(nil edited t))))

(defcustom riccilint-settings nil
  "Settings that the server starts with, such as (:form \"shortest\")."
  :type 'plist)

(defcustom riccilint-other-modes nil
  "Modes besides those of LaTeX whose maths is checked, such as `rst-mode'.
Set this before you call the set-up.  With eglot, riccilint takes the
place of any other server for them."
  :type '(repeat symbol))

(defconst riccilint--latex-modes '(latex-mode LaTeX-mode))
(defconst riccilint--fix-all "source.fixAll.riccilint")
(defconst riccilint--fix-edited "source.fixAll.riccilint.edited")
(defconst riccilint--after-delay 2 "The protocol's reason for an automatic save.")
(defconst riccilint--save-timeout 1)
(defconst riccilint--command-timeout 30)

(defun riccilint--modes ()
  "Return all modes in which the server runs."
  (append riccilint--latex-modes riccilint-other-modes))

(defun riccilint--initialization-options ()
  "Return `riccilint-settings' under the server's name."
  (list :riccilint riccilint-settings))

(defun riccilint--action-kind (saving)
  "Return the kind of action that normalises the buffer, on a save if SAVING."
  (if (and saving (eq riccilint-normalize-on-save 'edited))
      riccilint--fix-edited
    riccilint--fix-all))

(defun riccilint--fix-all-params (document saving)
  "Return the request for the safe rewrites of DOCUMENT.
When SAVING, the server answers at once with those that are ready."
  (list :textDocument document
        :range '(:start (:line 0 :character 0) :end (:line 0 :character 0))
        :context (list :diagnostics []
                       :only (vector (riccilint--action-kind saving))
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

(defun riccilint--unasked-save-p ()
  "Whether a timer or a loss of focus is saving, as with `auto-save-visited-mode'."
  (seq-some (lambda (caller) (backtrace-frame 0 caller)) '(timer-event-handler handle-focus-out)))

(defun riccilint--normalize-on-save ()
  "Normalise the buffer if `riccilint-normalize-on-save' says so."
  (when riccilint-normalize-on-save
    (with-demoted-errors "riccilint did not normalise the file: %S"
      (riccilint--normalize t))))

(defun riccilint--replace-save-hook (managed theirs ours)
  "While a LaTeX buffer is MANAGED, run OURS before a save in place of THEIRS.
The clients' own hooks tell the server that the user asked for every save."
  (remove-hook 'before-save-hook ours t)
  (when (and managed (apply #'derived-mode-p (riccilint--modes)))
    (remove-hook 'before-save-hook theirs t)
    (add-hook 'before-save-hook ours nil t)))

;;;; eglot

(defun riccilint--eglot-normalize (saving timeout)
  "Normalise through eglot, in haste if SAVING, within TIMEOUT seconds."
  (eglot--signal-textDocument/didChange)
  (seq-doseq (action (jsonrpc-request
                      (eglot-current-server) :textDocument/codeAction
                      (riccilint--fix-all-params (eglot--TextDocumentIdentifier) saving)
                      :timeout timeout))
    ;; Behind a multiplexer, other servers answer too.
    (when (equal (plist-get action :kind) (riccilint--action-kind saving))
      (seq-doseq (change (plist-get (plist-get action :edit) :documentChanges))
        (eglot--apply-text-edits (plist-get change :edits)
                                 (plist-get (plist-get change :textDocument) :version))))))

(defun riccilint--eglot-before-save ()
  "Normalise the buffer if wanted, and tell the server of the save.
Older versions of eglot do that without sending the last keystrokes,
and misplace the edits that they get."
  (let ((unasked (riccilint--unasked-save-p)))
    (unless unasked
      (riccilint--normalize-on-save))
    (eglot--signal-textDocument/didChange)
    (if unasked
        (ignore-errors
          (jsonrpc-request (eglot-current-server) :textDocument/willSaveWaitUntil
                           (list :textDocument (eglot--TextDocumentIdentifier)
                                 :reason riccilint--after-delay)
                           :timeout riccilint--save-timeout))
      (eglot--signal-textDocument/willSave))))

(defun riccilint--eglot-follow-buffer ()
  "Keep our save hook while eglot manages a LaTeX buffer."
  (riccilint--replace-save-hook (bound-and-true-p eglot--managed-mode)
                                #'eglot--signal-textDocument/willSave
                                #'riccilint--eglot-before-save))

(defun riccilint--eglot-contact (&rest _)
  "Return the server's command in the form that `eglot-server-programs' takes."
  (append riccilint-command (list :initializationOptions (riccilint--initialization-options))))

;;;###autoload
(defun riccilint-setup-eglot ()
  "Make `riccilint-command' the server that eglot starts for LaTeX."
  (with-eval-after-load 'eglot
    (add-to-list 'eglot-server-programs
                 (cons (append (mapcar (lambda (mode) (list mode :language-id "latex"))
                                       riccilint--latex-modes)
                               riccilint-other-modes)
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

(defun riccilint--lsp-before-save ()
  "Normalise the buffer if wanted, and tell the server of the save."
  (if (riccilint--unasked-save-p)
      (ignore-errors
        (let ((lsp-response-timeout riccilint--save-timeout))
          (lsp-request "textDocument/willSaveWaitUntil"
                       (list :textDocument (lsp--text-document-identifier)
                             :reason riccilint--after-delay))))
    (riccilint--normalize-on-save)
    (lsp--before-save)))

(defun riccilint--lsp-follow-buffer ()
  "Keep our save hook while lsp-mode manages a LaTeX buffer."
  (riccilint--replace-save-hook (bound-and-true-p lsp-managed-mode)
                                #'lsp--before-save
                                #'riccilint--lsp-before-save))

;;;###autoload
(defun riccilint-setup-lsp-mode ()
  "Have lsp-mode start riccilint for LaTeX, beside any other server."
  (with-eval-after-load 'lsp-mode
    (add-to-list 'lsp-language-id-configuration '(LaTeX-mode . "latex"))
    (add-to-list 'lsp-language-id-configuration '(rst-mode . "restructuredtext") t)
    (lsp-register-client
     (make-lsp-client :server-id 'riccilint
                      :add-on? t
                      :major-modes (riccilint--modes)
                      :new-connection (lsp-stdio-connection (lambda () riccilint-command))
                      :initialization-options #'riccilint--initialization-options))
    (add-hook 'lsp-managed-mode-hook #'riccilint--lsp-follow-buffer)))

(provide 'riccilint)

;;; riccilint.el ends here
