//! Checks one answer against what result and witness mean, in random structures of up to four elements.

use fastrand::Rng;
use serde_json::Value;

use crate::problems::Problem;
use crate::reader::{Definition, Equation, Formula, Signature, not};
use crate::structure::Structure;

/// The sizes of the structures, each with how many are drawn.
const STRUCTURES: [(usize, usize); 4] = [(1, 6), (2, 24), (3, 16), (4, 4)];
/// A check that would try more tables than this in one structure is left to the smaller ones.
const MOST_EXPANSIONS: f64 = 800.0;

/// How often the block's formula could be made true, and how often not. A check that sees one side proves little.
#[derive(Clone, Copy, Debug, Default)]
pub struct Evidence {
    pub solvable: usize,
    pub unsolvable: usize,
    pub witnesses_tried: usize,
}

/// A universal block is judged as the existential one of its negation.
struct Case {
    block: Vec<usize>,
    matrix: Formula,
    assumed: Formula,
    definitions: Vec<Definition>,
    /// The result or the partial answer, with the symbols that are quantified in it as the block is.
    result: Option<(Vec<usize>, Formula)>,
    /// Witnesses, with their choice symbols.
    solutions: Vec<(Vec<usize>, Vec<Equation>)>,
    /// The witnesses of a partial answer.
    partial: Vec<Equation>,
    /// On the choices of the first solution.
    condition: Option<Formula>,
    is_universal: bool,
    is_partial: bool,
}

/// `answer` is one entry of the JSON report.
pub fn judge(problem: &Problem, answer: &Value, rng: &mut Rng, evidence: &mut Evidence) -> Result<(), String> {
    let mut signature = Signature::default();
    let case = Case::read(problem, answer, &mut signature)?;
    for (size, count) in STRUCTURES {
        for _ in 0..count {
            let mut world = Structure::random(&signature, size, rng);
            case.check(&mut world, evidence).map_err(|fault| format!("{fault} in {}", world.describe()))?;
        }
    }
    Ok(())
}

impl Case {
    fn read(problem: &Problem, answer: &Value, signature: &mut Signature) -> Result<Self, String> {
        let block: Vec<usize> =
            problem.block.iter().map(|&(name, arity)| signature.declare(name, arity, true)).collect();
        let mut all = |texts: &[String]| Formula::And(texts.iter().map(|text| signature.formula(text, &[])).collect());
        let (matrix, assumed) = (all(&problem.formulas), all(&problem.assumptions));
        let given = signature.symbols.len();
        let definitions = strings(&answer["definitions"]).iter().map(|text| signature.definition(text)).collect();
        let sets = [answer].into_iter().chain(list(&answer["other_witnesses"]));
        let solutions: Vec<_> = sets.map(|set| solution(set, signature)).collect();
        let result = match (answer["result"].as_str(), answer["partial"]["formula"].as_str()) {
            (Some(text), _) if answer["outcome"] == "skolemized" => Some((solutions[0].0.clone(), text)),
            (Some(text), _) => Some((Vec::new(), text)),
            (None, text) => {
                let remaining = strings(&answer["partial"]["remaining"]);
                let remaining = remaining.iter().filter_map(|name| signature.find(name));
                text.map(|text| (remaining.chain(solutions[0].0.clone()).collect(), text))
            }
        };
        let case = Self {
            partial: solution(&answer["partial"], signature).1,
            condition: answer["choice_condition"].as_str().map(|text| signature.formula(text, &[])),
            result: result.map(|(symbols, text)| (symbols, signature.formula(text, &[]))),
            solutions: solutions.into_iter().filter(|(_, witnesses)| !witnesses.is_empty()).collect(),
            matrix: if problem.is_universal { not(matrix) } else { matrix },
            is_universal: problem.is_universal,
            is_partial: answer["result"].is_null(),
            block,
            assumed,
            definitions,
        };
        case.check_names(answer, signature, given).map(|()| case)
    }

