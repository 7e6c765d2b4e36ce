//! Reports and derivations as Markdown. Text from a file is escaped or set as code, so it stays text.

use super::breaking::broken_after;
use super::outline::{ReportLine, WIDTH, outline};
use super::report::{Place, Source};
use super::wording::{self, capitalised};
use super::{Derivation, Entry, Notation, Report, Step};

/// Plain text that no renderer takes for markup, HTML or a link.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    let mut previous = ' ';
    for c in text.chars() {
        // A full stop or colon inside a word could make an automatic link.
        let after_link_mark = matches!(previous, '.' | ':') && !c.is_whitespace();
        if after_link_mark {
            escaped.insert(escaped.len() - 1, '\\');
        }
        if "\\`*_[]<>#|~&!$@".contains(c) || (escaped.is_empty() && "-+=".contains(c)) {
            escaped.push('\\');
        }
        escaped.push(if c.is_control() { ' ' } else { c });
        previous = c;
    }
    escaped
}

/// A code span.
pub fn code(text: &str) -> String {
    let text = text.replace(char::is_control, " ");
    let ticks = "`".repeat(longest_tick_run(&text) + 1);
    let pad = if text.is_empty() || text.starts_with('`') || text.ends_with('`') { " " } else { "" };
    format!("{ticks}{pad}{text}{pad}{ticks}")
}

/// A fenced block, with its final line end.
pub fn block(language: &str, text: &str) -> String {
    let fence = "`".repeat(longest_tick_run(text).max(2) + 1);
    format!("{fence}{language}\n{text}\n{fence}\n")
}

fn longest_tick_run(text: &str) -> usize {
    text.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}

/// A link to a line of a file, whose path is absolute or relative to the Markdown.
pub fn link(text: &str, file: &str, line: usize) -> String {
    let is_absolute = std::path::Path::new(file).is_absolute();
    let mut target = String::from(if !is_absolute {
        ""
    } else if file.starts_with('/') {
        "file://"
    } else {
        "file:///"
    });
    for byte in file.bytes() {
        match byte {
            b'\\' if cfg!(windows) => target.push('/'),
            _ if byte.is_ascii_alphanumeric() || b"/._-".contains(&byte) => target.push(char::from(byte)),
            _ => target += &format!("%{byte:02X}"),
        }
    }
    format!("[{}]({target}#L{line})", escape(text))
}

/// The name of a formula, as a link to its statement if that is in a file.
pub fn source(source: &Source) -> String {
    match &source.place {
        Some(Place { file: Some(file), line, .. }) => link(&source.name(), file, *line),
        _ => escape(&source.name()),
    }
}

/// A report, with its derivation if it has one.
pub fn report(report: &Report) -> String {
    let mut out = format!("# {}\n\n{}.\n", escape(&report.name), capitalised(report.summary));
    for section in outline(report) {
        out += &format!("\n**{}**\n", capitalised(&section.label));
        for run in section.lines.chunk_by(|a, b| std::mem::discriminant(a) == std::mem::discriminant(b)) {
            out.push('\n');
            out += &paragraph(run);
        }
    }
    if let Some(steps) = report.derivation.as_ref().filter(|it| !it.is_empty()) {
        out += "\n## Derivation\n\n";
        out += &derivation(steps, report.notation);
    }
    out
}

/// Lines of one kind.
fn paragraph(lines: &[ReportLine<'_>]) -> String {
    let text = |line: &ReportLine<'_>| match line {
        ReportLine::Formula(text) => text.to_string(),
        ReportLine::Verbatim(text) => text.clone(),
        ReportLine::Prose(text) => escape(text),
        ReportLine::Went(went) => {
            let excerpt = went.excerpt.as_deref().map(|text| format!(": {}", code(text))).unwrap_or_default();
            format!("- {}{excerpt}", source(went))
        }
        ReportLine::From(sources) => sources.sentence(source),
    };
    let text = lines.iter().map(text).collect::<Vec<_>>().join("\n");
    match lines[0] {
        ReportLine::Formula(_) => block("soqe", &text),
        ReportLine::Verbatim(_) => block("text", &text),
        _ => text + "\n",
    }
}

/// Each step of a derivation, with the set that it leaves and that set's witnesses.
pub fn derivation(derivation: &Derivation, notation: Notation) -> String {
    let mut parts = Vec::new();
    for (position, stage) in derivation.stages().into_iter().enumerate() {
        let step = position.checked_sub(1).map(|position| &derivation.steps[position]);
        match step {
            Some(step) => {
                parts.push(format!("### {position}. {}\n", step.heading(notation, code)));
                parts.push(format!("*{}*\n", step.explanation));
            }
            None if derivation.initial.is_empty() && stage.witnesses.is_empty() => {}
            None => parts.push("### Start\n".to_owned()),
        }
        parts.extend((step.is_none() && derivation.negated).then(|| format!("{}\n", wording::NEGATED)));
        parts.extend(step.and_then(changes));
        let entries = stage.set.unwrap_or_else(|| step.iter().flat_map(|step| &step.added).collect());
        let mut lines: Vec<String> = entries
            .into_iter()
            .map(|entry: &Entry| broken_after(&format!("({})", entry.number), &entry.formula, WIDTH))
            .collect();
        if !lines.is_empty() && !stage.witnesses.is_empty() {
            lines.push(String::new());
        }
        lines.extend(stage.witnesses.iter().map(|witness| witness.equation(notation)));
        parts.extend((!lines.is_empty()).then(|| block("soqe", &lines.join("\n"))));
    }
    if !derivation.definitions.is_empty() {
        parts.extend(["### Definitions\n".to_owned(), block("soqe", &derivation.definitions.join("\n"))]);
    }
    parts.join("\n")
}

fn changes(step: &Step) -> Option<String> {
    let added: Vec<String> = step.added.iter().map(|entry| entry.number.to_string()).collect();
    match (added.join(", "), step.removed_list()) {
        (added, removed) if added.is_empty() && removed.is_empty() => None,
        (added, removed) if added.is_empty() => Some(format!("Removes {removed}.\n")),
        (added, removed) if removed.is_empty() => Some(format!("Adds {added}.\n")),
        (added, removed) => Some(format!("Adds {added} and removes {removed}.\n")),
    }
}
