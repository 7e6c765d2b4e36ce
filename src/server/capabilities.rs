//! What the server offers.

use serde_json::{Value, json};
use tower_lsp::lsp_types::ServerCapabilities;

use super::abilities::Abilities;
use super::convert;
use super::positions::ColumnUnit;
use crate::ide::abbreviations;

pub fn offered(abilities: Abilities) -> ServerCapabilities {
    const INCREMENTAL: u8 = 2;
    // The protocol allows these options only to a client that has declared the feature.
    let options_if = |is_declared: bool, options: Value| if is_declared { options } else { json!(true) };
    let commands = convert::COMMANDS.iter().map(|(_, name)| *name).chain([convert::APPLY_EDIT]);
    let offered = json!({
        "positionEncoding": if abilities.encoding == ColumnUnit::Utf8 { "utf-8" } else { "utf-16" },
        "textDocumentSync": {"openClose": true, "change": INCREMENTAL, "save": true},
        "hoverProvider": true,
        "codeLensProvider": {"resolveProvider": false},
        "codeActionProvider": options_if(abilities.action_literals, json!({"codeActionKinds": ["quickfix", "refactor.rewrite", "source"]})),
        "completionProvider": {"triggerCharacters": ["\\"]},
        "signatureHelpProvider": {"triggerCharacters": ["(", ","], "retriggerCharacters": [")"]},
        "definitionProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "renameProvider": options_if(abilities.prepare_rename, json!({"prepareProvider": true})),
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
        "executeCommandProvider": {"commands": Vec::from_iter(commands)},
        "documentOnTypeFormattingProvider": {"firstTriggerCharacter": " "},
        "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
        "experimental": {"wscanSymbols": Value::from_iter(abbreviations::SYMBOLS)},
    });
    serde_json::from_value(offered).expect("the capabilities are those of the protocol")
}
