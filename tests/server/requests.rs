//! The `wscan/…` requests.

use serde_json::{Value, json};

use crate::client::{Client, at, document};
use crate::{SIMPLE, URI, endless, limited, range, strings, with};

/// Its answer is a fixpoint, which no order of purifications leads to.
const REACH: &str = "eliminate X.\nX(source).\nX(u) & Edge(u, v) -> X(v).\n~X(sink).\nset step_limit = 2000.\n";

#[test]
fn the_answer_is_that_of_the_problem_at_the_cursor() {
    let mut client = Client::with(&format!("problem one.\nP(a) &.\nproblem two.\n{SIMPLE}"));
    let reply = client.request("wscan/answer", at(URI, [4, 0]));
    assert_eq!((&reply["problem"], &reply["state"], &reply["version"]), (&json!("two"), &json!("answered"), &json!(1)));
    assert_eq!((&reply["range"], &reply["answer"]["result"]), (&range([2, 0], [5, 20]), &json!("B(a) | C(a)")));
    let witness = json!({"predicate": "X", "variables": ["u"], "formula": "u = a", "text": "X(u) := u = a"});
    assert_eq!(
        reply["answer"]["solution"],
        json!({"witnesses": [witness], "parameters": [], "choices": [], "condition": null})
    );
    let broken = client.request("wscan/answer", document(URI));
    assert_eq!((&broken["state"], &broken["answer"]), (&json!("error"), &Value::Null));
    assert_eq!(client.refusal("wscan/derivation", document(URI))["code"], -32803);
    assert_eq!(client.request("wscan/answer", with(document(URI), "problem", json!("three"))), Value::Null);
}

#[test]
fn after_a_limit_the_answer_says_how_far_it_came() {
    let mut client = Client::with(&format!("{}eliminate Y. Y(a).", limited()));
    let answer = client.request("wscan/answer", document(URI))["answer"].take();
    assert_eq!((&answer["outcome"], &answer["result"]), (&json!("limit"), &Value::Null));
    assert_eq!([&answer["partial"]["eliminated"], &answer["partial"]["remaining"]], [&json!(["Y"]), &json!(["X"])]);
    assert_eq!(strings(&answer["partial"]["solution"]["witnesses"], "/predicate"), ["Y"]);
    assert!(answer["stuck"][0]["message"].as_str().unwrap().starts_with("X stays"), "{answer}");
    assert!(answer["resolvents"][0].as_str().unwrap().contains("E("), "{answer}");
}

#[test]
fn a_derivation_leads_from_the_clauses_to_the_result() {
    let mut client = Client::start(json!({}), json!({"run": "onRequest"}));
    client.open(URI, SIMPLE);
    let reply = client.request("wscan/derivation", document(URI));
    let clauses = reply["clauses"].as_array().unwrap();
    let texts = |set: &Value| -> Vec<String> {
        let text = |number: &Value| {
            clauses.iter().find(|it| it["number"] == *number).unwrap()["text"].as_str().unwrap().into()
        };
        set.as_array().unwrap().iter().map(text).collect()
    };
    assert_eq!(texts(&reply["initial"]["set"]), ["X(a)", "~X(u) | B(u) | C(u)"]);
    assert_eq!(clauses[1]["literals"], json!(["~X(u)", "B(u)", "C(u)"]));
    assert_eq!(clauses[1]["source"], json!({"uri": URI, "range": range([2, 0], [2, 20])}));
    assert_eq!(strings(&reply["initial"]["witnesses"], "/predicate"), ["X"]);
    let steps = reply["steps"].as_array().unwrap();
    assert_eq!((json!(steps.len()), &reply["omitted"]), (reply["answer"]["steps"].clone(), &json!(0)));
    assert_eq!(texts(&steps.last().unwrap()["set"]), ["B(a) | C(a)"]);
    assert!(reply["markdown"].as_str().unwrap().contains("### Start"));
}

#[test]
fn the_picked_clause_decides_the_witness() {
    let mut client = Client::with(SIMPLE);
    let choices = client.request("wscan/choices", document(URI))["choices"].take();
    assert_eq!(strings(&choices, "/text"), ["[X(a)]", "[~X(u)] | B(u) | C(u)"]);
    assert_eq!(strings(&choices, "/oneSided"), ["true", "true"]);
    for (choice, witness) in choices.as_array().unwrap().iter().zip(["u = a", "B(u) | C(u)"]) {
        let reply = client.request("wscan/derivation", with(document(URI), "picks", json!([choice["pick"]])));
        assert_eq!(reply["answer"]["solution"]["witnesses"][0]["formula"], witness);
    }
    let wrong = with(document(URI), "picks", json!([{"clause": 99, "literal": 0}]));
    assert_eq!(client.request("wscan/choices", wrong)["failed"], 0);
}

