//! Gives the variables of new formulas the names that the problem uses in the same places.

use rustc_hash::FxHashMap;

use crate::logic::{Formula, Node, Store, Symbol, Term, Var};

/// For an argument place of a symbol, the first two named variables that stand there.
#[derive(Default)]
pub struct Names(FxHashMap<(Symbol, usize), [Var; 2]>);

impl Names {
    pub fn of(store: &Store, formulas: impl IntoIterator<Item = Formula>) -> Self {
        let mut names = Self::default();
        for formula in formulas {
            each_place(store, formula, &mut |place, var| {
                if store.variable_name(var).is_some() {
                    let known = names.0.entry(place).or_insert([var; 2]);
                    known[1] = if known[0] == known[1] { var } else { known[1] };
                }
            });
        }
        names
    }

    /// Whether some bound variable has no name.
    pub fn lacks(store: &Store, formula: Formula) -> bool {
        store.quantifier(formula).is_some_and(|(_, var, _)| store.variable_name(var).is_none())
            || store.node(formula).any_child(|child| Self::lacks(store, child))
    }

    /// No name is used where it would hide or be hidden by another variable.
    pub fn apply(&self, store: &mut Store, formula: Formula) -> Formula {
        let Some((quantifier, var, body)) = store.quantifier(formula) else {
            return store.map_children(formula, |store, child| self.apply(store, child));
        };
        let (mut taken, mut offered) = (Vec::new(), [Vec::new(), Vec::new()]);
        if store.variable_name(var).is_none() {
            store.each_atom(body, &mut |atom| store.each_variable(atom, &mut |other| taken.push(other)));
            each_place(store, body, &mut |place, other| {
                for (list, name) in
                    offered.iter_mut().zip(self.0.get(&place).filter(|_| other == var).into_iter().flatten())
                {
                    list.push(*name);
                }
            });
        }
        let is_free = |name: &Var| taken.iter().all(|&other| store.variable_name(other) != store.variable_name(*name));
        let named = offered.concat().into_iter().find(is_free).unwrap_or(var);
        let body = if named == var { body } else { store.substitute(body, &[(var, named.term())]) };
        let body = self.apply(store, body);
        store.formula(Node::quantified(quantifier, named, body))
    }
}

/// Visits each variable that is an argument of a symbol other than equality.
fn each_place(store: &Store, formula: Formula, visit: &mut impl FnMut((Symbol, usize), Var)) {
    let mut arguments = |term: Term| {
        let head = store.head(term);
        for (position, argument) in store.args(term).iter().enumerate().filter(|_| head != Symbol::EQUALITY) {
            argument.as_var().into_iter().for_each(|var| visit((head, position), var));
        }
    };
    store.each_atom(formula, &mut |atom| store.each_application(atom, &mut arguments));
}
