//! From monadic formulas to a diagram over their closed atoms and the sizes of the kinds.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::diagram::{Space, Variable};
use crate::circuit::Bdd;
use crate::logic::{Formula, Junction, Node, Sign, Stop, Store, Symbol, Term, Var, signed_parts};

/// More features and predicates than this make more kinds than a budget pays for.
const MOST_BITS: usize = 20;

type Numbered<T> = IndexSet<T, FxBuildHasher>;

/// What monadic formulas speak of.
#[derive(Default)]
pub struct Vocabulary {
    /// The predicates that have an argument. Each is a bit of a kind.
    pub unary: Vec<Symbol>,
    /// Formulas about parameter 0 that are free of the predicates. Each is a bit of a cell.
    pub features: Numbered<Formula>,
    /// The ground terms that matter as elements.
    pub names: Numbered<Term>,
    pub rank: usize,
    pub leaves: Numbered<Formula>,
    pub unknowns: Numbered<Formula>,
    /// The subformulas that are taken as a whole, each with its one free variable and its feature, if it is open.
    opaque: FxHashMap<Formula, Option<(Var, usize)>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Element {
    Named(Term),
    /// Different numbers stand for different elements.
    Other {
        number: usize,
        cell: usize,
        kind: usize,
    },
}

type Scope = SmallVec<[(Var, Element); 4]>;

impl Vocabulary {
    /// `None` if the formula is not monadic.
    pub fn of(store: &mut Store, formula: Formula, predicates: &[Symbol]) -> Option<Self> {
        let unary = predicates.iter().copied().filter(|&predicate| store.arity(predicate) == 1).collect();
        let mut vocabulary = Self { unary, rank: 1, ..Self::default() };
        let fits = predicates.iter().all(|&p| store.arity(p) <= 1) && vocabulary.read(store, formula, predicates);
        (fits && vocabulary.features.len() + vocabulary.unary.len() <= MOST_BITS).then_some(vocabulary)
    }

    fn read(&mut self, store: &mut Store, formula: Formula, predicates: &[Symbol]) -> bool {
        let is_element = |store: &Store, term: Term| term.is_var() || store.is_ground(term);
        let is_whole = match store.node(formula) {
            Node::Atom(atom)
                if predicates.contains(&store.head(atom)) || store.sides(atom).is_some() && !store.is_ground(atom) =>
            {
                let is_plain = store.args(atom).iter().all(|&term| is_element(store, term));
                self.names.extend(store.args(atom).iter().filter(|&&term| is_plain && !term.is_var()));
                if is_plain || store.sides(atom).is_none() {
                    return is_plain;
                }
                true
            }
            Node::Atom(_) => true,
            Node::Forall(..) | Node::Exists(..) if !store.mentions_any(predicates, formula) => {
                let mut is_monadic = !store.free_variables(formula).is_empty();
                store.each_atom(formula, &mut |atom| {
                    let arguments = store.args(atom);
                    is_monadic &= arguments.iter().all(|&t| is_element(store, t))
                        && (arguments.len() < 2 || store.sides(atom).is_some());
                });
                !is_monadic && store.free_variables(formula).len() <= 1
            }
            Node::ForallPredicate(..) | Node::ExistsPredicate(..) => return false,
            _ => false,
        };
        if !is_whole {
            self.rank = self.rank.max(store.free_variables(formula).len());
            return store.node(formula).children().iter().all(|&child| self.read(store, child, predicates));
        }
        let feature = match *store.free_variables(formula) {
            [] => None,
            [var] => {
                Some((var, self.features.insert_full(store.substitute(formula, &[(var, Var::parameter(0).term())])).0))
            }
            _ => return false,
        };
        self.opaque.insert(formula, feature);
        true
    }

    pub fn leaf(&mut self, space: &mut Space<'_>, formula: Formula) -> Result<Bdd, Stop> {
        match formula {
            Formula::TRUE => Ok(Bdd::TRUE),
            Formula::FALSE => Ok(Bdd::FALSE),
            _ => space.test(Variable::Leaf(self.leaves.insert_full(formula).0)),
        }
    }

    pub fn unknown(&mut self, space: &mut Space<'_>, atom: Formula) -> Result<Bdd, Stop> {
        space.test(Variable::Unknown(self.unknowns.insert_full(atom).0))
    }