#[test]
fn by_hand_has_every_clause_under_the_number_of_the_steps_and_says_why_a_pick_fails() {
    let mut client =
        Client::with("eliminate X.\nOther(a).\nX(a).\nB(u, v) | ~X(u) | X(v).\n~X(c).\nset step_limit = 5000.\n");
    let numbered =
        |list: &Value| Vec::from_iter(strings(list, "/number").into_iter().zip(strings(list, "/source/range")));
    let by_hand = client.request("wscan/choices", document(URI));
    let steps = client.request("wscan/derivation", document(URI));
    let initial = json!(steps["clauses"].as_array().unwrap()[..4]);
    assert_eq!([numbered(&by_hand["context"]), numbered(&by_hand["clauses"])].concat(), numbered(&initial));

    let endless =
        by_hand["choices"].as_array().unwrap().iter().find(|it| it["text"].as_str().unwrap().contains("[~X(u)]"));
    let reply = client.request("wscan/choices", with(document(URI), "picks", json!([endless.unwrap()["pick"]])));
    assert!(reply["failed"] == 0 && reply["reason"].as_str().unwrap().contains("keeps giving new clauses"), "{reply}");
    assert!(reply["resolvents"][0].as_str().unwrap().contains("B("), "{reply}");
}

#[test]
fn a_theory_comes_as_a_change_in_the_notation_and_width_asked_for() {
    let mut client =
        Client::with("eliminate X.\nstays: Other(c).\nup: Before(u) -> X(u).\ndown: X(u) -> Afterwards(u).\n");
    let params = with(with(document(URI), "notation", json!("unicode")), "width", json!(20));
    let change = client.request("wscan/answer", params)["answer"]["change"].take();
    assert_eq!(
        (strings(&change["went"], "/name"), &change["unchanged"]),
        (vec!["up".into(), "down".into()], &json!(1))
    );
    assert_eq!(strings(&change["came"][0]["sources"], "/source/range/start/line"), ["2", "3"]);
    let formula = change["came"][0]["formula"].as_str().unwrap();
    assert!(formula.starts_with('∀') && formula.lines().all(|line| line.chars().count() <= 20), "{formula}");
}

#[test]
fn witnesses_come_as_many_as_are_asked_for() {
    let mut client = Client::with(SIMPLE);
    let reply = client.request("wscan/witnesses", with(document(URI), "count", json!(2)));
    let mut formulas = strings(&reply["solutions"], "/witnesses/0/formula");
    formulas.sort();
    assert_eq!((formulas, &reply["more"]), (vec!["B(u) | C(u)".to_owned(), "u = a".to_owned()], &json!(true)));
    assert_eq!(client.request("wscan/witnesses", with(document(URI), "count", json!(64)))["more"], false);
}

#[test]
fn an_answer_is_exported_in_each_format() {
    let mut client = Client::with(SIMPLE);
    for (format, part) in
        [("latex", "\\simeq"), ("tptp", "fof("), ("soqe", "X(u) := u = a"), ("json", "\"B(a) | C(a)\"")]
    {
        let reply = client.request("wscan/export", with(document(URI), "format", json!(format)));
        assert!(reply["text"].as_str().unwrap().contains(part), "{reply}");
    }
    assert_eq!(client.refusal("wscan/export", document(URI))["code"], -32602);
}

#[test]
fn waiting_requests_hold_nothing_up_and_end_on_a_cancel_or_an_edit() {
    let mut client = Client::new();
    client.open(URI, &endless());
    let ids = ["wscan/derivation", "wscan/witnesses"].repeat(4).into_iter().map(|it| client.ask(it, document(URI)));
    let ids: Vec<u64> = ids.collect();
    assert_eq!(client.request("wscan/answer", document(URI))["state"], "working");
    for &id in &ids[..2] {
        client.notify("$/cancelRequest", json!({"id": id}));
        assert_eq!(client.reply(id)["error"]["code"], -32800);
    }
    client.edit(URI, 2, [0, 0], [9, 0], SIMPLE);
    ids[2..].iter().for_each(|&id| assert_eq!(client.reply(id)["error"]["code"], -32801));
    assert_eq!(client.settled(URI, 2), ["answered"]);
}

