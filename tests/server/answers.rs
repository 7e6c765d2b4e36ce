//! When answers are sought, and how they follow edits and settings.

use serde_json::json;

use crate::client::{Client, at, document};
use crate::{SIMPLE, URI, endless, limited, range, strings};

#[test]
fn hover_lens_and_diagnostic_show_one_witness_and_follow_an_edit() {
    let mut client = Client::with(SIMPLE);
    for (version, constant) in [(2, "a"), (3, "b"), (4, "a")] {
        client.edit(URI, version, [1, 2], [1, 3], constant);
        client.settled(URI, version);
        assert!(client.hover(URI, [1, 0]).starts_with(&format!("```soqe\nX(u) := u ≃ {constant}\n```")));
        assert_eq!(
            client.answer_lens(URI)[..2],
            [format!("X(u) := u ≃ {constant}"), format!("Result: B({constant}) ∨ C({constant})")]
        );
        let [note] = &client.diagnostics(URI)[..] else { panic!() };
        assert_eq!(note["message"], format!("X(u) := u ≃ {constant}"));
        assert_eq!((&note["severity"], &note["range"]), (&json!(3), &range([0, 10], [0, 11])));
    }
}

#[test]
fn a_problem_with_an_error_gets_no_verdict_and_the_others_go_on() {
    let mut client = Client::new();
    client.open(URI, &format!("problem broken.\n{}B(a, b). B(a).\nproblem fine.\n{SIMPLE}problem none.\n", endless()));
    assert_eq!(client.settled(URI, 1), ["error", "answered", "empty"]);
    assert_eq!(strings(&json!(client.diagnostics(URI)), "/code"), ["arity", "witness"]);
    let lenses = client.request("textDocument/codeLens", document(URI));
    assert!(strings(&lenses, "/command/arguments/0/problem").iter().all(|name| name == "fine"));
}

#[test]
fn an_edit_outdates_the_answer_at_once() {
    let mut client = Client::with(SIMPLE);
    client.edit(URI, 2, [0, 0], [3, 0], &endless());
    assert!(!client.hover(URI, [0, 10]).contains("u ≃ a"));
    let lenses = client.lenses(URI);
    assert!(lenses[0].starts_with("Outdated: X(u) := u ≃ a") || lenses[0].starts_with("Best so far: "), "{lenses:?}");
    assert_eq!(lenses[1..], ["Eliminating… Stop"]);
    client.states(URI, 2, |states| states == ["working"]);
    assert!(client.diagnostics(URI).is_empty());
}

#[test]
fn a_half_typed_line_keeps_the_last_answer_in_the_lens_alone() {
    let mut client = Client::with(SIMPLE);
    client.edit(URI, 2, [3, 0], [3, 0], "X(b) |");
    assert_eq!(client.settled(URI, 2), ["error"]);
    assert_eq!(client.answer_lens(URI), ["Outdated: X(u) := u ≃ a", "Result: B(a) ∨ C(a)", "before the error"]);
    assert!(!client.hover(URI, [0, 10]).contains("u ≃ a"));
    assert_eq!(strings(&json!(client.diagnostics(URI)), "/code"), ["syntax"]);
}

#[test]
fn the_best_answer_so_far_is_shown_and_outlasts_a_stop() {
    let mut client = Client::new();
    client.open(URI, &format!("{}eliminate Y. Y(u) <-> A(u).", endless()));
    client.next("wscan/status", |status| status["problems"][0]["best"] == true);
    let hover = client.hover(URI, [4, 10]);
    assert!(hover.contains("Y(u) := A(u)") && hover.contains("best answer so far. The search goes on"), "{hover}");
    let reply = client.request("wscan/answer", document(URI));
    assert_eq!((&reply["state"], reply["answer"].is_null()), (&json!("working"), true));
    assert_eq!(strings(&reply["best"]["partial"]["solution"]["witnesses"], "/text"), ["Y(u) := A(u)"]);
    client.execute("wscan.stop", document(URI));
    assert_eq!(client.settled(URI, 1), ["idle"]);
    assert_eq!(client.answer_lens(URI)[0], "Best so far: Y(u) := A(u)");
}

