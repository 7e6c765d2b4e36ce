;;; soqe.el --- wscan in Eglot  -*- lexical-binding: t -*-

(define-derived-mode soqe-mode prog-mode "SOQE"
  "Major mode for the problems of wscan."
  (setq-local comment-start "% "))

(define-derived-mode tptp-mode soqe-mode "TPTP"
  "Major mode for TPTP problems.")

(add-to-list 'auto-mode-alist '("\\.soqe\\'" . soqe-mode))
(add-to-list 'auto-mode-alist '("\\.\\(p\\|ax\\|tptp\\)\\'" . tptp-mode))

(defvar eglot-server-programs)
(with-eval-after-load 'eglot
  (add-to-list 'eglot-server-programs '((tptp-mode soqe-mode) "wscan" "lsp")))
(add-hook 'soqe-mode-hook #'eglot-ensure)

(provide 'soqe)