#[test]
fn a_derivation_says_whether_it_follows_the_picks_and_their_own_steps_are_there() {
    let mut client = Client::with(SIMPLE);
    for choice in client.request("wscan/choices", document(URI))["choices"].as_array().unwrap() {
        let params = with(document(URI), "picks", json!([choice["pick"]]));
        assert_eq!(client.request("wscan/derivation", params)["follows"], true);
    }
    let mut client = Client::with(REACH);
    let choices = client.request("wscan/choices", document(URI));
    assert_eq!(choices["choices"][0]["text"], "[X(source)]");
    let params = with(document(URI), "picks", json!([choices["choices"][0]["pick"]]));
    assert_eq!(client.request("wscan/derivation", params.clone())["follows"], false);
    let own = client.request("wscan/choices", params)["derivation"].take();
    let deletion = own["steps"].as_array().unwrap().iter().find(|it| it["rule"] == "Purified clause deletion").unwrap();
    assert_eq!((&deletion["premises"], &deletion["predicate"]), (&json!([choices["choices"][0]["pick"]]), &json!("X")));
    assert!(strings(&own["clauses"], "/text").iter().any(|it| it.contains("Edge(source, ")), "{own}");
}

#[test]
fn the_content_of_a_problem_changes_only_with_what_it_says() {
    let mut client = Client::with(&format!("problem one.\n{SIMPLE}problem two.\nP(a).\n"));
    let mut content = |edit: Option<(u32, [u32; 2], &str)>| {
        edit.into_iter().for_each(|(version, place, text)| client.edit(URI, version, place, place, text));
        client.request("wscan/answer", document(URI))["content"].as_str().unwrap().to_owned()
    };
    let first = content(None);
    assert_eq!(content(Some((2, [5, 0], "Q(b). "))), first);
    assert_eq!(content(Some((3, [2, 0], "  "))), first);
    assert_ne!(content(Some((4, [2, 0], "Q(b). "))), first);
}

#[test]
fn each_listed_witness_is_proved_once_its_statements_are_in_the_problem() {
    let cases = [
        (URI, SIMPLE, "witness "),
        (URI, REACH, " D1(u) := "),
        (URI, "eliminate X.\nexists x: R(a, x) & X(x).\nexists y: R(b, y) & ~X(y).\n", "assume ("),
        (URI, "modal []p -> [][]p.\n", "assume ~("),
        ("file:///absent/one.p", "cnf(one, axiom, p(a)).\n% wscan: eliminate p.\n", "% wscan: witness "),
    ];
    for (uri, text, needed) in cases {
        let mut client = Client::new();
        client.open(uri, text);
        let listed = client.request("wscan/witnesses", with(document(uri), "count", json!(3)));
        let all = strings(&listed["solutions"], "/statements");
        assert!(all[0].contains(needed), "{all:?}");
        for (statements, version) in all.iter().zip(2..) {
            client.edit(uri, version, [0, 0], [99, 0], &format!("{text}{statements}"));
            client.settled(uri, version);
            let answer = client.request("wscan/answer", document(uri))["answer"].take();
            assert_eq!(strings(&answer["verdicts"], "/verdict"), ["proved"], "{statements}");
        }
    }
}

#[test]
fn a_countermodel_says_which_side_is_true_in_it() {
    let cases = [
        ("eliminate X. X <-> P. X. expect P | Q.", "the expected formula is true, and the result is false"),
        ("eliminate X. X <-> P. X. expect P & Q.", "the result is true, and the expected formula is false"),
        (
            "let D(u) := P(u) | Q(u). eliminate X. X(u) -> P(u). X(a). expect exists u: D(u).",
            "expected formula is true",
        ),
        ("eliminate X. X(u) -> P(u). X(a). expect P(a) & (P(u) -> u = f(a)).", "expected formula is false"),
        ("eliminate X. X(a). witness X(u) := false.", "the result is true, but the formulas are false"),
        ("forall X: X(a). witness X(u) := true.", "the result is false, but the formula is true"),
        ("solve X. X & P.", "the formulas are false, whatever"),
        ("interpolate P -> Q.", "the premise is true, and the conclusion is false"),
    ];
    for (text, meaning) in cases {
        let mut client = Client::with(text);
        let said = strings(&json!(client.diagnostics(URI)), "/message").join("\n");
        let model = client.request("wscan/answer", document(URI))["answer"]["verdicts"][0]["countermodel"].take();
        assert!(
            model["meaning"].as_str().unwrap().contains(meaning) && said.contains(meaning),
            "{text}: {model} {said}"
        );
    }
}