#[test]
fn the_worst_verdict_is_in_the_status_the_lens_and_the_answer() {
    let mut client = Client::new();
    client.open(URI, "problem a. modal []p -> p. expect R(u, u).\nexpect true.\nproblem b. solve X. X <-> P. X.");
    let status = client.next("wscan/status", |it| strings(&it["problems"], "/state") == ["answered"; 2]);
    assert_eq!(strings(&status["problems"], "/verdict"), ["refuted", "unsolvable"]);
    assert_eq!(client.answer_lens(URI)[0], "✗ 1 claim refuted");
    let verdicts = client.request("wscan/answer", document(URI))["answer"]["verdicts"].take();
    assert_eq!(strings(&verdicts, "/verdict"), ["refuted", "proved"]);
    assert_eq!(
        (&verdicts[0]["source"]["range"], &verdicts[0]["countermodel"]["kripke"]),
        (&range([1, 0], [1, 12]), &json!(true))
    );
}

#[test]
fn one_setting_gives_the_notation_of_every_view() {
    let mut client = Client::start(json!({}), json!({"notation": "ascii"}));
    client.open(URI, SIMPLE);
    client.settled(URI, 1);
    let markdown = client.request("wscan/derivation", document(URI))["markdown"].to_string();
    let note = client.diagnostics(URI)[0]["message"].to_string();
    for view in [client.hover(URI, [0, 10]), client.answer_lens(URI).remove(0), note, markdown] {
        assert!(view.contains("X(u) := u = a") && !view.contains('≃'), "{view}");
    }
}

#[test]
fn in_a_large_file_no_hover_shows_the_answer_from_before_an_edit() {
    let mut client = Client::with(&format!("{SIMPLE}{}", "Other(c, d, e). % of no concern to X\n".repeat(2000)));
    client.edit(URI, 2, [1, 2], [1, 3], "b");
    let hover = client.hover(URI, [1, 0]);
    assert!(hover.contains("eliminated predicate") && !hover.contains("u ≃ a"), "{hover}");
    client.settled(URI, 2);
    assert!(client.hover(URI, [1, 0]).contains("u ≃ b"));
}

#[test]
fn an_edit_cancels_the_job_and_a_change_of_layout_does_not() {
    let mut client = Client::start(json!({"window": {"workDoneProgress": true}}), json!({}));
    client.open(URI, &endless());
    let token = client.next("$/progress", |it| it["value"]["kind"] == "begin")["token"].take();
    client.edit(URI, 2, [0, 0], [0, 0], "% A comment.\n");
    client.states(URI, 2, |states| states == ["working"]);
    client.inbox.retain(|it| it["params"]["value"]["kind"] != "report");
    let next = client.next("$/progress", |_| true);
    assert_eq!((&next["token"], &next["value"]["kind"]), (&token, &json!("report")));
    client.edit(URI, 3, [0, 0], [9, 0], SIMPLE);
    assert_eq!(client.next("$/progress", |it| it["value"]["kind"] == "end")["token"], token);
    assert_eq!(client.settled(URI, 3), ["answered"]);
}

#[test]
fn layout_moves_the_answers_and_needs_no_work() {
    let mut client = Client::start(json!({}), json!({"run": "onRequest"}));
    client.open(URI, SIMPLE);
    assert_eq!(client.settled(URI, 1), ["idle"]);
    client.execute("wscan.solve", document(URI));
    client.states(URI, 1, |states| states == ["answered"]);
    client.edit(URI, 2, [0, 0], [0, 0], "/* moved */\n\n  ");
    assert_eq!(client.states(URI, 2, |_| true), ["answered"]);
    assert_eq!(client.diagnostics(URI)[0]["range"], range([2, 12], [2, 13]));
    client.edit(URI, 3, [3, 2], [3, 3], "b");
    assert_eq!(client.states(URI, 3, |_| true), ["idle"]);
    assert_eq!(client.lenses(URI)[1..], ["Eliminate"]);
    client.edit(URI, 4, [3, 2], [3, 3], "a");
    assert_eq!(client.states(URI, 4, |_| true), ["answered"]);
}

#[test]
fn a_fast_problem_does_not_wait_for_slow_ones() {
    let mut client = Client::start(json!({}), json!({"workers": 1}));
    let slow = |number: u32| format!("problem slow{number}.\n{}", endless().replace('E', &format!("E{number}")));
    client.open(URI, &format!("{}{}{}problem fast.\n{SIMPLE}", slow(1), slow(2), slow(3)));
    assert_eq!(client.states(URI, 1, |states| states[3] != "working"), ["working", "working", "working", "answered"]);
}

