//! What the client can do.

use serde_json::{Value, json};
use tower_lsp::lsp_types::ClientCapabilities;

use super::positions::ColumnUnit;
use crate::ide::page::Markup;

#[derive(Clone, Copy, Debug, Default)]
pub struct Abilities {
    pub encoding: ColumnUnit,
    pub configuration: bool,
    pub progress: bool,
    pub show_document: bool,
    pub status: bool,
    pub lens_refresh: bool,
    pub hint_refresh: bool,
    pub token_refresh: bool,
    pub versioned_edits: bool,
    pub snippets: bool,
    pub nested_symbols: bool,
    pub hover: Markup,
    pub action_literals: bool,
    pub preferred_actions: bool,
    pub apply_edit: bool,
    pub related_information: bool,
    pub label_offsets: bool,
    pub prepare_rename: bool,
    /// It knows the kinds that came after the protocol's first version, or falls back by itself.
    pub new_symbol_kinds: bool,
    pub new_completion_kinds: bool,
}

impl Abilities {
    pub fn of(client: &ClientCapabilities) -> Self {
        let client = json!(client);
        let has = |path: &str| client.pointer(path) == Some(&Value::Bool(true));
        let encodings = client["general"]["positionEncodings"].as_array();
        let lists = |path: &str| client.pointer(path).is_some_and(Value::is_array);
        let prefers_markdown = client["textDocument"]["hover"]["contentFormat"][0] == "markdown";
        Self {
            encoding: if encodings.is_some_and(|it| it.contains(&json!("utf-8"))) {
                ColumnUnit::Utf8
            } else {
                ColumnUnit::Utf16
            },
            configuration: has("/workspace/configuration"),
            progress: has("/window/workDoneProgress"),
            show_document: has("/window/showDocument/support"),
            status: has("/experimental/wscanStatus"),
            lens_refresh: has("/workspace/codeLens/refreshSupport"),
            hint_refresh: has("/workspace/inlayHint/refreshSupport"),
            token_refresh: has("/workspace/semanticTokens/refreshSupport"),
            versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            hover: if prefers_markdown { Markup::Markdown } else { Markup::Plain },
            action_literals: lists("/textDocument/codeAction/codeActionLiteralSupport/codeActionKind/valueSet"),
            preferred_actions: has("/textDocument/codeAction/isPreferredSupport"),
            apply_edit: has("/workspace/applyEdit"),
            related_information: has("/textDocument/publishDiagnostics/relatedInformation"),
            label_offsets: has(
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            prepare_rename: has("/textDocument/rename/prepareSupport"),
            new_symbol_kinds: lists("/textDocument/documentSymbol/symbolKind/valueSet"),
            new_completion_kinds: lists("/textDocument/completion/completionItemKind/valueSet"),
        }
    }
}
