//! Times the `wscan` program, and prints Markdown tables.
//!
//! `cargo bench --bench solve -- --help` lists the options.

#[path = "../../tests/soundness/classes.rs"]
mod classes;
mod families;
mod measure;
mod predicates;
#[path = "../../tests/soundness/problems.rs"]
#[expect(dead_code, reason = "the tests use the other generators")]
mod problems;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use clap::{Parser, ValueEnum};
use fastrand::Rng;
use serde::Deserialize;
use serde::de::IgnoredAny;

use measure::{Cost, side_by_side};

const SOLVE: &[&str] = &["solve", "--format", "json"];
const FORGOTTEN: usize = 100;

#[derive(Parser)]
struct Arguments {
    /// The parts to run; all by default
    parts: Vec<Part>,
    /// A TPTP file on which to time `wscan check`
    #[arg(long, value_name = "FILE")]
    check: Option<PathBuf>,
    /// A TPTP file of which to forget 100 seeded-random predicates
    #[arg(long, value_name = "FILE")]
    forget: Option<PathBuf>,
    /// E 3, to run beside wscan on those files
    #[arg(long, value_name = "PROGRAM")]
    eprover: Option<PathBuf>,
    /// The program to measure
    #[arg(long, value_name = "PROGRAM", default_value = env!("CARGO_BIN_EXE_wscan"))]
    wscan: PathBuf,
    /// Of this many runs of each long command, the median counts
    #[arg(long, default_value_t = 9)]
    rounds: usize,
    /// The size of the large problems. They are also run at ten times that
    #[arg(long, default_value_t = 50_000)]
    size: usize,
    /// Cargo passes it
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    StartUp,
    Textbook,
    Classes,
    Families,
    Tptp,
}

/// Only what the tables need. A child starts with this process's peak memory, so that must stay small.
#[derive(Deserialize)]
struct Report {
    problems: Vec<Problem>,
}

#[derive(Deserialize)]
struct Problem {
    name: String,
    grade: String,
    witnesses: Vec<IgnoredAny>,
    partial: Option<Partial>,
    statistics: Statistics,
}

#[derive(Deserialize)]
struct Partial {
    remaining: Vec<String>,
    witnesses: Vec<IgnoredAny>,
}

#[derive(Deserialize)]
struct Statistics {
    micros: u64,
    #[serde(default)]
    proof_micros: u64,
}

struct Bench {
    arguments: Arguments,
    folder: tempfile::TempDir,
}

fn main() -> io::Result<()> {
    let bench = Bench { arguments: Arguments::parse(), folder: tempfile::tempdir()? };
    // `cargo test --all-targets` runs this too, unoptimised and without the flag.
    if !bench.arguments.bench {
        return Ok(());
    }
    let parts = if bench.arguments.parts.is_empty() { Part::value_variants() } else { &bench.arguments.parts };
    parts.iter().try_for_each(|part| match part {
        Part::StartUp => bench.start_up(),
        Part::Textbook => bench.textbook(),
        Part::Classes => bench.classes(),
        Part::Families => bench.families(),
        Part::Tptp => bench.tptp(),
    })
}

impl Bench {
    fn start_up(&self) -> io::Result<()> {
        let mut version = Command::new(&self.arguments.wscan);
        version.arg("--version");
        let solve = self.wscan(&["solve"], &in_project("examples/first.soqe"));
        let [version, solve] = side_by_side([version, solve], 200, &self.output())?;
        heading("Start-up", &["`--version` (ms)", "`solve examples/first.soqe` (ms)", "Ratio"]);
        let (version, solve) = (version.seconds * 1e3, solve.seconds * 1e3);
        println!("| {version:.2} | {solve:.2} | {:.2} |", solve / version);
        Ok(())
    }

    fn textbook(&self) -> io::Result<()> {
        let mut runs = BTreeMap::<(String, String), Vec<u64>>::new();
        for _ in 0..21 {
            side_by_side([self.solve(&in_project("benches/solve/textbook.soqe"))], 1, &self.output())?;
            for problem in self.problems()? {
                runs.entry((problem.name, problem.grade)).or_default().push(problem.statistics.micros);
            }
        }
        heading("Textbook problems", &["Problem", "Grade", "Median of `statistics.micros`"]);
        let mut logarithms = 0.0;
        for ((name, grade), micros) in &mut runs {
            micros.sort_unstable();
            let median = micros[micros.len() / 2];
            logarithms += (median.max(1) as f64).ln();
            println!("| {name} | {grade} | {median} |");
        }
        println!("| Geometric mean | | {:.0} |", (logarithms / runs.len() as f64).exp());
        Ok(())
    }

    fn classes(&self) -> io::Result<()> {
        use classes::{CLOSED_DOMAIN, DEFINED, HORN, LISTED, LOCAL, MONADIC, TRANSITIVE};
        heading("Complete classes, 31 members each", &["Class", "Promised grade", "Median (ms)", "Slowest (ms)"]);
        for class in [DEFINED, TRANSITIVE, LOCAL, CLOSED_DOMAIN, LISTED, MONADIC, HORN] {
            let member = |seed| format!("problem p{seed}.\n{}", (class.member)(&mut Rng::with_seed(seed)).text());
            let path = self.folder.path().join("class.soqe");
            fs::write(&path, (0..31).map(member).collect::<String>())?;
            side_by_side([self.solve(&path)], 1, &self.output())?;
            let mut micros: Vec<u64> =
                self.problems()?.iter().map(|p| p.statistics.micros + p.statistics.proof_micros).collect();
            micros.sort_unstable();
            let [median, slowest] = [15, 30].map(|rank| micros[rank] as f64 / 1e3);
            println!("| {} | {} | {median:.1} | {slowest:.0} |", class.name, class.grade);
        }
        Ok(())
    }

