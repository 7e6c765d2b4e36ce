//! Seeded random problems, as text.

use fastrand::Rng;

const KNOWN: [(&str, usize); 5] = [("A", 1), ("B", 1), ("E", 2), ("P", 0), ("=", 2)];

/// A block of second-order quantifiers over closed formulas.
#[derive(Clone, Debug, Default)]
pub struct Problem {
    pub block: Vec<(&'static str, usize)>,
    pub is_universal: bool,
    pub formulas: Vec<String>,
    pub assumptions: Vec<String>,
}

impl Problem {
    pub fn text(&self) -> String {
        let mut text: String = self.assumptions.iter().map(|formula| format!("assume {formula}.\n")).collect();
        if self.is_universal {
            let names: Vec<&str> = self.block.iter().map(|(name, _)| *name).collect();
            return text + &format!("forall {}: ({}).\n", names.join(", "), self.formulas.join(") & ("));
        }
        let block: Vec<String> = self.block.iter().map(|(name, arity)| format!("{name}/{arity}")).collect();
        text += &format!("eliminate {}.\n", block.join(", "));
        text + &self.formulas.iter().map(|formula| format!("{formula}.\n")).collect::<String>()
    }
}

/// Any clauses.
pub fn clauses(rng: &mut Rng) -> Problem {
    let mut writer = Writer::new(rng, &[0, 1, 1, 1, 2]);
    let formulas = (0..writer.rng.usize(3..=7)).map(|_| writer.clause()).collect();
    let assumptions = Vec::from_iter((writer.rng.u8(..5) == 0).then(|| writer.assumption()));
    Problem { block: writer.unknowns, formulas, assumptions, is_universal: false }
}

/// Clauses or formulas, among many truths about an unknown.
pub fn padded(rng: &mut Rng) -> Problem {
    let mut problem = if rng.bool() { clauses(rng) } else { formulas(rng) };
    let (name, arity) = problem.block[0];
    let arguments = if arity == 0 { String::new() } else { format!("({})", vec!["a"; arity].join(", ")) };
    problem.formulas.extend(std::iter::repeat_n(format!("true | {name}{arguments}"), 300));
    problem
}

/// Clauses that resolve with themselves, between a lower and an upper bound. Here a deletion's cover condition
/// decides between right and wrong, and fixpoints arise.
pub fn recursive_clauses(rng: &mut Rng) -> Problem {
    let mut writer = Writer::new(rng, &[1, 1, 1, 2]);
    let mut signs = vec![vec![true], vec![false], vec![false, true]];
    signs.extend((0..writer.rng.usize(0..=2)).map(|_| vec![writer.rng.bool(), writer.rng.bool()]));
    let formulas = signs.iter().map(|signs| writer.clause_with(signs)).collect();
    Problem { block: writer.unknowns, formulas, ..Problem::default() }
}

/// Clauses that relate an atom to its image under one map, in all signs. Many of their resolvents are tautologies
/// only through a literal that resolves again, and such a tautology covers nothing.
pub fn mirrored_clauses(rng: &mut Rng) -> Problem {
    let (arity, pairs, others) = match rng.bool() {
        true => (1, [["u", "f(u)"], ["u", "f(u)"], ["a", "f(a)"]], ["a", "b", "c"]),
        false => (2, [["u, v", "v, u"], ["u, v", "v, u"], ["a, b", "b, a"]], ["a, c", "b, a", "c, u"]),
    };
    let mut writer = Writer { rng, unknowns: vec![("X", arity)], variables: vec!["u".to_owned(), "v".to_owned()] };
    let mut formulas = Vec::new();
    for _ in 0..writer.rng.usize(1..=2) {
        let signs = [writer.rng.bool(), writer.rng.bool()];
        for signs in [signs, signs.map(|sign| !sign)] {
            let arguments = writer.pick(&pairs);
            formulas.push(writer.clause_over(&[(signs[0], arguments[0]), (signs[1], arguments[1])]));
        }
    }
    for _ in 0..writer.rng.usize(0..=2) {
        let unit = (writer.rng.bool(), writer.pick(&others));
        formulas.push(writer.clause_over(&[unit]));
    }
    Problem { block: writer.unknowns, formulas, ..Problem::default() }
}

/// Formulas with every connective and both first-order quantifiers.
pub fn formulas(rng: &mut Rng) -> Problem {
    let mut writer = Writer::new(rng, &[0, 1, 1, 1, 2]);
    let formulas = (0..writer.rng.usize(2..=3)).map(|_| writer.formula(3)).collect();
    Problem { block: writer.unknowns, formulas, ..Problem::default() }
}

/// A block of either kind, over a formula with a second-order quantifier inside.
pub fn alternations(rng: &mut Rng) -> Problem {
    let mut writer = Writer::new(rng, &[1]);
    writer.unknowns.truncate(1);
    let outer = writer.formula(2);
    writer.unknowns.push(("Z", 1));
    writer.variables.push("u".to_owned());
    let (first, second) = (writer.pick(&["forall", "exists"]), writer.pick(&["forall", "exists"]));
    let inner = format!("{first} u: {second} Z: (Z(u) {} X(a)) | {}", writer.connective(), writer.formula(2));
    let formula = format!("({outer}) {} ({inner})", writer.connective());
    Problem { block: vec![("X", 1)], is_universal: writer.rng.bool(), formulas: vec![formula], assumptions: Vec::new() }
}

struct Writer<'a> {
    rng: &'a mut Rng,
    unknowns: Vec<(&'static str, usize)>,
    variables: Vec<String>,
}

impl<'a> Writer<'a> {
    fn new(rng: &'a mut Rng, arities: &[usize]) -> Self {
        let count = 1 + usize::from(rng.u8(..3) == 0);
        let unknowns = ["X", "Y"][..count].iter().map(|&name| (name, arities[rng.usize(..arities.len())])).collect();
        Self { rng, unknowns, variables: Vec::new() }
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())].clone()
    }

    fn connective(&mut self) -> &'static str {
        self.pick(&["&", "|", "|", "->", "<->"])
    }

    fn term(&mut self) -> String {
        let leaf = match self.variables.clone() {
            variables if !variables.is_empty() && self.rng.u8(..3) > 0 => self.pick(&variables),
            _ => self.pick(&["a", "b", "c"]).to_owned(),
        };
        if self.rng.u8(..7) == 0 { format!("{}({leaf})", self.pick(&["f", "f", "g"])) } else { leaf }
    }

    fn literal(&mut self, is_unknown: bool, sign: bool) -> String {
        let (name, arity) = if is_unknown { self.pick(&self.unknowns.clone()) } else { self.pick(&KNOWN) };
        let arguments: Vec<String> = (0..arity).map(|_| self.term()).collect();
        let negation = if sign { "" } else { "~" };
        match name {
            "=" => arguments.join(if sign { " = " } else { " != " }),
            _ if arity == 0 => format!("{negation}{name}"),
            _ => format!("{negation}{name}({})", arguments.join(", ")),
        }
    }

    fn clause(&mut self) -> String {
        let signs: Vec<bool> = (0..self.pick(&[0, 1, 1, 1, 2, 2, 3])).map(|_| self.rng.bool()).collect();
        self.clause_with(&signs)
    }

    fn assumption(&mut self) -> String {
        self.clause_with(&[])
    }

    /// A clause whose literals of unknown predicates have these signs.
    fn clause_with(&mut self, signs: &[bool]) -> String {
        self.variables = vec!["u".to_owned(), "v".to_owned()];
        let mut literals: Vec<String> = signs.iter().map(|&sign| self.literal(true, sign)).collect();
        for _ in 0..self.pick(&[0, 0, 1, 1, 2]).max(usize::from(signs.is_empty())) {
            let sign = self.rng.bool();
            literals.push(self.literal(false, sign));
        }
        format!("forall u, v: {}", literals.join(" | "))
    }

    /// These literals of `X`, each a sign and arguments, and sometimes another literal.
    fn clause_over(&mut self, literals: &[(bool, &str)]) -> String {
        let written = |&(sign, arguments): &(bool, &str)| format!("{}X({arguments})", if sign { "" } else { "~" });
        let mut literals: Vec<String> = literals.iter().map(written).collect();
        literals.extend(self.rng.bool().then(|| self.literal(false, true)));
        format!("forall u, v: {}", literals.join(" | "))
    }

    fn formula(&mut self, depth: usize) -> String {
        match self.rng.u8(..10) {
            roll if depth == 0 || roll == 0 => {
                let (is_unknown, sign) = (self.rng.u8(..5) < 3, self.rng.bool());
                self.literal(is_unknown, sign)
            }
            1..=4 => {
                let (quantifier, variable) = (self.pick(&["forall", "exists"]), format!("x{}", self.variables.len()));
                self.variables.push(variable.clone());
                let body = self.formula(depth - 1);
                self.variables.pop();
                format!("({quantifier} {variable}: {body})")
            }
            _ => format!("({} {} {})", self.formula(depth - 1), self.connective(), self.formula(depth - 1)),
        }
    }
}
