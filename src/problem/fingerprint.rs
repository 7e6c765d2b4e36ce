//! A hash of what a problem says, without how it is laid out.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::content::CheckedProblem;
use super::item::ProblemItem;
use crate::syntax::{Kind, StatementKind};

pub(super) fn fingerprint(content: &CheckedProblem) -> u128 {
    use StatementKind::*;
    let mut bytes = Bytes(vec![u8::from(content.decide_validity)]);
    bytes.number(content.eliminate.len());
    for entry in content.eliminate.iter().map(|&symbol| &content.signature.entries[symbol]) {
        bytes.name(&entry.name);
        bytes.number(entry.arity);
    }
    // What the lists and settings say is in `eliminate`, or no part of the problem.
    let counts = |kind| match kind {
        Eliminate | Keep | Solve | Set => false,
        Expect | Witness => content.has_claims,
        Sufficient | Necessary | Interpolate => content.has_questions,
        _ => true,
    };
    for item in content.items().filter(|item| counts(item.kind())) {
        bytes.0.extend([Kind::Statement as u8, item.kind() as u8]);
        for node in item.root().descendants().skip(1).filter(|node| !matches!(node.kind(), Kind::Group | Kind::Label)) {
            bytes.0.push(node.kind() as u8);
            bytes.number(node.children().count());
            if node.binder().is_some() {
                // Quotes decide which binder a name refers to.
                bytes.name(node.spelling());
            } else if node.kind().is_named() {
                bytes.name(content.signature.own_name(&node.name()));
                bytes.0.push(node.is_look_alike().into());
            }
        }
    }
    let half = |seed| {
        let mut hasher = DefaultHasher::new();
        hasher.write_u8(seed);
        hasher.write(&bytes.0);
        for translation in content.items().filter_map(ProblemItem::translation) {
            (&translation.store, &translation.formulas).hash(&mut hasher);
        }
        u128::from(hasher.finish())
    };
    half(0) << 64 | half(1)
}

/// An encoding that can be read back in one way only.
struct Bytes(Vec<u8>);

impl Bytes {
    fn number(&mut self, number: usize) {
        self.0.extend((number as u32).to_le_bytes());
    }

    fn name(&mut self, name: &str) {
        self.0.extend(name.as_bytes());
        self.0.push(0xFF);
    }
}
