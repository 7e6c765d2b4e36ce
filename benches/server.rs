//! Times the language server from the outside, as an editor sees it: `cargo bench --bench server`.
//!
//! Threads and memory are read from `/proc`, so those rows need Linux. With `-- memory`, only memory is measured.

#[expect(dead_code, reason = "the protocol tests use the rest")]
#[path = "../tests/server/client.rs"]
mod client;

use std::fs;
use std::thread::{sleep, yield_now};
use std::time::{Duration, Instant};

use fastrand::Rng;
use serde_json::json;

use client::{Client, document};

const URI: &str = "untitled:bench";
const LINES: u32 = 50_000;
const SMALL: &str = "eliminate X.\nB(a, v).\nX(a).\nB(u, v) | ~X(u) | X(v).\n~X(c).\n";
/// The pause of a fast typist.
const PAUSE: Duration = Duration::from_millis(60);

fn main() {
    println!("| Work | Measured | Beside | Ratio |\n|---|---|---|---|");
    if !std::env::args().any(|argument| argument == "memory") {
        new_witness("one problem", hierarchy);
        new_witness("problems of five lines", many_problems);
        busy_hover();
        if cfg!(target_os = "linux") {
            cancel("a search that cannot end", &endless(0), 40, Duration::from_millis(1500));
            cancel("a 50,000-line problem", &hierarchy(LINES), 40, Duration::from_millis(400));
        }
    }
    if cfg!(target_os = "linux") {
        memory();
        if cfg!(feature = "owl") {
            memory_beside_an_ontology();
        }
    }
}

/// What stands in the middle of each file, and is edited. `P` has the witness `Edited0(u)` and no other.
const PROBE: &str = "P(u) <-> Edited0(u).\nP(u) -> K(u).\n";

/// A class hierarchy, of which three classes in ten are forgotten.
fn hierarchy(lines: u32) -> String {
    let mut rng = Rng::with_seed(1);
    let forgotten: Vec<u32> = (1..lines).filter(|_| rng.u8(..10) < 3).collect();
    // The edited part hangs below a forgotten class, and so holds all that is linked to that.
    let probe = PROBE.replace('K', &format!("K{}", forgotten[forgotten.len() / 2]));
    let axiom = |class: u32| {
        let before = if class == lines / 2 { &*probe } else { "" };
        format!("{before}K{class}(u) -> K{}(u).\n", rng.u32(class / 6..=class / 2))
    };
    let names: String = forgotten.iter().map(|class| format!(", K{class}")).collect();
    format!("eliminate P{names}.\n") + &(1..lines).map(axiom).collect::<String>()
}

fn many_problems(lines: u32) -> String {
    let problem = |number| {
        let probe = if number == lines / 10 { format!("eliminate P.\n{PROBE}") } else { String::new() };
        format!("problem p{number}.\neliminate K.\nK(a{number}).\nK(u) -> B(u).\nK(u) -> C(u).\n{probe}")
    };
    (0..lines / 5).map(problem).collect()
}

/// Two-colouring, which has no first-order answer, with its limits lifted.
fn endless(number: usize) -> String {
    format!(
        "problem p{number}. eliminate X. set step_limit = 1000000000000. set time_limit = 0.
        E{number}(u, v) -> X(u) | X(v). E{number}(u, v) -> ~X(u) | ~X(v).\n"
    )
}

fn timed<T>(work: impl FnOnce() -> T) -> Duration {
    let start = Instant::now();
    work();
    start.elapsed()
}

/// The value that this share of the samples do not pass.
fn quantile(samples: &mut [Duration], share: f64) -> Duration {
    samples.sort();
    samples[((samples.len() - 1) as f64 * share).round() as usize]
}

fn ms(time: Duration) -> String {
    format!("{:.2} ms", time.as_secs_f64() * 1e3)
}

/// The times from an edit in the middle of a file to the first hover that has the new witness, and to the final answer.
fn edits(text: &str) -> [Vec<Duration>; 2] {
    let line = text.lines().position(|line| line.contains("Edited0")).unwrap() as u32;
    let mut client = Client::start(json!({}), json!({}));
    client.open(URI, text);
    client.settled(URI, 1);
    let mut press = |version: u32, waits: bool| {
        sleep(PAUSE);
        client.inbox.clear();
        let (start, name) = (Instant::now(), format!("Edited{version}(u)"));
        client.edit(URI, version, [line, 9], [line, u32::MAX], &format!("{name}."));
        while !client.hover(URI, [line, 0]).contains(&format!("P(u) := {name}")) {}
        if waits {
            client.settled(URI, version);
        }
        start.elapsed()
    };
    // The typist does not wait, so most edits come while the work on the last one goes on.
    [(2..102).map(|version| press(version, false)).collect(), (102..112).map(|version| press(version, true)).collect()]
}

fn new_witness(shape: &str, text: fn(u32) -> String) {
    let [small, large] = [LINES / 10, LINES].map(|lines| edits(&text(lines)));
    for ((work, mut small), mut large) in
        ["the new witness in a hover", "the final answer"].into_iter().zip(small).zip(large)
    {
        let ([median, most, worst], small) =
            ([0.5, 0.95, 1.0].map(|it| quantile(&mut large, it)), quantile(&mut small, 0.5));
        println!(
            "| From an edit to {work}: 50,000 lines, {shape} | {} (95%: {}, worst: {}) | 5,000 lines: {} | {:.1} |",
            ms(median),
            ms(most),
            ms(worst),
            ms(small),
            median.div_duration_f64(small)
        );
    }
}

