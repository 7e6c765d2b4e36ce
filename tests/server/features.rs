//! The usual features, as far as they are a matter of the protocol. `src/ide` tests what they say.

use serde_json::{Value, json};

use crate::client::{Client, at, document, position};
use crate::{SIMPLE, URI, range, strings, with};

#[test]
fn columns_are_in_the_encoding_that_was_agreed() {
    for (offered, agreed, column) in [(json!(["utf-16"]), "utf-16", 12), (json!(["utf-16", "utf-8"]), "utf-8", 16)] {
        let mut client = Client::spawn(Client::command());
        let result = client.initialize(json!({"capabilities": {"general": {"positionEncodings": offered}}}));
        assert_eq!(result["capabilities"]["positionEncoding"], agreed);
        client.open(URI, "P('😀') ∧ Q(a).");
        client.edit(URI, 2, [0, column], [0, column + 1], "bb");
        let hover = client.request("textDocument/hover", at(URI, [0, column]));
        assert_eq!(hover["contents"], json!({"kind": "plaintext", "value": "bb: constant."}));
        assert_eq!(hover["range"], range([0, column], [0, column + 2]));
    }
}

#[test]
fn navigation() {
    let mut client = Client::with(SIMPLE);
    let declaration = json!({"uri": URI, "range": range([0, 10], [0, 11])});
    assert_eq!(client.request("textDocument/definition", at(URI, [2, 1])), declaration);
    let params = with(at(URI, [1, 0]), "context", json!({"includeDeclaration": false}));
    assert_eq!(strings(&client.request("textDocument/references", params), "/range/start/line"), ["1", "2"]);
    assert_eq!(strings(&client.request("textDocument/documentHighlight", at(URI, [1, 0])), "/kind"), ["3", "2", "2"]);
    assert_eq!(client.request("workspace/symbol", json!({"query": "x"}))[0]["location"], declaration);
    assert_eq!(client.request("textDocument/documentSymbol", document(URI))[0]["location"], declaration);
    let params = with(document(URI), "positions", json!([position([1, 2])]));
    let selection = client.request("textDocument/selectionRange", params)[0].take();
    assert_eq!((&selection["range"], &selection["parent"]["range"]), (&range([1, 2], [1, 3]), &range([1, 0], [1, 4])));
}

#[test]
fn structure() {
    let capabilities = json!({"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": true}}});
    let mut client = Client::start(capabilities, json!({}));
    client.open(URI, &format!("problem p.\n{SIMPLE}"));
    let outline = client.request("textDocument/documentSymbol", document(URI));
    assert_eq!((&outline[0]["name"], &outline[0]["children"][0]["name"]), (&json!("p"), &json!("X")));
    assert_eq!(client.request("textDocument/foldingRange", document(URI)), json!([{"startLine": 0, "endLine": 3}]));
    let tokens = client.request("textDocument/semanticTokens/full", document(URI))["data"].take();
    assert_eq!(
        json!(tokens.as_array().unwrap()[..20]),
        json!([0, 8, 1, 5, 1, 1, 10, 1, 4, 1, 1, 0, 1, 4, 0, 0, 2, 1, 1, 0])
    );
    let line = with(document(URI), "range", range([2, 0], [2, 4]));
    assert_eq!(
        client.request("textDocument/semanticTokens/range", line)["data"],
        json!([2, 0, 1, 4, 0, 0, 2, 1, 1, 0])
    );
    let all = with(document(URI), "range", range([0, 0], [9, 0]));
    assert_eq!(strings(&client.request("textDocument/inlayHint", all.clone()), "/label"), ["/1"]);
    client.notify("workspace/didChangeConfiguration", json!({"settings": {"inlayHints": false}}));
    assert_eq!(client.request("textDocument/inlayHint", all), json!([]));
}

#[test]
fn typing() {
    let capabilities = json!({"textDocument": {"completion": {"completionItem": {"snippetSupport": true}}}});
    let mut client = Client::start(capabilities, json!({}));
    client.open(URI, "Edge(a, b).\nP(a) | Ed");
    let item = client.request("textDocument/completion", at(URI, [1, 9]))["items"][0].take();
    assert_eq!(item["textEdit"], json!({"range": range([1, 7], [1, 9]), "newText": "Edge($1, $2)"}));
    client.edit(URI, 2, [1, 9], [1, 9], "ge(a, ");
    let help = client.request("textDocument/signatureHelp", at(URI, [1, 15]));
    assert_eq!((&help["signatures"][0]["label"], &help["activeParameter"]), (&json!("Edge(u, v)"), &json!(1)));
    assert_eq!(help["signatures"][0]["parameters"][1]["label"], json!([8, 9]));
}

#[test]
fn edits_carry_the_version_that_they_are_for() {
    let mut client = Client::start(json!({"workspace": {"workspaceEdit": {"documentChanges": true}}}), json!({}));
    client.open(URI, SIMPLE);
    assert_eq!(client.request("textDocument/prepareRename", at(URI, [1, 0])), range([1, 0], [1, 1]));
    let edit = client.request("textDocument/rename", with(at(URI, [1, 0]), "newName", json!("Y")));
    assert_eq!(edit["documentChanges"][0]["textDocument"], json!({"uri": URI, "version": 1}));
    assert_eq!(strings(&edit["documentChanges"][0]["edits"], "/newText"), ["Y"; 3]);
    let refusal = client.refusal("textDocument/rename", with(at(URI, [1, 0]), "newName", json!("B")));
    assert_eq!(refusal["message"], "The name `B` is taken.");
}

#[test]
fn actions_are_of_the_kinds_asked_for() {
    let mut client = Client::with("P(a) && Q(a).\nproblem p.\nP(b).");
    let mut kinds = |only: Value| {
        let context = json!({"diagnostics": [], "only": only});
        let params = with(with(document(URI), "range", range([0, 5], [0, 5])), "context", context);
        strings(&client.request("textDocument/codeAction", params), "/kind")
    };
    assert_eq!(kinds(Value::Null), ["quickfix"]);
    assert!(kinds(json!(["refactor"])).is_empty());
}

#[test]
fn formatting() {
    let mut client = Client::with("P(a)|Q(a).\n");
    let params = with(document(URI), "options", json!({"tabSize": 2, "insertSpaces": true}));
    let edits = client.request("textDocument/formatting", params.clone());
    let changes = edits.as_array().unwrap().iter().rev().map(|it| json!({"range": it["range"], "text": it["newText"]}));
    let changed = json!({"textDocument": {"uri": URI, "version": 2}, "contentChanges": Vec::from_iter(changes)});
    client.notify("textDocument/didChange", changed);
    assert_eq!(client.request("textDocument/formatting", params), json!([]));
    assert_eq!(client.request("textDocument/prepareRename", at(URI, [0, 7])), range([0, 7], [0, 8]));
}

#[test]
fn tptp_is_known_by_its_language_id_or_its_extension() {
    let text = "% wscan: eliminate p.\ncnf(one, axiom, p(a)).\ncnf(two, axiom, ~p(U) | q(U)).\n";
    let mut client = Client::new();
    for (uri, language) in [("untitled:a", "tptp"), ("untitled:b.p", "plaintext")] {
        let document = json!({"uri": uri, "languageId": language, "version": 1, "text": text});
        client.notify("textDocument/didOpen", json!({"textDocument": document}));
        assert_eq!(client.settled(uri, 1), ["answered"]);
        assert_eq!(client.answer_lens(uri)[1], "Result: q(a)");
    }
}
