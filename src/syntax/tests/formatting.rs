use expect_test::{Expect, expect};

use crate::syntax::{Document, Language, format};

fn formatted(language: Language, text: &str) -> String {
    let once = format(&Document::new(language, text));
    assert_eq!(format(&Document::new(language, &once)), once);
    once
}

fn check(language: Language, text: &str, expected: Expect) {
    expected.assert_eq(&formatted(language, text));
}

#[test]
fn spacing() {
    check(
        Language::Soqe,
        "eliminate X , Y / 2 .step :B (u,v)|~ X( u )->u!=f (a).assume (P).∀ u(X(u)∧¬ ∃v . P).\
         modal [ a ] p-><> [](p). least A(u):=B;B:=true. witness X:=λu v.u≃v. set time-limit=0.5. set(x).",
        expect![[r#"
            eliminate X, Y/2.
            step: B(u, v) | ~X(u) -> u != f(a).
            assume (P).
            ∀u (X(u) ∧ ¬∃v. P).
            modal [a]p -> <>[](p).
            least A(u) := B; B := true.
            witness X := λu v. u ≃ v.
            set time-limit = 0.5.
            set(x).
        "#]],
    );
}

#[test]
fn modalities_priorities_and_questions() {
    check(
        Language::Soqe,
        "nominal i,j.modal [ a ^ ]< ^ >i->[ * ]< != >j.circumscribe ~ P>~Q,R>S vary Z.eliminate P (a,b),Q.\
         sufficient  (A|B)over P,Q.interpolate  ~A->B.interpolate (a).",
        expect![[r#"
            nominal i, j.
            modal [a^]<^>i -> [*]<!=>j.
            circumscribe ~P > ~Q, R > S vary Z.
            eliminate P(a, b), Q.
            sufficient (A | B) over P, Q.
            interpolate ~A -> B.
            interpolate(a).
        "#]],
    );
}

#[test]
fn types_applications_and_numerals() {
    check(
        Language::Tptp,
        "thf(t,type,p: $i > $o). thf(a,axiom,?[X : $i > $o]:(X@a)&(f@a)!=b). fof(n,axiom,p(-1.5E-3,1/2)|-2= +3).",
        expect![[r#"
            thf(t,type,p: $i > $o).
            thf(a,axiom,? [X: $i > $o] : (X @ a) & (f @ a) != b).
            fof(n,axiom,p(-1.5E-3,1/2) | -2 = +3).
        "#]],
    );
}

#[test]
fn comments_and_line_breaks_stay() {
    check(
        Language::Soqe,
        "\n\n  % top  \n\n\n\n  P.   % aligned\nQ/* in */&\nR % why\n\n      & S.% last\n\n\n",
        expect![[r#"
            % top

            P.   % aligned
            Q /* in */ &
                R % why
                  & S. % last
        "#]],
    );
}

#[test]
fn line_ends_are_the_file_s_own() {
    assert_eq!(formatted(Language::Soqe, "P.\r\nQ. R."), "P.\r\nQ.\r\nR.\r\n");
    assert_eq!(formatted(Language::Soqe, "% a\rQ. R."), "% a\rQ.\rR.\r");
    assert_eq!(formatted(Language::Soqe, " \n"), "");
}

#[test]
fn broken_statements_stay() {
    assert_eq!(formatted(Language::Soqe, "P( a ).\nQ( a  b ).\nR( a ).\nS( a "), "P(a).\nQ( a  b ).\nR(a).\nS( a ");
}

#[test]
fn tptp() {
    check(
        Language::Tptp,
        "%  wscan:eliminate p,q.keep r.\nfof(a,axiom,![X,Y]:(p(X)=>~q(Y))  ).\n\
         fof(b , axiom,\n  ( p(a)|a!=b ),file('x',a:b)).cnf(c,axiom,~p(X)).",
        expect![[r#"
            %  wscan: eliminate p, q. keep r.
            fof(a,axiom,! [X,Y] : (p(X) => ~ q(Y)) ).
            fof(b, axiom,
              ( p(a) | a != b ),file('x',a:b)).
            cnf(c,axiom,~ p(X)).
        "#]],
    );
}
