//! Times `wscan forget` as a whole process, on a generated anatomy and on one ten times as large.
//!
//! `cargo bench --bench forget [-- ROUNDS]` prints a Markdown table.

#[path = "solve/measure.rs"]
mod measure;

use std::fmt::Write;
use std::path::Path;
use std::process::Command;
use std::{fs, io};

use measure::side_by_side;

/// The smaller ontology has about as many classes and axioms as the anatomy of the developing mouse, EMAPA.
const CLASSES: [usize; 2] = [8_000, 80_000];
const STAGES: usize = 28;

/// In OBO. Each class has a superclass, a whole that it is part of and two stages; some are defined or disjoint.
fn anatomy(classes: usize) -> String {
    let mut random = fastrand::Rng::with_seed(13);
    let mut text = "format-version: 1.2\nontology: anatomy\n".to_owned();
    for id in 1..classes {
        let _ = write!(text, "\n[Term]\nid: A:{id}\nname: structure {id}\nsynonym: \"part {id}\" RELATED []\n");
        let (kind, whole) = (random.usize(..id.div_ceil(20)), random.usize(..id.div_ceil(4)));
        let _ = match random.usize(..100) {
            0..3 => writeln!(text, "intersection_of: A:{kind}\nintersection_of: part_of A:{whole}"),
            3 => writeln!(text, "is_a: A:{kind}\ndisjoint_from: A:{}", id - 1),
            4..30 => writeln!(text, "is_a: A:{kind}"),
            _ => writeln!(text, "relationship: part_of A:{whole}"),
        };
        let [start, end] = [(); 2].map(|()| random.usize(..STAGES));
        let _ = writeln!(text, "relationship: starts_at S:{start}\nrelationship: ends_at S:{end}");
    }
    text
}

fn terms(classes: usize, percent: usize) -> String {
    let mut random = fastrand::Rng::with_seed(percent as u64);
    (1..classes).filter(|_| random.usize(..100) < percent).map(|id| format!("A:{id}\n")).collect()
}

fn command(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_wscan"));
    command.current_dir(folder).arg("forget").args(arguments.split(' '));
    command
}

fn main() -> io::Result<()> {
    let rounds = std::env::args().find_map(|argument| argument.parse().ok()).unwrap_or(3);
    let folder = tempfile::tempdir()?;
    let (folder, summary) = (folder.path(), folder.path().join("summary.txt"));
    for classes in CLASSES {
        fs::write(folder.join(format!("{classes}.obo")), anatomy(classes))?;
        for syntax in ["owl", "ofn"] {
            command(folder, &format!("{classes}.obo --output {classes}.{syntax}")).output()?;
        }
    }
    println!(
        "| Syntax | Forgotten | {} classes | {} classes | Time | Memory | Of the larger |",
        CLASSES[0], CLASSES[1]
    );
    println!("|---|--:|--:|--:|--:|--:|---|");
    for (from, to, percent) in
        [("obo", "ofn", 0), ("obo", "ofn", 10), ("obo", "ofn", 50), ("ofn", "ofn", 30), ("owl", "owl", 30)]
    {
        for classes in CLASSES {
            fs::write(folder.join(format!("{classes}.txt")), terms(classes, percent))?;
        }
        let outputs = format!("--output small.{to} --witness-output witnesses.ofn");
        let commands = CLASSES.map(|it| command(folder, &format!("{it}.{from} --eliminate-file {it}.txt {outputs}")));
        let [small, large] = side_by_side(commands, rounds, &summary)?;
        let said = fs::read_to_string(&summary)?;
        println!(
            "| .{from} to .{to} | {percent}% | {:.2} s, {:.0} MB | {:.2} s, {:.0} MB | {:.1}× | {:.1}× | {} |",
            small.seconds,
            small.megabytes,
            large.seconds,
            large.megabytes,
            large.seconds / small.seconds,
            large.megabytes / small.megabytes,
            said.lines().next().unwrap_or("").trim_end_matches([':', '.']),
        );
    }
    Ok(())
}