    fn families(&self) -> io::Result<()> {
        let columns = [
            "Family",
            "Size",
            "Grade",
            "`solve` (ms)",
            "Of that, proof (ms)",
            "Peak (MB)",
            "Output (kB)",
            "`solve` / `check`",
        ];
        heading("Large problems", &columns);
        let (sizes, mut growth) = ([self.arguments.size, 10 * self.arguments.size], Vec::new());
        for (name, family) in families::FAMILIES {
            let paths = sizes.map(|size| self.folder.path().join(format!("{size}.soqe")));
            for (path, size) in paths.iter().zip(sizes) {
                let mut file = BufWriter::new(File::create(path)?);
                family(&mut file, size).and_then(|()| file.flush())?;
            }
            let [checks, solves] =
                [&["check"][..], SOLVE].map(|words| paths.each_ref().map(|path| self.wscan(words, path)));
            let ([check_small, check_large], [solve_small, solve_large]) = (checks, solves);
            let commands = [check_small, check_large, solve_small, solve_large];
            let costs = side_by_side(commands, self.arguments.rounds, &self.output())?;
            let [small, large] = [0, 1].map(|at| self.row(name, sizes[at], &paths[at], costs[at], costs[at + 2]));
            let (small, large) = (small?, large?);
            growth.push((name, [0, 1, 2].map(|figure| large[figure] / small[figure])));
        }
        heading("Growth with ten times the size", &["Family", "Time", "Memory", "Output"]);
        for (name, [time, memory, output]) in growth {
            println!("| {name} | {time:.1} | {memory:.1} | {output:.1} |");
        }
        Ok(())
    }

    /// Prints a row, and gives its time, memory and output size.
    fn row(&self, name: &str, size: usize, path: &Path, check: Cost, solve: Cost) -> io::Result<[f64; 3]> {
        side_by_side([self.solve(path)], 1, &self.output())?;
        let [time, memory, output] =
            [solve.seconds * 1e3, solve.megabytes, fs::metadata(self.output())?.len() as f64 / 1e3];
        let Problem { grade, statistics, .. } = self.problems()?.remove(0);
        let (proof, ratio) = (statistics.proof_micros / 1000, solve.seconds / check.seconds);
        println!("| {name} | {size} | {grade} | {time:.0} | {proof} | {memory:.0} | {output:.0} | {ratio:.1} |");
        Ok([time, memory, output])
    }

    fn tptp(&self) -> io::Result<()> {
        if self.arguments.check.is_some() || self.arguments.forget.is_some() {
            heading("TPTP", &["Work", "wscan (ms)", "Peak (MB)", "E (ms)", "E / wscan"]);
        }
        if let Some(path) = &self.arguments.check {
            self.beside_e("`check`", self.wscan(&["check"], path), &["--syntax-only"], path)?;
        }
        let Some(path) = &self.arguments.forget else { return Ok(()) };
        let text = String::from_utf8_lossy(&fs::read(path)?).into_owned();
        let mut names = Vec::from_iter(predicates::predicates(&text));
        Rng::with_seed(1).shuffle(&mut names);
        names.truncate(FORGOTTEN);
        let solve = self.wscan(&["solve", "--format", "json", "--eliminate", &names.join(",")], path);
        self.beside_e(&format!("Forgetting {} predicates", names.len()), solve, &["--cnf", "--pred-elim=true"], path)?;
        let problem = self.problems()?.remove(0);
        let witnesses = problem.partial.as_ref().map_or(&problem.witnesses, |partial| &partial.witnesses).len();
        let stayed = match problem.partial {
            Some(partial) => partial.remaining,
            None if problem.grade == "limit" => names.iter().map(|&name| name.to_owned()).collect(),
            None => Vec::new(),
        };
        let went = names.len() - stayed.len();
        println!("\nGrade {}: {went} went, with {witnesses} witnesses. Stayed: {stayed:?}", problem.grade);
        Ok(())
    }

    fn beside_e(&self, work: &str, wscan: Command, flags: &[&str], path: &Path) -> io::Result<()> {
        let (rounds, output) = (self.arguments.rounds, self.output());
        let (own, theirs) = match &self.arguments.eprover {
            Some(program) => {
                let mut eprover = Command::new(program);
                eprover.args(flags).arg(path);
                let [e, own] = side_by_side([eprover, wscan], rounds, &output)?;
                (own, format!("{:.0} | {:.2}", e.seconds * 1e3, e.seconds / own.seconds))
            }
            None => (side_by_side([wscan], rounds, &output)?[0], "|".to_owned()),
        };
        println!("| {work} | {:.0} | {:.0} | {theirs} |", own.seconds * 1e3, own.megabytes);
        Ok(())
    }

    fn wscan(&self, arguments: &[&str], file: &Path) -> Command {
        let mut command = Command::new(&self.arguments.wscan);
        command.args(arguments).arg(file);
        command
    }

    fn solve(&self, file: &Path) -> Command {
        self.wscan(SOLVE, file)
    }

    fn output(&self) -> PathBuf {
        self.folder.path().join("output")
    }

    /// What the last `solve` reported.
    fn problems(&self) -> io::Result<Vec<Problem>> {
        Ok(serde_json::from_reader::<_, Report>(BufReader::new(File::open(self.output())?))?.problems)
    }
}

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn heading(title: &str, columns: &[&str]) {
    println!("\n## {title}\n\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}
