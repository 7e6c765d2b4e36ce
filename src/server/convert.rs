//! The plain data of [`crate::ide`] as the protocol's types.

use indexmap::IndexMap;
use serde_json::json;
use tower_lsp::lsp_types::{self as lsp, CompletionItemKind, OneOf, SymbolKind};

use super::abilities::Abilities;
use super::positions::Positions;
use super::view::View;
use crate::ide::completion::Completions;
use crate::ide::diagnostics::LinkedDiagnostic;
use crate::ide::folding::Fold;
use crate::ide::hints::Hint;
use crate::ide::hover::Hover;
use crate::ide::lenses::{Lens, ProblemCommand};
use crate::ide::page::Markup;
use crate::ide::signature::CallSignature;
use crate::ide::symbols::OutlineEntry;
use crate::ide::tokens::{ColouredName, NameKind};
use crate::syntax::{Edit, Severity, Span};

/// The protocol's nearest words for a [`NameKind`]. Only standard token types have a colour in every theme.
#[derive(Clone, Copy)]
pub struct ProtocolKinds {
    pub token_type: &'static str,
    symbol: SymbolKind,
    completion: CompletionItemKind,
}

const fn kinds(token_type: &'static str, symbol: SymbolKind, completion: CompletionItemKind) -> ProtocolKinds {
    ProtocolKinds { token_type, symbol, completion }
}

/// In the order of [`NameKind`].
pub const ROLES: [ProtocolKinds; 7] = [
    kinds("variable", SymbolKind::VARIABLE, CompletionItemKind::VARIABLE),
    kinds("enumMember", SymbolKind::CONSTANT, CompletionItemKind::CONSTANT),
    kinds("function", SymbolKind::FUNCTION, CompletionItemKind::FUNCTION),
    kinds("method", SymbolKind::METHOD, CompletionItemKind::METHOD),
    kinds("macro", SymbolKind::TYPE_PARAMETER, CompletionItemKind::TYPE_PARAMETER),
    kinds("namespace", SymbolKind::NAMESPACE, CompletionItemKind::MODULE),
    kinds("label", SymbolKind::KEY, CompletionItemKind::REFERENCE),
];

/// In the order of [`ProblemCommand`].
pub const COMMANDS: [(ProblemCommand, &str); 8] = [
    (ProblemCommand::Solve, "wscan.solve"),
    (ProblemCommand::Stop, "wscan.stop"),
    (ProblemCommand::SearchLonger, "wscan.searchLonger"),
    (ProblemCommand::ShowAnswer, "wscan.showAnswer"),
    (ProblemCommand::ShowDerivation, "wscan.showDerivation"),
    (ProblemCommand::ShowWitnesses, "wscan.showWitnesses"),
    (ProblemCommand::ExportLatex, "wscan.exportLatex"),
    (ProblemCommand::ExportTptp, "wscan.exportTptp"),
];

/// Applies the edit of a code action, for a client that takes actions only as commands.
pub const APPLY_EDIT: &str = "wscan.applyEdit";

fn kinds_of(role: NameKind) -> ProtocolKinds {
    ROLES[role as usize]
}

/// A kind that the protocol's first version lacks is replaced for a client that may know no other.
fn symbol_kind(view: &View, role: NameKind) -> SymbolKind {
    match kinds_of(role).symbol {
        SymbolKind::TYPE_PARAMETER if !view.abilities.new_symbol_kinds => SymbolKind::METHOD,
        SymbolKind::KEY if !view.abilities.new_symbol_kinds => SymbolKind::PROPERTY,
        kind => kind,
    }
}

/// Likewise.
fn completion_kind(view: &View, role: NameKind) -> CompletionItemKind {
    match kinds_of(role).completion {
        CompletionItemKind::TYPE_PARAMETER if !view.abilities.new_completion_kinds => CompletionItemKind::METHOD,
        CompletionItemKind::CONSTANT if !view.abilities.new_completion_kinds => CompletionItemKind::VALUE,
        kind => kind,
    }
}

pub fn hover(view: &View, hover: Hover) -> lsp::Hover {
    let kind = match view.abilities.hover {
        Markup::Markdown => lsp::MarkupKind::Markdown,
        Markup::Plain => lsp::MarkupKind::PlainText,
    };
    let contents = lsp::HoverContents::Markup(lsp::MarkupContent { kind, value: hover.text });
    lsp::Hover { contents, range: Some(view.range(hover.span)) }
}

