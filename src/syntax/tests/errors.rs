use expect_test::{Expect, expect};

use super::diagnostics;
use crate::syntax::{Document, KEYWORDS, Language, SpanDiagnostic};

/// Each case is a file of its own.
fn check(language: Language, cases: &[&str], expected: Expect) {
    let report = |case: &&str| format!("> {}\n{}", case.replace('\n', " ⏎ "), diagnostics(language, case));
    expected.assert_eq(&cases.iter().map(report).collect::<String>());
}

#[test]
fn syntax_errors() {
    let cases = [
        "X(a)\n~X(b).",
        "eliminate X\nX(a)",
        "P(a.",
        "P(a\nQ(b).",
        "P(a) |\nproblem next.",
        "P(a)).",
        "P().",
        "P('').",
        "P('a).\nQ.",
        "P. /* open",
        "P(“a”).",
        "a = 1.5.",
        "eliminate X Y.",
        "eliminate X(u).",
        "keep X(a).",
        "distinct a, f(b).",
        "nominal i j.",
        "modal [a*]p.",
        "interpolate forall x: P(x) -> Q.",
        "interpolate (P(a)) -> Q.",
        "witness X(u) = P(u).",
        "[]p -> p.",
        "modal p(a).",
        "include other.",
        "include(\"other\").",
        "forall x. P(x) & & Q(x).",
        "P(f(a) & forall x. Q(x)).",
    ];
    check(
        Language::Soqe,
        &cases,
        expect![[r#"
            > X(a) ⏎ ~X(b).
            Error at «)»: this statement needs a full stop
              fix: X(a).
            > eliminate X ⏎ X(a)
            Error at «X»: this statement needs a full stop
              fix: eliminate X.
            Error at «)»: this statement needs a full stop
              fix: X(a).
            > P(a.
            Error at «.»: expected `,` or `)`, found `.`
              fix: P(a).
            > P(a ⏎ Q(b).
            Error at «a»: expected `,` or `)` after `a`
              fix: P(a)
            > P(a) | ⏎ problem next.
            Error at «|»: expected a formula after `|`
            > P(a)).
            Error at «)»: this `)` closes nothing
            > P().
            Error at «)»: a constant or a proposition is written without brackets
            > P('').
            Error at «''»: a name cannot be empty
            > P('a). ⏎ Q.
            Error at «'»: this quote is not closed on its line
            > P. /* open
            Error at «/*»: this comment is never closed with `*/`
            > P(“a”).
            Error at «“»: unexpected character `“` (U+201C); quotes must be straight, as in `'a name'`
            > a = 1.5.
            Error at «1»: numerals are plain constants; write a decimal in quotes, as in `'1.5'`
            > eliminate X Y.
            Error at «Y»: names in a list need commas between them
              fix: eliminate X, Y.
            > eliminate X(u).
            Error at «X(u)»: only a ground atom is forgotten alone; a whole predicate is named without arguments
              fix: eliminate X.
            > keep X(a).
            Error at «(»: this list has names without arguments; only `eliminate` takes atoms
            > distinct a, f(b).
            Error at «f(b)»: `distinct` lists constants
            > nominal i j.
            Error at «j»: names in a list need commas between them
              fix: nominal i, j.
            > modal [a*]p.
            Error at «*»: unexpected character `*` (U+002A)
            > interpolate forall x: P(x) -> Q.
            Error at «forall x: P(x) -> Q»: `interpolate` takes an implication `A -> B`; put brackets where this quantifier should end
            > interpolate (P(a)) -> Q.
            Warning at «interpolate»: `interpolate` before a term in brackets is a predicate, not the keyword
              fix: interpolate P(a) -> Q.
            > witness X(u) = P(u).
            Error at «=»: a definition is written with `:=`
              fix: witness X(u) := P(u).
            > []p -> p.
            Error at «[»: boxes and diamonds need a `modal` statement; brackets around a formula are round
            > modal p(a).
            Error at «(»: the letters of a modal formula take no arguments
            > include other.
            Error at «other»: expected a path in double quotes, found `other`
            > include("other").
            Error at «"other"»: an include is written without brackets, as in `include "path".`
            > forall x. P(x) & & Q(x).
            Error at «&»: expected a formula, found `&`
            > P(f(a) & forall x. Q(x)).
            Error at «&»: expected `,` or `)`, found `&`
        "#]],
    );
}

#[test]
fn names_hold_no_control_characters() {
    let found = Document::new(Language::Soqe, "P('\u{1B}[2J').").diagnostics().next().unwrap();
    assert_eq!(found.message, "a name cannot hold the control character U+001B");
}

#[test]
fn scope_errors() {
    let cases = ["forall f: P(f(a)).", "forall x: x(x).", "exists X: X(a) & X.", "let D(u, u) := P(u)."];
    check(
        Language::Soqe,
        &cases,
        expect![[r#"
        > forall f: P(f(a)).
        Error at «f»: `f` is bound, and used as a function; only variables and predicates can be bound
        > forall x: x(x).
        Error at «x»: `x` is bound, and used both as a variable and as a predicate
        > exists X: X(a) & X.
        Error at «X»: `X` has arity 0 here, but arity 1 where it is first used
        > let D(u, u) := P(u).
        Error at «u»: `u` is already a parameter; parameters must differ
    "#]],
    );
}

#[test]
fn habits_from_other_tools() {
    let cases = [
        "P(X) | Q(X, u).",
        "parent(Child, _, _).",
        "Person(Alice) & likes('Bob').",
        "∀u P(u) → Q(u).",
        "P(a) & exists a: Q(a).",
        "# one\nP. // two",
        "P && Q \\/ !R.",
        "a == b.",
        "p :- q.",
        "p(u) :- q(u).",
        "P and Q.",
        "not P(a).",
        "not(p).",
        "all x P(x).",
        "∃u v. R(u, v).",
        "∃uv. R(u, v).",
        "has-part(a, b).",
        "P ^ Q.",
        "let D(u) := R(u, v).",
        "exists X: X(u) & ~X(f(u)).",
        "l: ∃X (X(u) ∧ ¬X(a)).",
        "~forall X: X(u) -> X(a).",
        "(P(u) -> exists X: X(u)) & (exists X: X(v)) & P(v) & forall X: X(w).",
        "modal []R -> R.",
        "forget X.",
        "lest D := P.",
        "asume (A | B).",
        "P -> Forall x: Q(x).",
        "circumscribe P Vary Z.",
        "eliminate(p).",
        "cnf(a, axiom, p(X) | q).\nfof(b, axiom, ![X]: p(X)).",
    ];
    check(
        Language::Soqe,
        &cases,
        expect![[r#"
            > P(X) | Q(X, u).
            Warning at «X»: `X` is a constant here; variables are `u` to `z`, or bound by a quantifier
              fix: P(v) | Q(v, u).
              fix: P('X') | Q('X', u).
            > parent(Child, _, _).
            Warning at «Child»: `Child` is a constant here; variables are `u` to `z`, or bound by a quantifier
              fix: parent(u, _, _).
              fix: parent('Child', _, _).
            Warning at «_»: `_` is a constant here; variables are `u` to `z`, or bound by a quantifier
              fix: parent(Child, v, _).
              fix: parent(Child, '_', _).
            Warning at «_»: `_` is a constant here; variables are `u` to `z`, or bound by a quantifier
              fix: parent(Child, _, w).
              fix: parent(Child, _, '_').
            > Person(Alice) & likes('Bob').
            > ∀u P(u) → Q(u).
            Warning at «u»: `u` is free here, but bound elsewhere in this statement
              fix: ∀u: P(u) → Q(u).
              fix: ∀v P(v) → Q(u).
            > P(a) & exists a: Q(a).
            Warning at «a»: `a` is free here, but bound elsewhere in this statement
              fix: P(a) & exists u: Q(u).
            > # one ⏎ P. // two
            Warning at «#»: this is read as a comment, but comments start with `%`
              fix: % one
            Warning at «//»: this is read as a comment, but comments start with `%`
              fix: P. % two
            > P && Q \/ !R.
            Warning at «&&»: `&&` is read as `&`, which is how it is written here
              fix: P & Q \/ !R.
            Warning at «\/»: `\/` is read as `|`, which is how it is written here
              fix: P && Q | !R.
            Warning at «!»: `!` is read as `~`, which is how it is written here
              fix: P && Q \/ ~R.
            > a == b.
            Warning at «==»: `==` is read as `=`, which is how it is written here
              fix: a = b.
            > p :- q.
            Error at «:-»: `:-` is Prolog; write `body -> head`, or `label: ~formula` with a space
            > p(u) :- q(u).
            Error at «:-»: `:-` is Prolog; write `body -> head`, or `label: ~formula` with a space
            > P and Q.
            Error at «and»: `and` is written `&`
              fix: P & Q.
            > not P(a).
            Error at «not»: `not` is written `~`
              fix: ~ P(a).
            > not(p).
            Warning at «not»: `not` is a predicate here; negation is written `~`
              fix: ~(p).
            > all x P(x).
            Error at «all»: `all` is written `forall`
              fix: forall x P(x).
            > ∃u v. R(u, v).
            Error at «v»: bound names need commas between them
              fix: ∃u, v. R(u, v).
            > ∃uv. R(u, v).
            Warning at «uv»: `uv` is one variable, and is never used
              fix: ∃u, v. R(u, v).
            > has-part(a, b).
            Error at «-»: `-` is negation; a name with a hyphen needs quotes, as in `'has-part'`
            > P ^ Q.
            Error at «^»: unexpected character `^` (U+005E)
              fix: P & Q.
            > let D(u) := R(u, v).
            Warning at «v»: `v` is not a parameter, so it is universally quantified in the body
              fix: let D(u) := forall v: R(u, v).
              fix: let D(u) := exists v: R(u, v).
            > exists X: X(u) & ~X(f(u)).
            Warning at «u»: `u` is quantified outside `X`, so `X` may depend on it
              fix: exists X: forall u: X(u) & ~X(f(u)).
              fix: forall u: exists X: X(u) & ~X(f(u)).
            > l: ∃X (X(u) ∧ ¬X(a)).
            Warning at «u»: `u` is quantified outside `X`, so `X` may depend on it
              fix: l: ∃X forall u (X(u) ∧ ¬X(a)).
              fix: l: forall u: ∃X (X(u) ∧ ¬X(a)).
            > ~forall X: X(u) -> X(a).
            Warning at «u»: `u` is quantified outside `X`, so `X` may depend on it
              fix: forall u: ~forall X: X(u) -> X(a).
            > (P(u) -> exists X: X(u)) & (exists X: X(v)) & P(v) & forall X: X(w).
            > modal []R -> R.
            Error at «R»: `R` is the relation of a box or diamond here, so it cannot be a letter
            > forget X.
            Error at «forget»: `forget` is no keyword; did you mean `eliminate`?
              fix: eliminate X.
            > lest D := P.
            Error at «lest»: `lest` is no keyword; did you mean `let`?
              fix: let D := P.
              fix: least D := P.
            > asume (A | B).
            Error at «asume»: `asume` is no keyword; did you mean `assume`?
              fix: assume (A | B).
            > P -> Forall x: Q(x).
            Error at «Forall»: `Forall` is no keyword; did you mean `forall`?
              fix: P -> forall x: Q(x).
            > circumscribe P Vary Z.
            Error at «Vary»: `Vary` is no keyword; did you mean `vary`?
              fix: circumscribe P vary Z.
            > eliminate(p).
            Warning at «eliminate»: `eliminate` directly before `(` is a predicate, not the keyword
              fix: eliminate p.
              fix: 'eliminate'(p).
            > cnf(a, axiom, p(X) | q). ⏎ fof(b, axiom, ![X]: p(X)).
            Error at «cnf»: this is TPTP, which is read from `.p`, `.ax` and `.tptp` files, or with `--input tptp`
        "#]],
    );
}

#[test]
fn tptp_errors() {
    let cases = [
        "fof(a, axiom, $less(a, b)).",
        "fof(a, axiom, p(1/0)).\nfof(b, axiom, p(2nd)).",
        "fof(a, axiom, ![X: $i]: p(X)).",
        "fof(a, axiom, p @ a).",
        "thf(a, axiom, P @ a).",
        "tff(a, axiom, p & & q).",
        "fof(a, axiom, p & q | r).",
        "fof(a, conjecure, p).",
        "fof(a, axiom, p(X)).",
        "fof(a, axiom, p -> q).",
        "fof(a, axiom, ![X]: X).",
        "fof(a, axiom, (p)\nfof(b, axiom, q).",
        "fof(a, axiom, p &\nfof(b, axiom, q).",
        "% wscan: eliminate p\nfof(b, axiom, p).",
        "eliminate p.",
        "Eliminat p.",
        "% wscan: Eliminate p.",
        "% wscan eliminate p.\n%WSCAN: keep q.\n% wscan solve it\nfof(b, axiom, p).",
        "% wscan: fof(b, axiom, p).",
    ];
    check(
        Language::Tptp,
        &cases,
        expect![[r#"
            > fof(a, axiom, $less(a, b)).
            Error at «$less»: `$less` is not supported; wscan reads first-order TPTP and quantifiers over predicates, without sorts or arithmetic
            > fof(a, axiom, p(1/0)). ⏎ fof(b, axiom, p(2nd)).
            Error at «1/0»: `1/0` is no numeral that can be read; as a name it needs single quotes
            Error at «2nd»: `2nd` is no numeral that can be read; as a name it needs single quotes
            > fof(a, axiom, ![X: $i]: p(X)).
            Error at «:»: a typed variable needs `tff`
              fix: tff(a, axiom, ![X: $i]: p(X)).
            > fof(a, axiom, p @ a).
            Error at «@»: unexpected character `@` (U+0040); application with `@` needs `thf`
            > thf(a, axiom, P @ a).
            Error at «P»: `P` is a variable, but no quantifier binds it as a predicate
            > tff(a, axiom, p & & q).
            Error at «&»: expected a formula, found `&`
            > fof(a, axiom, p & q | r).
            Error at «|»: TPTP gives its connectives no precedence; use brackets to say what `|` joins
            > fof(a, conjecure, p).
            Error at «conjecure»: expected a role such as `axiom` or `conjecture`, found `conjecure`
            > fof(a, axiom, p(X)).
            Warning at «X»: `X` is not bound, as TPTP requires; it is read as universal
            > fof(a, axiom, p -> q).
            Warning at «->»: `->` is read as `=>`, which is how it is written here
              fix: fof(a, axiom, p => q).
            > fof(a, axiom, ![X]: X).
            Error at «)»: expected `=` or `!=` after this term, found `)`
            > fof(a, axiom, (p) ⏎ fof(b, axiom, q).
            Error at «)»: expected `)` after `)`
              fix: fof(a, axiom, (p))
            > fof(a, axiom, p & ⏎ fof(b, axiom, q).
            Error at «&»: expected a formula after `&`
            > % wscan: eliminate p ⏎ fof(b, axiom, p).
            Error at «p»: this statement needs a full stop
              fix: % wscan: eliminate p.
            > eliminate p.
            Error at «eliminate»: in a TPTP file, this statement goes into a `% wscan:` comment
              fix: % wscan: eliminate p.
            > Eliminat p.
            Error at «Eliminat»: `Eliminat` is no keyword; did you mean `% wscan: eliminate`?
              fix: % wscan: eliminate p.
            > % wscan: Eliminate p.
            Error at «Eliminate»: `Eliminate` is no keyword; did you mean `eliminate`?
              fix: % wscan: eliminate p.
            > % wscan eliminate p. ⏎ %WSCAN: keep q. ⏎ % wscan solve it ⏎ fof(b, axiom, p).
            Warning at «% wscan »: this is a plain comment; a statement is read only after `% wscan:`
              fix: % wscan: eliminate p.
            Warning at «%WSCAN: »: this is a plain comment; a statement is read only after `% wscan:`
              fix: % wscan: keep q.
            > % wscan: fof(b, axiom, p).
            Error at «fof»: this is TPTP, which stands outside `% wscan:` comments
        "#]],
    );
}

#[test]
fn every_keyword_is_mended_after_a_slip() {
    for (keyword, _) in KEYWORDS {
        let capitalised = keyword[..1].to_uppercase() + &keyword[1..];
        let swapped = format!("{}{}{}", &keyword[1..2], &keyword[..1], &keyword[2..]);
        for slip in [&capitalised, &keyword.to_uppercase(), &keyword[..keyword.len() - 1], &swapped] {
            for operand in ["X", "~X", "[]p", "\"path\"", "(A | B)"] {
                let found =
                    Document::new(Language::Soqe, &format!("P. {slip} {operand}.")).diagnostics().next().unwrap();
                assert!(found.fixes.iter().any(|fix| fix.edits[0].text == keyword), "{slip} {operand}: {found:?}");
            }
        }
    }
}

#[test]
fn sorts_arithmetic_and_the_rest_of_thf_get_one_message() {
    let cases = [
        "tff(a, type, color: $tType).",
        "tff(a, type, red: color).",
        "tff(a, axiom, ![X: $int]: p(X)).",
        "tff(a, axiom, p(1)).",
        "tff(a, axiom, p($sum(a, b))).",
        "tff(a, type, p: $o > $o).",
        "tff(a, type, nil: !>[A: $tType]: list(A)).",
        "tff(a, axiom, $ite(p, q, r)).",
        "tff(a, axiom, {$box} @ (p)).",
        "tff(a, logic, $modal == [$quantification == $constant]).",
        "thf(a, type, p: ($i > $o) > $o).",
        "thf(a, axiom, ?[F: $i > $i]: ((F @ a) = b)).",
        "thf(a, axiom, p = (^[X: $i]: (q @ X))).",
        "thf(a, axiom, (p & q) = r).",
        "thf(a, axiom, p @ (q & r)).",
        "thf(a, axiom, p @ (~ q)).",
        "thf(a, axiom, (&) @ p @ q).",
        "thf(a, axiom, !! @ p).",
        "thf(a, axiom, p @ (@+[X: $i]: (q @ X))).",
        "thf(a, axiom, ![P: $i > $o, Q: $i > $o]: (P = Q)).",
        "thf(a, axiom, ![X: $i]: (X @ a)).",
        "tcf(a, axiom, p).",
    ];
    for case in cases {
        let found: Vec<_> = Document::new(Language::Tptp, &format!("{case}\n{case}")).diagnostics().collect();
        assert_eq!(
            found.iter().map(|it| it.code).collect::<Vec<_>>(),
            [SpanDiagnostic::UNSUPPORTED],
            "{case}: {found:?}"
        );
    }
}

#[test]
fn statements_after_an_error_are_read() {
    for broken in ["P(a", "P(a) Q(b).", "P(a) &\nkeep A.", "P('a).", ") ) .", "forall : P.", "eliminate", "😀"] {
        let document = Document::new(Language::Soqe, &format!("{broken}\nexpect Last."));
        let last = document.statements().next_back().unwrap();
        assert_eq!((last.root().text(), last.has_errors()), ("expect Last.", false), "{broken}");
        assert_eq!(document.diagnostics().count(), 1, "{broken}");
    }
}
