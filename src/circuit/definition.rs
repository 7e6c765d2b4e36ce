//! Whether a few clauses fix the value of a variable.
//!
//! They do if their *rests*, the clauses without that variable, have no model (Padoa's test, kept local).

use rustc_hash::FxHashMap;

use super::wire::Wire;

/// The most case splits for one test. A parity of seven variables needs half of them.
const SPLITS: usize = 256;

/// The positions of some rests that have no model together, if a short search finds them.
pub fn core(rests: &[Vec<Wire>]) -> Option<Vec<usize>> {
    let mut by_length: Vec<usize> = (0..rests.len()).collect();
    by_length.sort_by_key(|&position| rests[position].len());
    let units: FxHashMap<Wire, usize> = by_length
        .iter()
        .take_while(|&&at| rests[at].len() < 2)
        .filter_map(|&at| Some((*rests[at].first()?, at)))
        .collect();
    for &position in &by_length {
        let denials = rests[position].iter().map(|&literal| units.get(&!literal).copied());
        if let Some(core) = denials.chain([Some(position)]).collect() {
            return Some(core);
        }
    }
    let (mut bits, mut rows) = (FxHashMap::default(), Vec::new());
    for &position in by_length.iter().take(u64::BITS as usize) {
        if bits.len() + rests[position].len() > u64::BITS as usize {
            break;
        }
        let mut row = [0_u64; 2];
        for literal in &rests[position] {
            let next = bits.len();
            row[usize::from(literal.is_negated())] |= 1 << *bits.entry(literal.node()).or_insert(next);
        }
        rows.push(row);
    }
    let (used, _) = refute(&rows, [0, 0], &mut { SPLITS })?;
    Some((0..rows.len()).filter(|row| used >> row & 1 == 1).map(|row| by_length[row]).collect())
}

/// Rows and assignments are the masks of their positive and negative literals. Gives the rows that a refutation
/// uses, and their variables.
fn refute(rows: &[[u64; 2]], assignment: [u64; 2], splits: &mut usize) -> Option<(u64, u64)> {
    let open = rows.iter().enumerate().filter(|(_, row)| row[0] & assignment[0] | row[1] & assignment[1] == 0);
    let unassigned = |row: &[u64; 2]| (row[0] | row[1]) & !(assignment[0] | assignment[1]);
    let (position, row) = open.min_by_key(|(_, row)| unassigned(row).count_ones())?;
    if unassigned(row) == 0 {
        return Some((1 << position, row[0] | row[1]));
    }
    *splits = splits.checked_sub(1)?;
    let variable = 1 << unassigned(row).trailing_zeros();
    let mut cases = [[assignment[0] | variable, assignment[1]], [assignment[0], assignment[1] | variable]];
    if row[0] & variable == 0 {
        cases.reverse();
    }
    let (used, variables) = refute(rows, cases[0], splits)?;
    if variables & variable == 0 {
        return Some((used, variables));
    }
    refute(rows, cases[1], splits).map(|(more, others)| (used | more, variables | others))
}

/// Whether one of two sorted rests has a literal whose negation the other has.
pub fn clash(a: &[Wire], b: &[Wire]) -> bool {
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    short.iter().any(|&literal| long.binary_search(&!literal).is_ok())
}