    /// That names of one element agree on the predicates, and that they agree on the features.
    pub fn congruence(&mut self, store: &mut Store, space: &mut Space<'_>) -> Result<[Bdd; 2], Stop> {
        let mut laws = [Bdd::TRUE; 2];
        for second in 0..self.names.len() {
            for pair in (0..second).map(|first| [self.names[first], self.names[second]]).collect::<Vec<_>>() {
                let equation = store.equals(pair[0], pair[1]);
                let is_same = self.leaf(space, equation)?;
                for bit in 0..self.unary.len() + self.features.len() {
                    let mut values = [Bdd::TRUE; 2];
                    for (value, term) in values.iter_mut().zip(pair) {
                        *value = match self.unary.get(bit) {
                            Some(&predicate) => self.unknown(space, store.atom(predicate, &[term]))?,
                            None => {
                                self.leaf(space, store.at_arguments(self.features[bit - self.unary.len()], &[term]))?
                            }
                        };
                    }
                    let (agree, law) =
                        (space.iff(values[0], values[1])?, &mut laws[usize::from(bit >= self.unary.len())]);
                    let implied = space.junction(Junction::Or, !is_same, agree)?;
                    *law = space.junction(Junction::And, *law, implied)?;
                }
            }
        }
        Ok(laws)
    }
}

pub fn translate(
    store: &mut Store,
    vocabulary: &mut Vocabulary,
    space: &mut Space<'_>,
    formula: Formula,
) -> Result<Bdd, Stop> {
    Translator { store, vocabulary, space, known: FxHashMap::default() }.value(formula, &Scope::new())
}

struct Translator<'a, 's> {
    store: &'a mut Store,
    vocabulary: &'a mut Vocabulary,
    space: &'a mut Space<'s>,
    known: FxHashMap<(Formula, Scope), Bdd>,
}

impl Translator<'_, '_> {
    fn value(&mut self, formula: Formula, scope: &Scope) -> Result<Bdd, Stop> {
        self.space.budget.spend(1)?;
        let element = |term: Term| {
            scope.iter().find(|entry| entry.0.term() == term).map_or(Element::Named(term), |entry| entry.1)
        };
        let bit = |bits: usize, position: usize| Bdd::FALSE.negated_if(bits >> position & 1 == 1);
        if let Some(&opaque) = self.vocabulary.opaque.get(&formula) {
            let closed = match opaque.map(|(var, feature)| (element(var.term()), feature)) {
                None => formula,
                Some((Element::Named(term), feature)) => {
                    self.store.at_arguments(self.vocabulary.features[feature], &[term])
                }
                Some((Element::Other { cell, .. }, feature)) => return Ok(bit(cell, feature)),
            };
            return self.vocabulary.leaf(self.space, closed);
        }
        Ok(match self.store.node(formula) {
            Node::Atom(atom) => {
                match self.store.args(atom).iter().map(|&term| element(term)).collect::<SmallVec<[_; 2]>>()[..] {
                    [] => self.vocabulary.unknown(self.space, formula)?,
                    [Element::Named(term)] => {
                        self.vocabulary.unknown(self.space, self.store.atom(self.store.head(atom), &[term]))?
                    }
                    [Element::Other { kind, .. }] => bit(
                        kind,
                        self.vocabulary.unary.iter().position(|&p| p == self.store.head(atom)).unwrap_or_default(),
                    ),
                    [Element::Named(left), Element::Named(right)] => {
                        self.vocabulary.leaf(self.space, self.store.equals(left, right))?
                    }
                    ref sides => Bdd::FALSE.negated_if(sides[0] == sides[1]),
                }
            }
            Node::Not(body) => !self.value(body, scope)?,
            Node::Iff(a, b) => {
                let (a, b) = (self.value(a, scope)?, self.value(b, scope)?);
                self.space.iff(a, b)?
            }
            Node::Forall(var, body) => !self.some(formula, var, body, Sign::Negative, scope)?,
            Node::Exists(var, body) => self.some(formula, var, body, Sign::Positive, scope)?,
            node => {
                let (junction, parts) = signed_parts(node, Sign::Positive).expect("the formula is first-order");
                let mut value = Bdd::FALSE.negated_if(junction.unit());
                for (part, sign) in parts {
                    if value != Bdd::TRUE.negated_if(junction.unit()) {
                        let own = self.value(part, scope)?.negated_if(!sign.is_positive());
                        value = self.space.junction(junction, value, own)?;
                    }
                }
                value
            }
        })
    }

    /// That the body of the quantified formula holds with this sign for some element.
    fn some(&mut self, formula: Formula, var: Var, body: Formula, sign: Sign, outer: &Scope) -> Result<Bdd, Stop> {
        // Only the elements that the formula speaks of are taken, so only those are numbered.
        let (mut others, mut scope) = (SmallVec::<[Element; 4]>::new(), Scope::new());
        for &(var, element) in outer.iter().filter(|entry| self.store.is_free(entry.0, formula)) {
            let Element::Other { cell, kind, .. } = element else {
                scope.push((var, element));
                continue;
            };
            others.extend((!others.contains(&element)).then_some(element));
            let number = others.iter().position(|&other| other == element).unwrap_or_default();
            scope.push((var, Element::Other { number, cell, kind }));
        }
        if let Some(&known) = self.known.get(&(formula, scope.clone())) {
            return Ok(known);
        }
        let mut at = |this: &mut Self, element: Element| {
            scope.push((var, element));
            let value = this.value(body, &scope).map(|value| value.negated_if(!sign.is_positive()));
            scope.pop();
            value
        };
        let mut value = Bdd::FALSE;
        let kinds = self.space.kinds;
        for (cell, kind) in (0..self.space.cells * kinds).rev().map(|sort| (sort / kinds, sort % kinds)) {
            let is_alike =
                |other: &&Element| matches!(**other, Element::Other { cell: c, kind: k, .. } if (c, k) == (cell, kind));
            let is_left =
                self.space.test(Variable::Share { cell, kind, count: others.iter().filter(is_alike).count() + 1 })?;
            let own = at(self, Element::Other { number: others.len(), cell, kind })?;
            let own = self.space.junction(Junction::And, is_left, own)?;
            value = self.space.junction(Junction::Or, own, value)?;
        }
        let renumbered = |(number, &element): (usize, &Element)| match element {
            Element::Other { cell, kind, .. } => Element::Other { number, cell, kind },
            named => named,
        };
        let named: Vec<Element> = self.vocabulary.names.iter().map(|&term| Element::Named(term)).collect();
        for element in others.iter().enumerate().map(renumbered).chain(named) {
            let own = at(self, element)?;
            value = self.space.junction(Junction::Or, own, value)?;
        }
        self.space.budget.hold(self.known.len() * size_of::<(Formula, Scope, Bdd)>())?;
        self.known.insert((formula, scope), value);
        Ok(value)
    }
}