    /// The symbols after the first `given` are new, and must each be introduced. No eliminated one may be left.
    fn check_names(&self, answer: &Value, signature: &Signature, given: usize) -> Result<(), String> {
        let sets = || [answer].into_iter().chain(list(&answer["other_witnesses"]));
        let declared = sets().flat_map(|set| list(&set["parameters"]).chain(list(&set["choices"])));
        let declared = declared.filter_map(|symbol| signature.find(symbol["name"].as_str()?));
        let defined = self.definitions.iter().flat_map(|definition| &definition.equations).map(|equation| equation.0);
        let introduced: Vec<usize> = declared.chain(defined).collect();
        let name = |symbol: usize| &signature.symbols[symbol].name;
        if let Some(&symbol) = introduced.iter().find(|&&symbol| symbol < given) {
            return Err(format!("the invented name {} is not fresh", name(symbol)));
        }
        if self.is_partial {
            return Ok(());
        }
        if let Some(symbol) = (given..signature.symbols.len()).find(|symbol| !introduced.contains(symbol)) {
            return Err(format!("nothing says what {} is", name(symbol)));
        }
        let bodies = sets().flat_map(|set| list(&set["witnesses"])).map(|witness| &witness["formula"]);
        let texts: String = bodies.chain([&answer["result"], &answer["definitions"]]).map(Value::to_string).collect();
        let mut words = texts.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '\'');
        words.find(|word| ["X", "Y", "Z"].contains(word)).map_or(Ok(()), |word| Err(format!("{word} is still there")))
    }

    fn check(&self, world: &mut Structure<'_>, evidence: &mut Evidence) -> Result<(), &'static str> {
        let Some((hidden, result)) = &self.result else { return Ok(()) };
        if !world.holds(&self.assumed) || world.expansions(&self.block).max(world.expansions(hidden)) > MOST_EXPANSIONS
        {
            return Ok(());
        }
        let is_solvable = world.for_some(&self.block, &mut |world| world.holds(&self.matrix));
        *(if is_solvable { &mut evidence.solvable } else { &mut evidence.unsolvable }) += 1;
        let is_said_solvable = world.for_some(hidden, &mut |world| {
            world.define(&self.definitions);
            world.holds(result) != self.is_universal
        });
        if is_said_solvable != is_solvable {
            return Err("the result differs from the problem");
        }
        if self.is_partial
            && self.condition.is_none()
            && world.for_some(hidden, &mut |world| self.partial_fails(world, result))
        {
            return Err("a witness of the partial answer fails");
        }
        if let Some((condition, (choices, witnesses))) = self.condition.as_ref().zip(self.solutions.first())
            && world.expansions(choices) <= MOST_EXPANSIONS
        {
            let meets = |world: &mut Structure<'_>| {
                world.define(&self.definitions);
                world.holds(condition)
            };
            if is_solvable && !world.for_some(choices, &mut |world| meets(world)) {
                return Err("no choices meet the condition");
            }
            let mut fails = |world: &mut Structure<'_>| {
                meets(world) && {
                    world.assign(witnesses);
                    !world.holds(&self.matrix)
                }
            };
            if world.for_some(choices, &mut fails) {
                return Err("choices that meet the condition give no witness");
            }
        }
        for (choices, witnesses) in self.solutions.iter().filter(|_| is_solvable) {
            if world.expansions(choices) <= MOST_EXPANSIONS {
                evidence.witnesses_tried += 1;
                let mut works = |world: &mut Structure<'_>| {
                    world.define(&self.definitions);
                    world.assign(witnesses);
                    world.holds(&self.matrix)
                };
                if !world.for_some(choices, &mut works) {
                    return Err("a witness fails");
                }
            }
        }
        Ok(())
    }

    /// Whether what is left holds, at the present values of the predicates that stay, and the problem does not.
    fn partial_fails(&self, world: &mut Structure<'_>, left: &Formula) -> bool {
        world.define(&self.definitions);
        world.assign(&self.partial);
        world.holds(left) != self.is_universal && !world.holds(&self.matrix)
    }
}

/// Parameters need no care: the structure gives them random values, and every value must do.
fn solution(set: &Value, signature: &mut Signature) -> (Vec<usize>, Vec<Equation>) {
    let mut declare = |symbol: &Value, is_predicate| {
        signature.declare(symbol["name"].as_str().unwrap(), symbol["arity"].as_u64().unwrap() as usize, is_predicate)
    };
    let choices = list(&set["choices"]).map(|symbol| declare(symbol, false)).collect();
    let witness = |witness: &Value| {
        let variables = strings(&witness["variables"]);
        let predicate = signature.declare(witness["predicate"].as_str().unwrap(), variables.len(), true);
        (predicate, signature.formula(witness["formula"].as_str().unwrap(), &variables))
    };
    (choices, list(&set["witnesses"]).map(witness).collect())
}

fn list(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().into_iter().flatten()
}

fn strings(value: &Value) -> Vec<String> {
    list(value).map(|item| item.as_str().unwrap().to_owned()).collect()
}