#[test]
fn elimination_can_wait_for_a_save() {
    let mut client = Client::start(json!({}), json!({"wscan": {"run": "onSave"}}));
    client.open(URI, SIMPLE);
    assert_eq!(client.settled(URI, 1), ["answered"]);
    client.edit(URI, 2, [1, 2], [1, 3], "b");
    assert_eq!(client.settled(URI, 2), ["idle"]);
    assert!(client.hover(URI, [0, 10]).starts_with("Not eliminated yet"));
    client.notify("textDocument/didSave", document(URI));
    client.states(URI, 2, |states| states == ["answered"]);
}

#[test]
fn a_limit_gives_a_warning_whose_fix_raises_it() {
    let mut client = Client::with(&limited());
    let warning = client.diagnostics(URI).remove(0);
    assert_eq!((&warning["severity"], &warning["code"]), (&json!(2), &json!("limit")));
    assert!(warning["message"].as_str().unwrap().contains("the step limit of 20"));
    assert!(matches!(warning["range"]["start"]["line"].as_u64(), Some(1 | 2)));
    let params = json!({"textDocument": {"uri": URI}, "range": warning["range"], "context": {"diagnostics": []}});
    let fix = client.request("textDocument/codeAction", params)[0].take();
    assert_eq!(fix["edit"]["changes"][URI], json!([{"range": range([3, 17], [3, 19]), "newText": "80"}]));
}

#[test]
fn settings_take_effect_without_a_restart() {
    let mut client = Client::with(SIMPLE);
    client.notify("workspace/didChangeConfiguration", json!({"settings": {"wscan": {"witnessDiagnostics": false}}}));
    client.settled(URI, 1);
    assert!(client.diagnostics(URI).is_empty());
    client.notify("workspace/didChangeConfiguration", json!({"settings": {"stepLimit": 30, "run": 7}}));
    assert!(client.next("window/showMessage", |_| true)["message"].as_str().unwrap().contains("wscan.run"));
    client.edit(URI, 2, [0, 0], [9, 0], crate::COLOURS);
    client.settled(URI, 2);
    assert_eq!(client.lenses(URI), ["No result within the step limit of 30", "Search longer"]);
}

#[test]
fn settings_are_asked_for_before_any_work() {
    let mut client = Client::start(json!({"workspace": {"configuration": true}}), json!({}));
    client.configuration = json!({"run": "onRequest"});
    client.open(URI, SIMPLE);
    assert_eq!(client.settled(URI, 1), ["idle"]);
    client.configuration = json!([]);
    client.notify("workspace/didChangeConfiguration", json!({"settings": null}));
    client.states(URI, 1, |states| states == ["answered"]);
}

#[test]
fn a_client_that_can_refresh_is_asked_to() {
    let refresh = json!({"refreshSupport": true});
    let mut client = Client::start(json!({"workspace": {"codeLens": refresh, "inlayHint": refresh}}), json!({}));
    client.open(URI, SIMPLE);
    client.next("workspace/codeLens/refresh", |_| true);
    client.next("workspace/inlayHint/refresh", |_| true);
    let mut plain = Client::with(SIMPLE);
    plain.request("textDocument/hover", at(URI, [0, 0]));
    assert!(plain.inbox.iter().all(|message| message["id"].is_null()));
}

#[test]
fn a_hover_works_out_what_forgetting_would_give() {
    let mut client = Client::with("A(c).\n~A(u) | B(u).\n");
    let hover = std::iter::repeat_with(|| client.hover(URI, [0, 0])).find(|it| !it.contains("Hover again")).unwrap();
    assert!(hover.contains("**Forgetting `A`**") && hover.contains("```soqe\nB(c)\n```"), "{hover}");
    assert!(client.lenses(URI).is_empty());
}

#[test]
fn closing_clears_the_diagnostics() {
    let mut client = Client::with("P(a). P(a, b).");
    assert_eq!(client.diagnostics(URI).len(), 1);
    client.notify("textDocument/didClose", document(URI));
    client.states(URI, 1, |states| states.is_empty());
    assert!(client.diagnostics(URI).is_empty());
}
