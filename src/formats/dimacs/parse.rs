//! Reads DIMACS and QDIMACS, and checks the text against its header.
//!
//! What could mean two problems is an error. What is irregular but has one meaning is read, with a warning.

use rustc_hash::FxHashMap;

use crate::problem::{Meter, Stopped};
use crate::render::wording::count;
use crate::syntax::{Span, SpanDiagnostic, code};

/// A file as it is written.
#[derive(Debug, Default)]
pub struct Cnf {
    pub clauses: Vec<Vec<i32>>,
    pub spans: Vec<Span>,
    /// Whether each quantified variable is existential.
    pub bound: FxHashMap<u32, bool>,
    /// The existential variables, in order.
    pub outputs: Vec<i32>,
    pub has_prefix: bool,
    pub warnings: Vec<SpanDiagnostic>,
}

pub enum Unparsed {
    Error(SpanDiagnostic),
    Stopped,
}

impl From<Stopped> for Unparsed {
    fn from(_: Stopped) -> Self {
        Unparsed::Stopped
    }
}

/// A word, and its place.
type Word<'a> = (Span, &'a str);

/// The words of each line that is no comment. Of a line that starts with `%`, only that sign.
fn lines(text: &str) -> impl DoubleEndedIterator<Item = Vec<Word<'_>>> {
    let placed = move |word| {
        let start = str::as_ptr(word) as usize - text.as_ptr() as usize;
        (Span::new(start, start + str::len(word)), word)
    };
    let is_space = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}');
    let words = move |line| {
        let line = str::trim_start_matches(line, is_space);
        let words = if line.starts_with('%') { &line[..1] } else { line }.split(is_space).filter(|it| !it.is_empty());
        let is_comment = |at, word: &str| word.starts_with('c') && !(at == 1 && line.starts_with('p'));
        Vec::from_iter(words.enumerate().take_while(|&(at, word)| !is_comment(at, word)).map(|it| placed(it.1)))
    };
    text.split(['\n', '\r']).map(words).filter(|words| !words.is_empty())
}

