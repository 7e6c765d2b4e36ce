//! `eliminate P(a)` forgets one ground atom (Lin and Reiter).
//!
//! A new proposition, named `P(a)`, is eliminated. In the formulas `P(t)` becomes that proposition where `t = a`,
//! and stays `P(t)` elsewhere. Of several atoms that turn out to be the same, any one can make it true.

use rustc_hash::{FxHashMap, FxHashSet};

use super::content::{CheckedProblem, ForgottenAtom};
use super::item::ProblemItem;
use super::place::FileSpan;
use super::report::Findings;
use super::signature::SymbolUse;
use super::suggest::{similar, suggest};
use super::translate::FormulaBuilder;
use crate::logic::{self, Formula, Store, Symbol, SymbolKind, Term};
use crate::syntax::{Document, Kind, Language, SpanDiagnostic, SyntaxNode, code, spell};

/// An atom of the command line, as the statement that would name it.
pub(super) fn parse(text: &str, start: FileSpan, report: &mut Findings) -> Option<Document> {
    let document = Document::new(Language::Soqe, &format!("eliminate {text}."));
    let nodes = document.statements().flat_map(|placed| placed.root().children().map(SyntaxNode::kind));
    let is_atom = nodes.eq([Kind::Atom]) && !document.statements().any(|placed| placed.has_errors());
    if !is_atom {
        report.error("syntax", start, format!("{}, named on the command line, is no ground atom", code(text)));
    }
    is_atom.then_some(document)
}

/// Checks the atoms, and adds their propositions to what is eliminated. An atom of the command line has no item.
pub(super) fn enter(
    atoms: &[(Option<&ProblemItem>, SyntaxNode<'_>)],
    start: FileSpan,
    content: &mut CheckedProblem,
    report: &mut Findings,
) {
    let mut seen = FxHashSet::default();
    for &(item, atom) in atoms {
        let (signature, name) = (&mut content.signature, atom.name());
        let place = |node| item.map(|item| item.name_place(node));
        let head = place(atom).unwrap_or(start);
        let error =
            |error_code, fault: &str| SpanDiagnostic::error(error_code, head.span, format!("{} {fault}", code(&name)));
        let Some(entry) = signature.find(&name).map(|symbol| &signature.entries[symbol]) else {
            let similar = similar(&name, signature, |_| true).filter(|_| item.is_some());
            return report
                .add(head.file, suggest(error("unknown-predicate", "does not occur free in the problem"), similar));
        };
        if entry.definition.is_some() {
            return report.add(head.file, error("scope", "is defined, so its atoms cannot be eliminated"));
        }
        if entry.is_eliminated {
            return report.add(head.file, error("scope", "is eliminated as a whole, and this atom with it"));
        }
        let enter = |node: SyntaxNode<'_>| {
            let kind = if node == atom { SymbolKind::Predicate } else { SymbolKind::Function };
            let (arity, place) = (node.children().count(), item.map(|item| item.name_place(node)));
            signature.enter(SymbolUse { name: &node.name(), arity, kind, place, position: usize::MAX }, report)
        };
        let symbols: Vec<usize> = atom.descendants().map(enter).collect();
        if !seen.insert(symbols.clone()) {
            continue;
        }
        signature.entries[symbols[0]].is_varied = true;
        let mut name = written(atom);
        while signature.find(&name).is_some() {
            name.push('\'');
        }
        let this =
            SymbolUse { name: &name, arity: 0, kind: SymbolKind::Predicate, place: place(atom), position: usize::MAX };
        let proposition = signature.enter(this, report);
        signature.entries[proposition].is_eliminated = true;
        content.eliminate.push(proposition);
        content.atoms.push(ForgottenAtom { symbols, proposition });
    }
}

/// The atom in the standard layout. Different atoms give different texts.
fn written(atom: SyntaxNode<'_>) -> String {
    let mut text = String::new();
    for node in atom.descendants() {
        text += &spell(&node.name(), node.arity() == Some(0));
        if node.arity() != Some(0) {
            text.push('(');
            continue;
        }
        let ends_here = |outer: &SyntaxNode<'_>| outer.index() + outer.descendants().len() == node.index() + 1;
        let closed = node.ancestors().skip(1).take_while(|outer| outer.kind() != Kind::Statement).take_while(ends_here);
        text.extend(closed.map(|_| ')'));
        text += if ends_here(&atom) { "" } else { ", " };
    }
    text
}

impl FormulaBuilder<'_> {
    /// Puts the propositions of the forgotten atoms into the formulas, and gives the equivalence of each with its atom.
    /// `distinct` has the groups of unequal constants.
    pub(super) fn forget(
        &mut self,
        atoms: &[ForgottenAtom],
        distinct: &[Vec<Symbol>],
        formulas: &mut [Formula],
    ) -> Vec<Formula> {
        if atoms.is_empty() {
            return Vec::new();
        }
        let (mut cases, mut meanings) = (AtomCases::default(), Vec::new());
        for ForgottenAtom { symbols, proposition } in atoms {
            let (atom, proposition) =
                (self.ground(&mut symbols.iter()), self.store.atom(self.symbols[*proposition], &[]));
            cases.atoms.entry(self.symbols[symbols[0]]).or_default().push((atom, proposition));
            let atom = self.store.formula(logic::Node::Atom(atom));
            meanings.push(self.store.iff(proposition, atom));
        }
        for (number, group) in distinct.iter().enumerate() {
            group.iter().for_each(|&constant| cases.groups.entry(constant).or_default().push(number));
        }
        for formula in formulas.iter_mut().take_while(|_| !(self.is_stopped)()) {
            *formula = cases.formula(&mut self.store, *formula);
        }
        meanings
    }

    fn ground(&mut self, preorder: &mut std::slice::Iter<'_, usize>) -> Term {
        let head = self.symbols[*preorder.next().expect("the check matched the arities")];
        let arguments: Vec<Term> = (0..self.store.arity(head)).map(|_| self.ground(preorder)).collect();
        self.store.apply(head, &arguments)
    }
}

