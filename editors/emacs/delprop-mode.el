;;; delprop-mode.el --- Datalog queries, with delprop's language server  -*- lexical-binding: t; -*-

;; Version: 0.2.0
;; Package-Requires: ((emacs "28.1"))
;; Keywords: languages, data
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Highlighting and comments for .dl and .cq files.  `M-x eglot' adds the
;; verdicts, the recursion tree and solving, from `delprop serve'.

;;; Code:

(defvar eglot-server-programs)

(defvar delprop-mode-syntax-table
  (let ((table (make-syntax-table)))
    (modify-syntax-entry ?/ ". 124" table)
    (modify-syntax-entry ?* ". 23b" table)
    (modify-syntax-entry ?# "<" table)
    (modify-syntax-entry ?\n ">" table)
    (modify-syntax-entry ?_ "_" table)
    (dolist (operator '(?% ?+ ?- ?< ?> ?= ?& ?|))
      (modify-syntax-entry operator "." table))
    table))

(defconst delprop-mode--syntax-propertize
  ;; Right after a value, % is modulo.
  (syntax-propertize-rules ("\\(?:^\\|[.,;(]\\)[ \t]*\\(%\\)" (1 "<"))))

(defconst delprop-mode-font-lock-keywords
  '(("^[ \t]*\\(\\.[a-z_]+\\)" 1 font-lock-keyword-face)
    ("\\_<choice-domain\\_>" . font-lock-keyword-face)
    ("\\_<\\(count\\|sum\\|contains\\|match\\)[ \t]*(" 1 font-lock-builtin-face)
    ("\\_<\\([[:alpha:]_][[:alnum:]_]*\\)[ \t]*(" 1 font-lock-function-name-face)
    (":[ \t]*\\(symbol\\|number\\|unsigned\\|float\\)\\_>" 1 font-lock-type-face)
    ("\\_<\\([[:alpha:]_][[:alnum:]_]*\\)[ \t]*:[^-]" 1 font-lock-variable-name-face)
    ("\\_<\\(?:[0-9]+\\(?:\\.[0-9]+\\)?\\|true\\|false\\)\\_>" . font-lock-constant-face)))

;;;###autoload
(define-derived-mode delprop-mode prog-mode "Datalog"
  "Major mode for delprop's query files."
  (setq-local comment-start "// ")
  (setq-local comment-start-skip "\\(?://+\\|/\\*+\\|[#%]+\\)[ \t]*")
  (setq-local syntax-propertize-function delprop-mode--syntax-propertize)
  (setq-local font-lock-defaults '(delprop-mode-font-lock-keywords)))

;;;###autoload
(add-to-list 'auto-mode-alist '("\\.\\(?:dl\\|cq\\)\\'" . delprop-mode))

;;;###autoload
(with-eval-after-load 'eglot
  (add-to-list 'eglot-server-programs
               '((delprop-mode :language-id "datalog") "delprop" "serve")))

(provide 'delprop-mode)

;;; delprop-mode.el ends here