/// For a client that takes no related places, the message names them.
pub fn diagnostic(view: &View, LinkedDiagnostic { mut found, mut related }: LinkedDiagnostic) -> lsp::Diagnostic {
    if !view.abilities.related_information {
        for (place, note) in related.drain(..) {
            let line = view.positions(place.file).position(place.span.start).line + 1;
            let path = view.snapshot.analysis.files[place.file].path.as_deref().filter(|_| place.file != 0);
            let file = path.map(|path| format!("{}, ", path.display())).unwrap_or_default();
            found.message += &format!("\n({note}: {file}line {line})");
        }
    }
    let locate = |(place, message)| Some(lsp::DiagnosticRelatedInformation { location: view.locate(place)?, message });
    lsp::Diagnostic {
        range: view.range(found.span),
        severity: Some(match found.severity {
            Severity::Error => lsp::DiagnosticSeverity::ERROR,
            Severity::Warning => lsp::DiagnosticSeverity::WARNING,
            Severity::Note => lsp::DiagnosticSeverity::INFORMATION,
        }),
        code: Some(lsp::NumberOrString::String(found.code.to_owned())),
        source: Some("wscan".to_owned()),
        message: found.message,
        related_information: (!related.is_empty()).then(|| related.into_iter().filter_map(locate).collect()),
        ..lsp::Diagnostic::default()
    }
}

pub fn command(view: &View, title: &str, command: ProblemCommand, problem: &str) -> lsp::Command {
    lsp::Command {
        // VS Code would draw an icon for `$(name)`.
        title: title.replace("$(", "$\u{200B}(").replace(char::is_control, " "),
        command: COMMANDS[command as usize].1.to_owned(),
        arguments: Some(vec![json!({"textDocument": {"uri": view.uri}, "problem": problem})]),
    }
}

pub fn lens(view: &View, lens: Lens<'_>) -> lsp::CodeLens {
    let command = command(view, &lens.title, lens.command, lens.problem);
    lsp::CodeLens { range: view.range(lens.span), command: Some(command), data: None }
}

pub fn text_edit(positions: Positions<'_>, edit: Edit) -> lsp::TextEdit {
    lsp::TextEdit { range: positions.range(edit.span), new_text: edit.text }
}

/// Edits by file, which may come from several views.
#[derive(Default)]
pub struct Edits(IndexMap<(lsp::Url, Option<i32>), Vec<lsp::TextEdit>>);

impl Edits {
    pub fn add(&mut self, view: &View, edits: impl IntoIterator<Item = (usize, Edit)>) {
        let mut files = IndexMap::<usize, Vec<lsp::TextEdit>>::new();
        for (file, edit) in edits {
            files.entry(file).or_default().push(text_edit(view.positions(file), edit));
        }
        self.0.extend(files.into_iter().filter_map(|(file, edits)| Some((view.identify(file)?, edits))));
    }

    /// With each document's version where the client takes one, so that it never applies an edit to another text.
    pub fn finish(self, abilities: Abilities) -> lsp::WorkspaceEdit {
        if !abilities.versioned_edits {
            return lsp::WorkspaceEdit::new(self.0.into_iter().map(|((uri, _), edits)| (uri, edits)).collect());
        }
        let versioned = |((uri, version), edits): (_, Vec<_>)| lsp::TextDocumentEdit {
            edits: edits.into_iter().map(OneOf::Left).collect(),
            text_document: lsp::OptionalVersionedTextDocumentIdentifier { uri, version },
        };
        let document_changes = Some(lsp::DocumentChanges::Edits(self.0.into_iter().map(versioned).collect()));
        lsp::WorkspaceEdit { document_changes, ..lsp::WorkspaceEdit::default() }
    }
}

pub fn completions(view: &View, completions: Completions) -> lsp::CompletionList {
    let range = view.range(completions.span);
    let items = completions.items.into_iter().enumerate().map(|(position, item)| {
        let is_snippet = view.abilities.snippets && (1..=20).contains(&item.arguments);
        let new_text = if is_snippet {
            let holes: Vec<String> = (1..=item.arguments).map(|number| format!("${number}")).collect();
            format!("{}({})", item.text.replace('\\', "\\\\").replace('$', "\\$"), holes.join(", "))
        } else {
            item.text.clone()
        };
        lsp::CompletionItem {
            kind: Some(item.role.map_or(CompletionItemKind::KEYWORD, |role| completion_kind(view, role))),
            detail: Some(item.detail).filter(|detail| !detail.is_empty()),
            sort_text: Some(format!("{position:04}")),
            filter_text: Some(item.abbreviation.as_deref().unwrap_or(item.text.trim_start_matches('\'')).to_owned()),
            insert_text_format: is_snippet.then_some(lsp::InsertTextFormat::SNIPPET),
            text_edit: Some(lsp::TextEdit { range, new_text }.into()),
            label: item.abbreviation.unwrap_or(item.text),
            ..lsp::CompletionItem::default()
        }
    });
    lsp::CompletionList { is_incomplete: completions.is_cut, items: items.collect() }
}

