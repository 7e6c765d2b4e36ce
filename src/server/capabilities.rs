//! What the client can do, and what the server offers.

use serde_json::{Value, json};
use tower_lsp::lsp_types::{ClientCapabilities, ServerCapabilities};

use super::positions::Encoding;
use super::{commands, convert};

#[derive(Clone, Copy, Debug, Default)]
pub struct Abilities {
    pub encoding: Encoding,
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
}

impl Abilities {
    pub fn of(client: &ClientCapabilities) -> Self {
        let client = json!(client);
        let has = |path: &str| client.pointer(path) == Some(&Value::Bool(true));
        let encodings = client["general"]["positionEncodings"].as_array();
        Self {
            encoding: if encodings.is_some_and(|it| it.contains(&json!("utf-8"))) {
                Encoding::Utf8
            } else {
                Encoding::Utf16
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
        }
    }
}

pub fn offered(encoding: Encoding) -> ServerCapabilities {
    const INCREMENTAL: u8 = 2;
    let offered = json!({
        "positionEncoding": if encoding == Encoding::Utf8 { "utf-8" } else { "utf-16" },
        "textDocumentSync": {"openClose": true, "change": INCREMENTAL, "save": true},
        "hoverProvider": true,
        "codeLensProvider": {"resolveProvider": false},
        "codeActionProvider": {"codeActionKinds": ["quickfix", "refactor.rewrite"]},
        "completionProvider": {},
        "signatureHelpProvider": {"triggerCharacters": ["(", ","], "retriggerCharacters": [")"]},
        "definitionProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "renameProvider": {"prepareProvider": true},
        "documentSymbolProvider": true,
        "workspaceSymbolProvider": true,
        "foldingRangeProvider": true,
        "selectionRangeProvider": true,
        "semanticTokensProvider": {
            "legend": {"tokenTypes": convert::ROLES.map(|role| role.token_type), "tokenModifiers": ["declaration"]},
            "full": true,
            "range": true,
        },
        "inlayHintProvider": true,
        "documentFormattingProvider": true,
        "documentLinkProvider": {"resolveProvider": false},
        "executeCommandProvider": {"commands": commands::NAMES.map(|(_, name)| name)},
    });
    serde_json::from_value(offered).expect("the capabilities are those of the protocol")
}