fn is_percent(line: &[Word<'_>]) -> bool {
    line[0].1 == "%"
}

fn is_count(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

pub enum Likeness {
    Certain,
    /// It is DIMACS or a relative of it, unless it is in another language without an error.
    Possible,
    /// It has comments at most.
    Blank,
    Unlike,
}

/// Judges by the first line that is no comment.
pub fn likeness(text: &str) -> Likeness {
    let is_number = |word: &Word<'_>| is_count(word.1.trim_start_matches('-'));
    match &lines(text).find(|line| !is_percent(line)).unwrap_or_default()[..] {
        [(span, "p"), (_, "cnf"), ..] if !text[..span.start].contains("/*") => Likeness::Certain,
        [(_, "p" | "P"), (_, kind), counts @ ..] if kind.ends_with("cnf") || counts.first().is_some_and(is_number) => {
            Likeness::Possible
        }
        [first, rest @ .., (_, "0")] if rest.iter().all(is_number) && (is_number(first) || first.1.len() == 1) => {
            Likeness::Possible
        }
        [] => Likeness::Blank,
        _ => Likeness::Unlike,
    }
}

fn error<T>(span: Span, message: impl Into<String>) -> Result<T, Unparsed> {
    Err(Unparsed::Error(SpanDiagnostic::error("dimacs", span, message)))
}

fn literal((span, word): Word<'_>) -> Result<i32, Unparsed> {
    match word.parse() {
        Ok(0) if word.starts_with('-') => error(span, "`-0` is no literal; a clause ends in `0`"),
        Ok(number) if number != i32::MIN => Ok(number),
        _ if is_count(word.strip_prefix('-').unwrap_or(word)) => {
            error(span, format!("{} is too large: variables are numbered up to {}", code(word), i32::MAX))
        }
        _ => error(span, format!("expected a number, found {}", code(word))),
    }
}

/// The counts of variables and of clauses, each with its place.
fn header(line: &[Word<'_>]) -> Result<[(Span, usize); 2], Unparsed> {
    const EXAMPLE: &str = "a header such as `p cnf 3 2`, with the counts of variables and clauses";
    match *line {
        [(_, "p"), (_, "cnf"), a, b] if is_count(a.1) && is_count(b.1) => {
            Ok([a, b].map(|(span, digits)| (span, digits.parse().unwrap_or(usize::MAX))))
        }
        [(_, "p"), (span, "wcnf"), ..] | [(span, "h"), ..] => {
            error(span, "this is weighted CNF, for MaxSAT; wscan reads `p cnf` files, whose clauses have no weights")
        }
        [(_, "p"), (span, kind), ..] if !kind.eq_ignore_ascii_case("cnf") && !is_count(kind) => {
            error(span, format!("this file is of the kind {}; of the DIMACS formats, wscan reads `cnf`", code(kind)))
        }
        [(span, "p" | "P"), ..] => error(span, format!("expected {EXAMPLE}")),
        _ => error(line.first().map_or(Span::at(0), |word| word.0), format!("this DIMACS file lacks {EXAMPLE}")),
    }
}

/// The first place of each thing that the header alone can tell from damage.
#[derive(Default)]
struct Doubts {
    /// The end of a quantifier line without a `0`, where numbers follow.
    quantifier: Option<Span>,
    /// Likewise, of a line of literals.
    clause: Option<Span>,
    empty_clause: Option<Span>,
    percent: Option<Span>,
}

#[derive(Default)]
struct CnfReader {
    cnf: Cnf,
    doubts: Doubts,
    clause: Vec<i32>,
    clause_start: usize,
    /// For a quantifier line that has not come to its `0`, whether it is existential.
    open: Option<bool>,
    previous: Span,
    largest: (u32, Span),
}

pub fn parse(text: &str, meter: &Meter) -> Result<Cnf, Unparsed> {
    let mut tail = lines(text).rev().peekable();
    tail.next_if(|line| matches!(line[..], [(_, "0")]));
    let closing = tail.take_while(|line| is_percent(line)).last().map(|line| line[0].0);
    let body = &text[..closing.map_or(text.len(), |closing| closing.start)];
    let (mut reader, mut counts) = (CnfReader::default(), None);
    for line in lines(body) {
        meter.step().and_then(|()| meter.keep(64 + 24 * line.len()))?;
        if is_percent(&line) {
            reader.doubts.percent.get_or_insert(line[0].0);
        } else if counts.is_none() {
            (counts, reader.previous) = (Some(header(&line)?), line[line.len() - 1].0);
            reader.doubts.percent.take().into_iter().for_each(|span| reader.warn(span, PERCENT));
        } else {
            line.iter().enumerate().try_for_each(|(position, &word)| reader.word(word, position == 0))?;
        }
    }
    let [variables, clauses] = counts.map_or_else(|| header(&[]), Ok)?;
    reader.finish(body, clauses)?;
    if let (variable, span) = reader.largest
        && variable as usize > variables.1
    {
        reader
            .warn(span, format!("the header counts {}, but this is number {variable}", count(variables.1, "variable")));
    }
    closing
        .into_iter()
        .for_each(|span| reader.warn(span, "`%` is no part of DIMACS, and is taken for the end of the file"));
    Ok(reader.cnf)
}

const PERCENT: &str = "this line is taken for a comment, which in DIMACS starts with `c`";
const UNCLOSED: &str = "this quantifier line has no closing `0`";

impl CnfReader {
    /// One warning stands for all with its message.
    fn warn(&mut self, span: Span, message: impl Into<String>) {
        let warning = SpanDiagnostic::warning("dimacs", span, message);
        if self.cnf.warnings.iter().all(|earlier| earlier.message != warning.message) {
            self.cnf.warnings.push(warning);
        }
    }

    fn word(&mut self, word @ (span, text): Word<'_>, starts_line: bool) -> Result<(), Unparsed> {
        let previous = std::mem::replace(&mut self.previous, span);
        match text {
            "a" | "e" if !self.cnf.clauses.is_empty() || !self.clause.is_empty() => {
                return error(span, "quantifiers must come before the first clause");
            }
            "a" | "e" => {
                self.cnf.has_prefix = true;
                self.open.replace(text == "e").into_iter().for_each(|_| self.warn(previous, UNCLOSED));
                return Ok(());
            }
            "p" => return error(span, "a file has only one header"),
            _ => {}
        }
        let literal = literal(word)?;
        if literal.unsigned_abs() > self.largest.0 {
            self.largest = (literal.unsigned_abs(), span);
        }
        match (literal, self.open) {
            (0, Some(_)) => self.open = None,
            (0, None) => self.close(),
            (_, None) => {
                if self.clause.is_empty() {
                    self.clause_start = span.start;
                } else if starts_line {
                    self.doubts.clause.get_or_insert(previous);
                }
                self.clause.push(literal);
            }
            (_, Some(is_existential)) => {
                if starts_line {
                    self.doubts.quantifier.get_or_insert(previous);
                }
                self.bind(literal, span, is_existential)?;
            }
        }
        Ok(())
    }

    fn close(&mut self) {
        if self.clause.is_empty() {
            self.clause_start = self.previous.start;
            self.doubts.empty_clause.get_or_insert(self.previous);
        }
        self.cnf.spans.push(Span::new(self.clause_start, self.previous.end));
        self.cnf.clauses.push(std::mem::take(&mut self.clause));
    }

    fn bind(&mut self, variable: i32, span: Span, is_existential: bool) -> Result<(), Unparsed> {
        let before = self.cnf.bound.insert(variable.unsigned_abs(), is_existential);
        match (self.doubts.quantifier, before) {
            (Some(end), _) if variable < 0 || before.is_some() => error(end, UNCLOSED),
            _ if variable < 0 => error(span, "a quantifier binds no negative number; is a `0` missing before it?"),
            _ if !is_existential && !self.cnf.outputs.is_empty() => error(
                span,
                "a universal variable follows an existential one, but only the prefixes forall-exists and exists can \
                 be solved",
            ),
            (_, Some(before)) if before != is_existential => {
                error(span, format!("variable {variable} is both universal and existential"))
            }
            (_, Some(_)) => {
                self.warn(span, "this variable is quantified twice");
                Ok(())
            }
            (_, None) => {
                self.cnf.outputs.extend(is_existential.then_some(variable));
                Ok(())
            }
        }
    }

    /// Holds the clauses against their count in the header.
    fn finish(&mut self, text: &str, (place, promised): (Span, usize)) -> Result<(), Unparsed> {
        let end = self.previous;
        if !self.clause.is_empty() || self.open.is_some() {
            let what = if self.open.is_some() { "quantifier line" } else { "clause" };
            if self.open.is_none() {
                self.close();
            }
            // Whoever ended the line had written all of it.
            if self.cnf.clauses.len() != promised || !text[end.end..].contains(['\n', '\r']) {
                return error(end, format!("this {what} has no closing `0`, so the file may be cut short"));
            }
            self.warn(end, format!("this {what} has no closing `0`"));
        }
        let (found, Doubts { quantifier, clause, empty_clause, percent }) =
            (self.cnf.clauses.len(), std::mem::take(&mut self.doubts));
        if found == promised {
            quantifier
                .into_iter()
                .for_each(|span| self.warn(span, format!("{UNCLOSED}, so it goes on in the next line")));
            percent.into_iter().for_each(|span| self.warn(span, PERCENT));
            return Ok(());
        }
        let counts = format!("the header promises {}, and the file has {found}", count(promised, "clause"));
        let doubts = [
            (quantifier, "this quantifier line may lack its `0`"),
            (clause, "this clause may lack its `0`"),
            (empty_clause.filter(|_| found > promised), "this `0` may be a stray one, or an empty clause"),
            (percent, "this line may be a comment, or the end of the file"),
            ((found < promised).then_some(end), "the file seems cut short"),
        ];
        match doubts.into_iter().find_map(|(span, doubt)| Some((span?, doubt))) {
            Some((span, doubt)) => return error(span, format!("{doubt}: {counts}")),
            None => self.warn(place, format!("{counts}; all are read")),
        }
        Ok(())
    }
}
