//! Spellings that mean the same, keywords as names, and texts that must be refused.

mod grammar;
mod printing;

use super::terminals::NESTING_LIMIT;
use super::testing::{parse, try_parse};
use super::{Printer, Style, decode};

/// The statements and queries of a script in the portable style.
fn portable(script: &str) -> String {
    let (kb, queries) = parse(script);
    let printer = Printer::new(&kb.vocabulary, Style::Portable);
    let statements = kb.statements.iter().map(|statement| printer.statement(statement));
    let queries = queries.iter().map(|(name, query)| printer.named_query(name, query));
    statements.chain(queries).collect::<Vec<_>>().join("\n")
}

#[test]
fn other_spellings_mean_the_same() {
    for (typed, meant) in [
        ("AXIOM A ⊑ ¬B ⊓ ∃r⁻.⊤ ⊔ ∀r*.⊥", "axiom A <= not B and exists r-.top or forall r*.bottom"),
        ("axiom A ≡ ≥2 r.B ⊓ ≤3 r^-", "axiom A == atleast 2 r.B and atmost 3 r-.top"),
        ("axiom r some A and B SubClassOf Nothing", "axiom exists r.A and B <= bottom"),
        ("axiom inverse r only A EquivalentTo r value a", "axiom forall r-.A == exists r.{a}"),
        ("axiom r min 1 and B <= r exactly 2 A", "axiom atleast 1 r.top and B <= exactly 2 r.A"),
        ("axiom r max 1 DisjointWith owl:Thing", "axiom disjoint atmost 1 r.top, top"),
        ("role r\naxiom r <= s", "axiom role r <= s"),
        ("axiom r ∘ inverse(s) SubPropertyOf t", "axiom role r o s- <= t"),
        ("axiom types {A}, {A, B}, {}", "axiom types {A}, {A, B}, {} over A, B"),
        ("assert not A(a), r⁻*(a, b), a ≠ b", "assert (not A)(a)\nassert r-*(a, b)\nassert a != b"),
        ("query q:A(?x) ∧ r+(?x,a) ∨ ?x=a", "query q: A(?x), r+(?x, a) | ?x = a"),
        ("axiom l:A <= B", "axiom l: A <= B"),
        ("axiom e:A <= B\nassert e:A(a)", "axiom 'e:A' <= B\nassert 'e:A'(a)"),
        (
            "prefix : <http://x/#>\nassert :A(a), A(b)",
            "assert <http://x/#A>(a)\nassert <http://x/#A>(b)",
        ),
        ("axiom A <= # why\n\n B or\n (C\n and D)", "axiom A <= B or C and D"),
        ("axiom ‘ﬁrst one’\u{a0}⊆ ∃r−∗.𝐴", "axiom 'first one' <= exists r-*.A"),
        (
            "axiom ‘Crohn’s 𝒜ℬ’ <= 'Crohn\\'s AB' ⋂ C",
            "axiom 'Crohn\\'s AB' <= 'Crohn\\'s AB' and C",
        ),
        ("assert Cafe\u{301}(a), Café(b)", "assert Café(a)\nassert Café(b)"),
    ] {
        assert_eq!(portable(typed), meant);
    }
}

#[test]
fn keywords_are_names_where_nothing_else_fits() {
    for script in [
        "axiom Top <= Self or Open\naxiom some <= value\naxiom role <= o",
        "axiom range <= exists value.min\naxiom domain <= atmost 1 inverse-.types",
        "axiom not: disjoint <= exists over.transitive",
        "assert inverse(a)\nassert different(a, b)\nassert value(true, only)",
        "query not: A(?x)\nquery inconsistent: ?x = min\nquery or: A(a)",
    ] {
        assert_eq!(portable(script), script);
    }
    assert_eq!(
        portable("axiom and <= or\nassert not(a, b)"),
        "axiom 'and' <= 'or'\nassert 'not'(a, b)"
    );
}

#[test]
fn senseless_statements_are_refused_at_their_place() {
    for (script, blamed) in [
        ("axiom A <= atleast 2 r+.B", "r"),
        ("axiom A <= atleast 99999999999999999999 r.B", "99999999999999999999"),
        ("axiom A <= exists A.B", "A"),
        ("axiom transitive r*", "*"),
        ("assert A(?x)", "?x"),
        ("assert not r*(a, b)", "r"),
        ("assert age(a, 1), age(a, b)", "b"),
        ("data age\naxiom A <= exists age.B", "B"),
        ("data age\naxiom symmetric age", "age"),
        ("axiom xsd:integer <= A", "xsd:integer"),
        ("axiom types {A}, {B} over A", "B"),
        ("query q(?y): A(?y) | A(?x)", "?y"),
        ("query q: ?x != a", "?x"),
        ("axiom A <= (B or C", "("),
    ] {
        assert_eq!(&script[try_parse(script).unwrap_err().span], blamed, "{script}");
    }
}

#[test]
fn nesting_is_deep_but_limited() {
    let nested =
        |levels| format!("axiom A <= {}A{}", "exists r.(B and ".repeat(levels), ")".repeat(levels));
    assert_eq!(portable(&nested(10_000)), nested(10_000));
    for script in
        [nested(NESTING_LIMIT), format!("axiom A <= {}A", "not ".repeat(2 * NESTING_LIMIT))]
    {
        assert!(try_parse(&script).unwrap_err().message.contains("nested more than"));
    }
}

#[test]
fn latex_gets_greek_letters_by_name() {
    assert_eq!(super::latex_text("(in Γ) a_β"), r"(in \ensuremath{\Gamma}) a\_\ensuremath{\beta}");
}

#[test]
fn encodings_give_the_same_text() {
    let text = "assert Café(zoë) # ‘€’";
    let units = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    for bytes in [
        [b"\xEF\xBB\xBF", text.as_bytes()].concat(),
        [vec![0xFF, 0xFE], units(u16::to_le_bytes)].concat(),
        units(u16::to_be_bytes),
        b"assert Caf\xE9(zo\xEB) # \x91\x80\x92".to_vec(),
    ] {
        assert_eq!(decode(&bytes).unwrap().0, text);
    }
    assert!(decode(b"Caf\xC3\xA9\nCaf\xE9").unwrap_err().contains("line 2"));
}
