//! Names for the symbols of a sheet. A free symbol of the problem keeps its own wherever TPTP can spell it.

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::sheet::{Sheet, SheetLine, objects};
use super::words::{atomic_word, distinct_object, is_lower_word, object_text, printable};
use crate::logic::{Formula, Node, Store, Symbol};
use crate::syntax::quote;

/// Each name in use, with the last number that was tried after it.
#[derive(Default)]
pub struct Taken(FxHashMap<String, usize>);

impl Taken {
    /// A name like `wish` in TPTP's characters that is not taken, without quotes.
    pub fn fresh(&mut self, wish: &str) -> String {
        let stem = if wish.is_empty() { "_".into() } else { printable(wish) };
        let mut name = stem.to_string();
        let mut number = self.0.get(&name).copied().unwrap_or(1);
        while self.0.contains_key(&name) {
            number += 1;
            name = format!("{stem}_{number}");
        }
        self.0.insert(name.clone(), 1);
        self.0.insert(stem.into_owned(), number);
        name
    }
}

/// What a file has used so far.
#[derive(Default)]
pub struct UsedNames {
    symbols: Taken,
    pub formulas: Taken,
}

pub struct Spellings {
    pub of: FxHashMap<Symbol, String>,
    /// The symbols that THF must declare.
    pub declared: Vec<Symbol>,
    /// The free symbols of the problem that could not keep their names.
    pub changed: Vec<Symbol>,
}

impl UsedNames {
    /// Spells the symbols that occur free in a sheet. Some provers take numerals for arithmetic; for them
    /// `as_objects` writes each as a distinct object.
    pub fn spell(&mut self, sheet: &Sheet<'_>, as_objects: bool) -> Spellings {
        let (store, problem) = (&sheet.store, &sheet.answer.problem);
        let mut given = Free { store, symbols: IndexSet::new(), bound: FxHashSet::default() };
        problem.formulas.iter().chain(&problem.assumptions).for_each(|&formula| given.visit(formula));
        problem.definitions.iter().flat_map(|it| &it.equations).for_each(|equation| given.visit(equation.body));
        given.symbols.extend(problem.distinct.iter().flatten());
        let mut used = free_symbols(sheet);
        let is_plain = |symbol| printable(store.name(symbol)) == store.name(symbol);
        // An object `"2"` comes before the numeral `2` that would be written so.
        let is_numeral = |symbol| object_text(store.name(symbol)).is_none();
        let objects: FxHashSet<Symbol> = sheet.objects.iter().copied().collect();
        used.sort_by_cached_key(|&it| {
            (!given.symbols.contains(&it), !is_plain(it), objects.contains(&it) && is_numeral(it), it)
        });

        let of = sheet.all_distinct.iter().map(|&symbol| (symbol, "$distinct".to_owned())).collect();
        let (mut spellings, mut texts) =
            (Spellings { of, declared: Vec::new(), changed: Vec::new() }, Taken::default());
        let written = as_written(store, sheet.objects);
        for symbol in used.into_iter().filter(|symbol| !sheet.all_distinct.contains(symbol)) {
            let name = written(symbol);
            let (spelling, is_own) = match object_text(name) {
                _ if !objects.contains(&symbol) => {
                    let fresh = self.symbols.fresh(name);
                    spellings.declared.push(symbol);
                    (atomic_word(&fresh).into_owned(), fresh == name)
                }
                None if !as_objects => (name.to_owned(), true),
                text => {
                    let fresh = texts.fresh(&format!("\"{}", text.unwrap_or(name)));
                    (distinct_object(&fresh[1..]), text == Some(&fresh[1..]))
                }
            };
            spellings.changed.extend((!is_own && given.symbols.contains(&symbol)).then_some(symbol));
            spellings.of.insert(symbol, spelling);
        }
        spellings
    }
}

/// The spellings that read back as the very names of a formula's symbols, in whatever characters.
pub fn as_read(store: &Store, distinct: &[Vec<Symbol>], formula: Formula) -> FxHashMap<Symbol, String> {
    let written = as_written(store, objects(store, distinct));
    let objects: FxHashSet<Symbol> = objects(store, distinct).iter().copied().collect();
    let mut spellings = FxHashMap::default();
    store.each_symbol(formula, &mut |symbol| {
        let name = written(symbol);
        spellings.entry(symbol).or_insert_with(|| match objects.contains(&symbol) {
            true => object_text(name).map_or_else(|| name.to_owned(), distinct_object),
            false if is_lower_word(name) => name.to_owned(),
            false => quote(name),
        });
    });
    spellings
}

/// The name of a symbol, but without the quotes that tell `'"a"'` from the object `"a"` where a problem has both.
fn as_written<'a>(store: &'a Store, objects: &[Symbol]) -> impl Fn(Symbol) -> &'a str + use<'a> {
    let objects: FxHashSet<&str> = objects.iter().map(|&object| store.name(object)).collect();
    move |symbol| {
        let name = store.name(symbol);
        let bare = name.strip_prefix('‘').and_then(|rest| rest.strip_suffix('’'));
        bare.filter(|bare| objects.contains(bare)).unwrap_or(name)
    }
}

fn free_symbols(sheet: &Sheet<'_>) -> Vec<Symbol> {
    let mut free = Free { store: &sheet.store, symbols: IndexSet::new(), bound: FxHashSet::default() };
    for line in &sheet.lines {
        match line {
            SheetLine::Comment(_) => {}
            SheetLine::Listing(_, symbols) => free.symbols.extend(symbols),
            SheetLine::Definition(_, equation) => {
                free.symbols.insert(equation.predicate);
                free.visit(equation.body);
            }
            SheetLine::Proposition(symbol, prefix, conjuncts) => {
                free.symbols.insert(*symbol);
                free.bound.extend(&prefix.symbols);
                conjuncts.iter().for_each(|&conjunct| free.visit(conjunct));
                free.bound.clear();
            }
            SheetLine::Statement(.., formula) => free.visit(*formula),
        }
    }
    sheet.obligations.iter().for_each(|&obligation| free.visit(obligation));
    free.symbols.into_iter().collect()
}

struct Free<'a> {
    store: &'a Store,
    symbols: IndexSet<Symbol>,
    bound: FxHashSet<Symbol>,
}

impl Free<'_> {
    fn visit(&mut self, formula: Formula) {
        match self.store.node(formula) {
            Node::ForallPredicate(symbol, body) | Node::ExistsPredicate(symbol, body) => {
                let is_new = self.bound.insert(symbol);
                self.visit(body);
                if is_new {
                    self.bound.remove(&symbol);
                }
            }
            node if self.store.is_second_order(formula) => node.each_child(|child| self.visit(child)),
            _ => self.store.each_symbol(formula, &mut |symbol| {
                self.symbols.extend((symbol != Symbol::EQUALITY && !self.bound.contains(&symbol)).then_some(symbol));
            }),
        }
    }
}