#[derive(Default)]
struct AtomCases {
    /// The forgotten atoms of each predicate, with their propositions.
    atoms: FxHashMap<Symbol, Vec<(Term, Formula)>>,
    /// The groups of unequal constants that each is in.
    groups: FxHashMap<Symbol, Vec<usize>>,
}

impl AtomCases {
    /// A formula that has no atom which may be a forgotten one stays as it is.
    fn formula(&self, store: &mut Store, formula: Formula) -> Formula {
        if let logic::Node::Atom(atom) = store.node(formula) {
            return self.atom(store, atom, formula);
        }
        let mapped = store.map_children(formula, |store, child| self.formula(store, child));
        if mapped == formula { formula } else { store.rebuild(mapped, |_, child| child) }
    }

    /// `P(t)` becomes `t = a ∧ P(a) ∨ t ≠ a ∧ P(t)`, where `P(a)` is the proposition.
    fn atom(&self, store: &mut Store, atom: Term, formula: Formula) -> Formula {
        let (mut cases, mut elsewhere) = (Vec::new(), Vec::new());
        for &(forgotten, proposition) in self.atoms.get(&store.head(atom)).into_iter().flatten() {
            let pairs: Vec<(Term, Term)> = store.args(atom).iter().copied().zip(store.args_owned(forgotten)).collect();
            if !pairs.iter().any(|&(own, other)| self.differ(store, own, other)) {
                let equations: Vec<Formula> = pairs.into_iter().map(|(own, other)| store.equals(own, other)).collect();
                let is_same = store.and(&equations);
                cases.push(store.and(&[is_same, proposition]));
                elsewhere.push(store.not(is_same));
            }
        }
        elsewhere.push(formula);
        cases.push(store.and(&elsewhere));
        store.or(&cases)
    }

    fn differ(&self, store: &Store, a: Term, b: Term) -> bool {
        let groups = |term: Term| if term.is_var() { None } else { self.groups.get(&store.head(term)) };
        a != b && groups(a).zip(groups(b)).is_some_and(|(first, second)| first.iter().any(|it| second.contains(it)))
    }
}