fn busy_hover() {
    let mut client = Client::start(json!({}), json!({}));
    client.open(URI, SMALL);
    client.settled(URI, 1);
    let (mut idle, mut busy) = (Vec::new(), Vec::new());
    let sample = |client: &mut Client, times: &mut Vec<Duration>| {
        for _ in 0..100 {
            sleep(Duration::from_millis(5));
            times.push(timed(|| assert!(client.hover(URI, [2, 0]).contains("u ≃ a"))));
        }
    };
    for _ in 0..5 {
        sample(&mut client, &mut idle);
        // More jobs than there are workers, so that the spare one is at work too.
        client.open("untitled:busy", &(0..32).map(endless).collect::<String>());
        client.states("untitled:busy", 1, |states| states.len() == 32 && states.iter().all(|&it| it == "working"));
        sample(&mut client, &mut busy);
        client.notify("textDocument/didClose", document("untitled:busy"));
        sleep(PAUSE);
    }
    let (idle, busy) = (quantile(&mut idle, 0.5), quantile(&mut busy, 0.5));
    println!(
        "| A hover while every worker is busy | {} | idle: {} | {:.2} |",
        ms(busy),
        ms(idle),
        busy.div_duration_f64(idle)
    );
}

fn has_worker(client: &Client) -> bool {
    let mut threads = fs::read_dir(format!("/proc/{}/task", client.process.id())).unwrap().flatten();
    threads.any(|thread| fs::read_to_string(thread.path().join("comm")).is_ok_and(|name| name == "worker\n"))
}

/// Stops a job at random points of its first `span`, and waits until its thread is gone.
fn cancel(job: &str, text: &str, rounds: usize, span: Duration) {
    let (mut rng, mut times) = (Rng::with_seed(1), Vec::new());
    for _ in 0..rounds {
        let mut client = Client::start(json!({}), json!({"run": "onRequest"}));
        client.open(URI, text);
        client.settled(URI, 1);
        client.execute("wscan.solve", document(URI));
        sleep(span.mul_f64(rng.f64().powi(2)));
        if has_worker(&client) {
            times.push(timed(|| {
                client.execute("wscan.stop", document(URI));
                while has_worker(&client) {
                    yield_now();
                }
            }));
        }
    }
    let (median, worst) = (quantile(&mut times, 0.5), quantile(&mut times, 1.0));
    println!("| Cancel to worker idle: {job} | {} (worst of {}: {}) | | |", ms(median), times.len(), ms(worst));
}

fn resident_kilobytes(client: &Client) -> f64 {
    let status = fs::read_to_string(format!("/proc/{}/status", client.process.id())).unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:")).unwrap();
    line.trim().trim_end_matches(" kB").parse().unwrap()
}

/// Each edit makes a problem that the server has not seen, and is answered and hovered over.
fn memory() {
    let mut client = Client::start(json!({"workspace": {"codeLens": {"refreshSupport": true}}}), json!({}));
    client.open(URI, &SMALL.replace("~X(c)", "~X(c00000)"));
    let mut sizes = Vec::new();
    for edit in 1..=10_000 {
        client.edit(URI, edit + 1, [4, 4], [4, 9], &format!("{edit:05}"));
        while !client.hover(URI, [2, 0]).contains(&format!("c{edit:05}")) {}
        client.request("textDocument/codeLens", document(URI));
        client.inbox.clear();
        if edit == 100 || edit == 10_000 {
            sleep(PAUSE);
            sizes.push(resident_kilobytes(&client) / 1024.0);
        }
    }
    let (before, after) = (sizes[0], sizes[1]);
    println!("| Memory after 10,000 edits | {after:.1} MB | after 100: {before:.1} MB | {:.2} |", after / before);
}

/// Each edit makes a new problem of all the ontology's axioms. The first edits fill the store of answers for an undo.
fn memory_beside_an_ontology() {
    let mut rng = Rng::with_seed(1);
    let axioms = |class: u32| {
        let (parent, filler) = (rng.u32(class / 6..=class / 2), rng.u32(..class));
        let link = format!("SubClassOf(:C{class} ObjectSomeValuesFrom(:r :C{filler}))\n");
        format!("SubClassOf(:C{class} :C{parent})\n{}", if class.is_multiple_of(3) { &link } else { "" })
    };
    let (folder, axioms) = (tempfile::tempdir().unwrap(), String::from_iter((1..20_000).map(axioms)));
    fs::write(folder.path().join("large.ofn"), format!("Prefix(:=<http://example.org/>)\nOntology({axioms})")).unwrap();
    let uri = format!("file://{}/main.soqe", folder.path().display());
    let mut client = Client::start(json!({}), json!({}));
    client.open(&uri, "include \"large.ofn\".\neliminate C100.\nC100(a).\n");
    let mut sizes = Vec::new();
    for version in 2..402 {
        client.edit(&uri, version, [2, 0], [2, u32::MAX], &format!("C100(a{version})."));
        assert_eq!(client.settled(&uri, version), ["answered"]);
        client.inbox.clear();
        sleep(PAUSE);
        sizes.push(resident_kilobytes(&client) / 1024.0);
    }
    let mean = |sizes: &[f64]| sizes.iter().sum::<f64>() / sizes.len() as f64;
    let (early, late, most) = (mean(&sizes[10..30]), mean(&sizes[380..]), sizes.iter().copied().fold(0.0, f64::max));
    println!(
        "| Memory after 400 edits beside 20,000 classes | {late:.0} MB (most: {most:.0} MB) | after 20: {early:.0} MB | {:.2} |",
        late / early
    );
}