pub fn signature(view: &View, signature: CallSignature) -> lsp::SignatureHelp {
    let mut label = format!("{}(", signature.name);
    let mut parameters = Vec::new();
    for parameter in &signature.parameters {
        label += if parameters.is_empty() { "" } else { ", " };
        let start = view.abilities.encoding.length(&label);
        label += parameter;
        let part = match view.abilities.label_offsets {
            true => lsp::ParameterLabel::LabelOffsets([start, view.abilities.encoding.length(&label)]),
            false => lsp::ParameterLabel::Simple(parameter.clone()),
        };
        parameters.push(lsp::ParameterInformation { label: part, documentation: None });
    }
    let information = lsp::SignatureInformation {
        label: label + ")",
        documentation: Some(lsp::Documentation::String(signature.kind.to_owned())),
        parameters: Some(parameters),
        active_parameter: None,
    };
    let active_parameter = Some(signature.active as u32);
    lsp::SignatureHelp { signatures: vec![information], active_signature: Some(0), active_parameter }
}

#[expect(deprecated, reason = "the type has no other constructor")]
pub fn document_symbol(view: &View, symbol: OutlineEntry) -> lsp::DocumentSymbol {
    lsp::DocumentSymbol {
        name: symbol.name,
        kind: symbol_kind(view, symbol.role),
        range: view.range(symbol.span),
        selection_range: view.range(symbol.name_span),
        children: Some(symbol.children.into_iter().map(|child| document_symbol(view, child)).collect()),
        detail: None,
        tags: None,
        deprecated: None,
    }
}

#[expect(deprecated, reason = "the type has no other constructor")]
pub fn symbol_information(
    view: &View,
    symbol: OutlineEntry,
    container_name: Option<String>,
    location: lsp::Location,
) -> lsp::SymbolInformation {
    let kind = symbol_kind(view, symbol.role);
    lsp::SymbolInformation { name: symbol.name, kind, location, container_name, tags: None, deprecated: None }
}

pub fn folding_range(fold: Fold) -> lsp::FoldingRange {
    let kind = fold.is_comment.then_some(lsp::FoldingRangeKind::Comment);
    lsp::FoldingRange { start_line: fold.first as u32, end_line: fold.last as u32, kind, ..Default::default() }
}

pub fn selection_range(view: &View, spans: Vec<Span>) -> Option<lsp::SelectionRange> {
    let nest =
        |parent: Option<_>, span| Some(lsp::SelectionRange { range: view.range(span), parent: parent.map(Box::new) });
    spans.into_iter().rev().fold(None, nest)
}

pub fn semantic_tokens(view: &View, tokens: Vec<ColouredName>) -> lsp::SemanticTokens {
    let mut last = lsp::Position::default();
    let mut position = view.positions(0).ascending(tokens.first().map_or(0, |token| token.span.start));
    let encode = |token: ColouredName| {
        let (start, end) = (position(token.span.start), position(token.span.end));
        let encoded = lsp::SemanticToken {
            delta_line: start.line - last.line,
            delta_start: start.character - if start.line == last.line { last.character } else { 0 },
            length: end.character.checked_sub(start.character).filter(|_| start.line == end.line)?,
            token_type: token.role as u32,
            token_modifiers_bitset: token.is_declaration.into(),
        };
        last = start;
        Some(encoded)
    };
    lsp::SemanticTokens { result_id: None, data: tokens.into_iter().filter_map(encode).collect() }
}

pub fn inlay_hint(view: &View, hint: Hint) -> lsp::InlayHint {
    lsp::InlayHint {
        position: view.positions(0).position(hint.offset),
        label: hint.label.into(),
        kind: (!hint.is_padded).then_some(lsp::InlayHintKind::TYPE),
        padding_left: Some(hint.is_padded),
        padding_right: None,
        text_edits: None,
        tooltip: None,
        data: None,
    }
}
