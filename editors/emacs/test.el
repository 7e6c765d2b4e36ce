;;; test.el --- Drives a real Eglot with soqe.el  -*- lexical-binding: t -*-
;; With `wscan' on PATH: emacs -Q --batch -l soqe.el -l test.el -f ert-run-tests-batch-and-exit

(require 'ert)
(require 'ert-x)
(require 'eglot)

(defun soqe-test-expect (text read)
  "Wait until what READ gives holds TEXT, and return that.  Only a failing test waits two minutes."
  (let ((deadline (+ (float-time) 120)) found)
    (while (and (not (string-search text (setq found (or (funcall read) "")))) (< (float-time) deadline))
      (accept-process-output nil 0.1))
    (should (string-search text found))
    found))

(defun soqe-test-hover ()
  (let (shown)
    (eglot-hover-eldoc-function (lambda (text &rest _) (setq shown (or text ""))))
    (with-timeout (10)
      (while (not shown) (accept-process-output nil 0.05)))
    shown))

(defmacro soqe-test-in (name text &rest body)
  "Run BODY in a file NAME with TEXT, once Eglot has connected."
  (declare (indent 2))
  `(ert-with-temp-directory folder
     (write-region ,text nil (expand-file-name ,name folder))
     (let ((eglot-sync-connect t) (eglot-connect-timeout 120))
       (find-file (expand-file-name ,name folder))
       (run-hooks 'post-command-hook))
     (let ((server (eglot-current-server)))
       (unwind-protect (progn ,@body)
         (eglot-shutdown server nil 60)))))

(ert-deftest soqe-hover-is-plain-text-and-an-action-opens-the-derivation ()
  (soqe-test-in "small.soqe" "X(u) <-> A(u).\neliminate X.\nX(c).\n"
    (should-not (string-match-p "[`*\\]" (soqe-test-expect "First-order result" #'soqe-test-hover)))
    (soqe-test-expect "X(u) := A(u)" #'soqe-test-hover)
    (let ((actions (eglot-code-actions (point) (point))))
      (eglot-execute (eglot-current-server)
                     (seq-find (lambda (action) (equal (plist-get action :title) "Show the derivation")) actions)))
    (soqe-test-expect "## Derivation"
                      (lambda () (when-let* ((buffer (get-buffer "1-derivation.md")))
                                   (with-current-buffer buffer (buffer-string)))))))

(ert-deftest soqe-a-tptp-file-is-answered ()
  (soqe-test-in "small.p" "% wscan: eliminate p.\nfof(one, axiom, ![U]: (p(U) <=> q(U))).\n"
    (search-forward "eliminate ")
    (soqe-test-expect "p(u) := q(u)" #'soqe-test-hover)))
