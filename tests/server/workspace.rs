//! Renames, references and symbols, through includes in both directions and in closed files.

use std::fs;

use serde_json::{Value, json};
use tempfile::{TempDir, tempdir};
use tower_lsp::lsp_types::Url;

use crate::client::{Client, at};
use crate::{strings, with};

const FILES: [(&str, &str); 7] = [
    ("lib/part.soqe", "Shared(a)."),
    ("lib/other.soqe", "Shared(b)."),
    ("lib/between.soqe", "include \"part.soqe\"."),
    ("closed.soqe", "include \"lib/between.soqe\". include \"lib/other.soqe\". far_label: ~Shared(c). Taken."),
    ("deep/cousin.soqe", "include \"../lib/other.soqe\". eliminate Shared."),
    ("open.soqe", "include \"lib/part.soqe\". eliminate Shared."),
    ("stranger.soqe", "include \"deep/part.soqe\". Shared(a)."),
];

struct Workspace {
    folder: TempDir,
    client: Client,
}

impl Workspace {
    /// The included file and one of its includers are open, the first under a spelling of the client's own.
    fn new() -> Self {
        let folder = tempdir().unwrap();
        for (name, text) in FILES.into_iter().chain([("deep/part.soqe", "Shared(d).")]) {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        let mut client = Client::spawn(Client::command());
        let capabilities = json!({"workspace": {"workspaceEdit": {"documentChanges": true}}});
        let root = Url::from_file_path(folder.path()).unwrap();
        client.initialize(json!({"capabilities": capabilities, "workspaceFolders": [{"uri": root, "name": ""}]}));
        let mut workspace = Self { folder, client };
        let (part, open) = (workspace.uri("lib/p%61rt.soqe"), workspace.uri("open.soqe"));
        workspace.client.open(&part, "");
        workspace.client.edit(&part, 7, [0, 0], [0, 0], FILES[0].1);
        workspace.client.open(&open, FILES[5].1);
        workspace
    }

    fn uri(&self, name: &str) -> String {
        format!("{}/{name}", Url::from_file_path(self.folder.path()).unwrap())
    }

    fn names(&self, list: &Value, pointer: &str) -> Vec<String> {
        let mut names: Vec<String> = strings(list, pointer).iter().map(|uri| uri.replace(&self.uri(""), "")).collect();
        names.sort();
        names
    }
}

const SHARING: [&str; 5] = ["closed.soqe", "deep/cousin.soqe", "lib/other.soqe", "lib/p%61rt.soqe", "open.soqe"];

#[test]
fn a_rename_reaches_every_file_that_shares_the_symbol_from_either_end() {
    let mut workspace = Workspace::new();
    for start in [at(&workspace.uri("lib/p%61rt.soqe"), [0, 0]), at(&workspace.uri("open.soqe"), [0, 37])] {
        let changes =
            workspace.client.request("textDocument/rename", with(start, "newName", json!("New")))["documentChanges"]
                .take();
        assert_eq!(workspace.names(&changes, "/textDocument/uri"), SHARING);
        assert!(changes.as_array().unwrap().iter().all(|change| change["edits"].as_array().unwrap().len() == 1));
        assert_eq!(workspace.names(&changes, "/textDocument/version"), ["1", "7", "null", "null", "null"]);
    }
}

#[test]
fn a_rename_is_refused_if_a_closed_includer_has_the_name() {
    let mut workspace = Workspace::new();
    let params = with(at(&workspace.uri("lib/p%61rt.soqe"), [0, 0]), "newName", json!("Taken"));
    let refusal = workspace.client.refusal("textDocument/rename", params);
    assert_eq!(refusal["message"], "In closed.soqe, which shares the symbol: The name `Taken` is taken.");
}

#[test]
fn references_and_symbols_cover_closed_files_as_they_now_are() {
    let mut workspace = Workspace::new();
    let params = with(at(&workspace.uri("lib/p%61rt.soqe"), [0, 0]), "context", json!({"includeDeclaration": true}));
    let found = workspace.client.request("textDocument/references", params.clone());
    assert_eq!(workspace.names(&found, "/uri"), SHARING);
    let found = workspace.client.request("workspace/symbol", json!({"query": "far_l"}));
    assert_eq!(workspace.names(&found, "/location/uri"), ["closed.soqe"]);

    fs::write(workspace.folder.path().join("closed.soqe"), "Shared(c).").unwrap();
    let found = workspace.client.request("textDocument/references", params);
    assert_eq!(workspace.names(&found, "/uri"), SHARING[3..]);
}
