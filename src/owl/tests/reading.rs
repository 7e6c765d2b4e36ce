//! Every syntax gives the same axioms.

use expect_test::expect;

use super::*;

const OBO: &str = include_str!("samples/terms.obo");

fn rdf_xml(prolog: &str, body: &str) -> String {
    format!(
        r#"<?xml version="1.0"?>{prolog}<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xml:base="http://e/o"
        xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#" xmlns:owl="http://www.w3.org/2002/07/owl#" xmlns:e="http://e/o#">{body}</rdf:RDF>"#
    )
}

#[test]
fn every_construct_survives_a_round_trip() {
    let original = read(ALL);
    for syntax in [Syntax::RdfXml, Syntax::Turtle, Syntax::OwlXml, Syntax::Functional] {
        let again = read(&written(&original, syntax));
        assert_eq!(
            written(&again, Syntax::Functional).replace("Prefix(swrl:=<http://www.w3.org/2003/11/swrl#>)\n", ""),
            written(&original, Syntax::Functional),
            "{syntax:?}"
        );
    }
}

#[test]
fn manchester_syntax_says_what_it_could_not_write_as_it_was() {
    let (original, mut warnings) = (read(ALL), Vec::new());
    let again = read(&write(&original, Syntax::Manchester, &mut warnings).unwrap());
    let (before, after) = (axioms(&original), axioms(&again));
    let only = |own: &str, other: &str, sign| -> Vec<String> {
        own.lines()
            .filter(|line| !other.lines().any(|it| it == *line))
            .map(|line| format!("{sign} {line:.110}\n"))
            .collect()
    };
    let warnings = warnings.iter().map(|warning| format!("{warning}\n")).collect();
    expect![[r#"
        - SubClassOf(Annotation(:note "general") ObjectSomeValuesFrom(:r :A) ObjectAllValuesFrom(ObjectInverseOf(:s) Obj
        - SubObjectPropertyOf(ObjectInverseOf(:r) :t)
        - DLSafeRule(Annotation(:note "rule")Body(ClassAtom(:A Variable(:x))ObjectPropertyAtom(:r Variable(:x) Variable(
        + SubObjectPropertyOf(:r ObjectInverseOf(:t))
        + AnnotationAssertion(rdfs:comment :A "declared")
        + EquivalentClasses(Annotation(:note "general") ObjectIntersectionOf(ObjectSomeValuesFrom(:r :A) ObjectAllValues
        + DLSafeRule(Body(ClassAtom(:A Variable(:x))ObjectPropertyAtom(:r Variable(:x) Variable(:y))DataPropertyAtom(:p 
        Manchester syntax has no axioms about an expression, so 2 are written in an equivalent form
        Manchester syntax has no annotations of an undeclared IRI, so 1 is put on an individual of that name
        Manchester syntax has no annotations of a declaration, so 1 is put on the entity
        Manchester syntax has no annotations of a rule, so 1 is left out; write .ofn or .owl to keep them
    "#]]
    .assert_eq(&[only(&before, &after, '-'), only(&after, &before, '+'), warnings].concat().concat());
}

#[test]
fn manchester_syntax_knows_data_properties_by_their_frames() {
    let text = "Prefix: : <http://e/>\nClass: A SubClassOf: age min 1, age some xsd:int[>= 18] and B, age some (Small or Large),
        r some r only not B that C # General axioms\nDataProperty: age\nDatatype: Small\nIndividual: a Facts: age -1.5f, not r a";
    expect![[r#"
        SubClassOf(:A ObjectIntersectionOf(:B DataSomeValuesFrom(:age DatatypeRestriction(xsd:int xsd:minInclusive "18"^^xsd:integer))))
        SubClassOf(:A ObjectIntersectionOf(:C ObjectSomeValuesFrom(:r ObjectAllValuesFrom(:r ObjectComplementOf(:B)))))
        SubClassOf(:A DataSomeValuesFrom(:age DataUnionOf(:Large :Small)))
        SubClassOf(:A DataMinCardinality(1 :age))
        NegativeObjectPropertyAssertion(:r :a :a)
        DataPropertyAssertion(:age :a "-1.5"^^xsd:float)
    "#]].assert_eq(&axioms(&read(text)));
}

#[test]
fn obo_is_mapped_as_robot_maps_it() {
    let text = axioms(&read(OBO));
    let lines = text.lines().filter(|line| !line.starts_with("AnnotationAssertion(rdfs:label oboInOwl"));
    expect![[r#"
        <toy/2/toy.owl>
        Annotation(EX:title "Toys")
        Annotation(oboInOwl:default-namespace "toys")
        Annotation(oboInOwl:hasOBOFormatVersion "1.2")
        AnnotationAssertion(rdfs:label obo:IAO_0000115 "definition")
        AnnotationAssertion(rdfs:label obo:IAO_0100001 "term replaced by")
        AnnotationAssertion(oboInOwl:hasScope <toy#short> oboInOwl:hasExactSynonym)
        AnnotationAssertion(rdfs:label <toy#short> "Abbreviation")
        SubAnnotationPropertyOf(<toy#short> oboInOwl:SynonymTypeProperty)
        AnnotationAssertion(rdfs:comment <toy#slim> "A few")
        SubAnnotationPropertyOf(<toy#slim> oboInOwl:SubsetProperty)
        AnnotationAssertion(oboInOwl:hasDbXref obo:BFO_0000050 "BFO:0000050")
        AnnotationAssertion(oboInOwl:hasOBONamespace obo:BFO_0000050 "toys")
        AnnotationAssertion(oboInOwl:id obo:BFO_0000050 "part_of")
        AnnotationAssertion(oboInOwl:shorthand obo:BFO_0000050 "part_of")
        SubObjectPropertyOf(ObjectPropertyChain(obo:BFO_0000050 <toy#near>) obo:BFO_0000050)
        SubObjectPropertyOf(ObjectPropertyChain(<toy#near> <toy#near>) obo:BFO_0000050)
        InverseFunctionalObjectProperty(obo:BFO_0000050)
        TransitiveObjectProperty(obo:BFO_0000050)
        SubClassOf(<http://example.org/ex/1> owl:Thing)
        AnnotationAssertion(Annotation(Annotation(rdfs:label "a book") oboInOwl:hasDbXref "ISBN:1") Annotation(oboInOwl:hasDbXref "http://example.org/a,b") Annotation(oboInOwl:source "shop") obo:IAO_0000115 obo:T_1 "A \"toy\".")
        AnnotationAssertion(oboInOwl:hasAlternativeId obo:T_1 "T:9")
        AnnotationAssertion(oboInOwl:hasDbXref obo:T_1 "Wikipedia:Spinning top")
        AnnotationAssertion(Annotation(oboInOwl:hasSynonymType <toy#short>) oboInOwl:hasExactSynonym obo:T_1 "top")
        AnnotationAssertion(oboInOwl:hasOBONamespace obo:T_1 "toys")
        AnnotationAssertion(oboInOwl:id obo:T_1 "T:1")
        AnnotationAssertion(oboInOwl:inSubset obo:T_1 <toy#slim>)
        AnnotationAssertion(rdfs:label obo:T_1 "spinning top {wood}")
        SubClassOf(Annotation(oboInOwl:is_inferred "true") obo:T_1 <http://example.org/ex/1>)
        SubClassOf(obo:T_1 ObjectExactCardinality(2 obo:BFO_0000050 obo:T_2))
        EquivalentClasses(obo:T_1 ObjectIntersectionOf(obo:T_2 ObjectSomeValuesFrom(obo:BFO_0000050 obo:T_3)))
        DisjointClasses(obo:T_1 obo:T_4)
        AnnotationAssertion(obo:IAO_0000231 obo:T_9 obo:IAO_0000227)
        AnnotationAssertion(obo:IAO_0100001 obo:T_9 obo:T_1)
        AnnotationAssertion(owl:deprecated obo:T_9 "true"^^xsd:boolean)
        AnnotationAssertion(oboInOwl:hasOBONamespace <toy#mine> "toys")
        AnnotationAssertion(oboInOwl:id <toy#mine> "mine")
        ClassAssertion(obo:T_1 <toy#mine>)
        SubClassOf(ObjectIntersectionOf(obo:T_1 ObjectSomeValuesFrom(obo:BFO_0000050 obo:T_4)) ObjectSomeValuesFrom(obo:BFO_0000050 obo:T_3))
    "#]].assert_eq(
        &lines.flat_map(|line| [line, "\n"]).collect::<String>().replace("http://purl.obolibrary.org/obo/", ""),
    );
}

#[test]
fn rdf_xml_is_read_as_real_files_have_it() {
    let body = r##"<owl:Class rdf:ID="A"/><owl:Class rdf:ID="A"><rdfs:subClassOf rdf:resource="&e;B"/></owl:Class>
        <owl:Class about="#C"><owl:unionOf rdf:parseType="Collection"><owl:Class rdf:about="#A"/><owl:Class rdf:about="#B"/></owl:unionOf>
        <rdfs:label><![CDATA[a < b]]></rdfs:label></owl:Class><script>alert</script>
        <owl:Restriction><owl:onProperty rdf:resource="#r"/></owl:Restriction>"##;
    let text = rdf_xml("<!DOCTYPE rdf:RDF [<!-- it's > --><!ENTITY o 'http://e/o'><!ENTITY e \"&o;#\">]>", body);
    let loaded = parsed(&text).unwrap();
    let warnings: String = loaded.warnings.iter().map(|warning| format!("{warning}\n")).collect();
    expect![[r#"
        SubClassOf(e:A e:B)
        AnnotationAssertion(rdfs:label e:C "a < b")
        EquivalentClasses(e:C ObjectUnionOf(e:A e:B))
        4:63: `script` is not RDF, and is left out
        5:26: this triple with `http://www.w3.org/2002/07/owl#onProperty` is part of no axiom, and is left out
    "#]]
    .assert_eq(&(axioms(&loaded.ontology) + &warnings));
}

#[test]
fn owl_xml_resolves_names_against_its_base() {
    let text = r#"<Ontology xmlns="http://www.w3.org/2002/07/owl#" xml:base="http://e/" ontologyIRI="http://f/o"><Prefix name="" IRI="http://e/"/>
        <SubClassOf><Class IRI="A"/><Class abbreviatedIRI=":B"/></SubClassOf>
        <AnnotationAssertion><AnnotationProperty abbreviatedIRI="rdfs:label"/><IRI>A</IRI><Literal/></AnnotationAssertion></Ontology>"#;
    assert_eq!(axioms(&read(text)), "AnnotationAssertion(rdfs:label :A \"\")\nSubClassOf(:A :B)\n");
}

#[test]
fn an_iri_that_is_not_valid_stays_as_it_is() {
    let original = ontology(
        "AnnotationAssertion(rdfs:seeAlso :A <http://e/a|b[1]>) SubClassOf(<http://e/x.> <http://e/é>) Declaration(Class(:A))",
    );
    for syntax in SYNTAXES {
        assert_eq!(axioms(&read(&written(&original, syntax))), axioms(&original), "{syntax:?}");
    }
}

#[test]
fn encodings_and_line_ends_make_no_difference() {
    for text in SYNTAXES.map(|syntax| written(&read(ALL), syntax)).into_iter().chain([OBO.to_owned()]) {
        let saved = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
        let wide: Vec<u8> = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [saved.as_bytes(), &wide] {
            assert_eq!(read(&decode(bytes).unwrap()), read(&text));
        }
    }
}

#[test]
fn damaged_files_never_panic() {
    let mut random = fastrand::Rng::with_seed(13);
    for text in SYNTAXES.map(|syntax| written(&read(ALL), syntax)).into_iter().chain([OBO.to_owned()]) {
        for _ in 0..16 {
            let (mut bytes, length) = (text.clone().into_bytes(), text.len());
            let (at, from) = (random.usize(..length), random.usize(..length));
            let piece = text.as_bytes()[from..length.min(from + random.usize(..12))].to_vec();
            bytes.splice(at..length.min(at + random.usize(..12)), piece);
            crate::fuzzing::ontology(&bytes);
        }
    }
}

#[test]
fn the_header_of_obo_may_start_with_any_tag() {
    let stanza = "\n[Term]\nid: T:1\nis_a: T:2\n";
    for header in ["auto-generated-by: OBO-Edit 2.3\n", "import: other.obo\n", "property_value: a \"b\" xsd:string\n"] {
        assert_eq!(read(&format!("{header}{stanza}")).logical_axioms().count(), 1);
    }
}

#[test]
fn the_inverse_of_an_inverse_is_read() {
    let (r, s) = ("<ObjectProperty IRI='http://e/r'/>", "<ObjectProperty IRI='http://e/s'/>");
    let [not_r, not_s] = [r, s].map(|name| format!("<ObjectInverseOf>{name}</ObjectInverseOf>"));
    let cases = [
        (":r ObjectInverseOf(:s)", format!("{r}{not_s}"), "EquivalentObjectProperties(:r :s)"),
        ("ObjectInverseOf # )\n(:r):s", format!("{not_r}{s}"), "EquivalentObjectProperties(:r :s)"),
        ("ObjectInverseOf(:r) ObjectInverseOf(:s)", format!("{not_r}{not_s}"), "InverseObjectProperties(:r :s)"),
    ];
    for (functional, xml, meaning) in cases {
        let next = "SubObjectPropertyOf(ObjectInverseOf(:r) :t)";
        assert_eq!(
            ontology(&format!("InverseObjectProperties({functional}) {next}")),
            ontology(&format!("{meaning} {next}"))
        );
        let xml = format!("<Ontology><InverseObjectProperties>{xml}</InverseObjectProperties></Ontology>");
        assert_eq!(read(&xml).axioms, ontology(meaning).axioms);
    }
}

#[test]
fn a_long_file_in_functional_syntax_is_read_whole_and_its_errors_keep_their_place() {
    let lines = String::from_iter((0..2000).map(|at| format!("ObjectPropertyAssertion(:r _:x :i{at})\n")));
    let text = format!("Prefix(:=<http://e/>) Ontology(<http://e/o> <http://e/1> Import(<http://e/p>)\n{lines})");
    let whole = read(&text);
    assert_eq!((whole.axioms.len(), whole.imports.len(), whole.version.as_deref()), (2000, 1, Some("http://e/1")));
    assert_eq!(axioms(&whole).matches("_:genid1 ").count(), 2000);
    assert_eq!(parsed(&text.replace(":i1500", ":i :j")).unwrap_err().place, Some((1502, 32)));
}

#[test]
fn what_a_syntax_cannot_say_is_an_error_that_names_one_that_can() {
    let cases = [
        (Syntax::RdfXml, "DataPropertyAssertion(<http://e/area_m²> :i \"3\")"),
        (Syntax::RdfXml, "AnnotationAssertion(rdf:li :A \"3\")"),
        (Syntax::Turtle, "SubClassOf(:A <http://e/a b>)"),
        (Syntax::Turtle, "HasKey(:A () ())"),
        (Syntax::OwlXml, "SubClassOf(:A <relative>)"),
        (Syntax::Manchester, "DLSafeRule(Body(ClassAtom(:A Variable(:x))) Head())"),
    ];
    for (syntax, axiom) in cases {
        let input = ontology(axiom);
        assert!(write(&input, syntax, &mut Vec::new()).unwrap_err().message.contains(".ofn"), "{axiom}");
        assert_eq!(read(&written(&input, Syntax::Functional)).axioms, input.axioms);
    }
    let names =
        ontology("DataPropertyAssertion(<http://e/größe> :i \"3\") DataPropertyAssertion(<http://e/m²µs> :i \"3\")");
    let xml = written(&names, Syntax::RdfXml);
    assert!(xml.contains("<größe>") && xml.contains("<ns1:s>"), "{xml}");
    assert_eq!(axioms(&read(&xml)).lines().count(), 2);
}

#[test]
fn a_disjoint_union_opens_its_frame() {
    let text = written(&ontology("SubClassOf(:A :D) DisjointUnion(:A :B :C)"), Syntax::Manchester);
    assert!(text.contains("Class: :A\n    DisjointUnionOf: :B, :C\n    SubClassOf: :D\n"), "{text}");
}
