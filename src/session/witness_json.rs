//! Reads a witness that was saved as JSON.

use std::fmt::{Arguments, Write};

use serde_json::Value as Json;

use super::run::SIZE_LIMIT;
use crate::index::Map;
use crate::syntax::{is_unprintable, spell};

/// What stands between two facts.
const JOINT: &str = ", ";

/// About how much memory it takes to read this text as a witness.
pub fn memory_for_json(text: &str) -> usize {
    const PER_VALUE: usize = 400;
    let values = text.bytes().filter(|byte| b",[{".contains(byte)).count();
    values.saturating_mul(PER_VALUE).saturating_add(4 * text.len())
}

/// The `interpret` command for a witness in JSON, alone or in the field `witness` of an object.
///
/// It ends just past [`SIZE_LIMIT`], where it will be refused, as a long name may repeat often.
pub fn script_of_json(json: &Json) -> Option<String> {
    let witness = json.get("witness").unwrap_or(json);
    let members = |name: &str| witness.get(name).and_then(Json::as_object).into_iter().flatten();
    let mut spellings: Map<&str, String> = Map::default();
    let mut script = String::from("interpret ");
    let mut add = |fact: Arguments| {
        if script.len() <= SIZE_LIMIT + JOINT.len() {
            _ = write!(script, "{fact}{JOINT}");
        }
    };
    for (individual, element) in members("individuals") {
        let name = spellings.entry(element.as_str()?).or_insert_with(|| spell(individual).into());
        add(format_args!("{name} = {}", spell(individual)));
    }
    for element in witness.get("domain")?.as_array()? {
        let mut name = element.as_str()?.to_owned();
        while witness["individuals"].get(&name).is_some() {
            name.insert(0, '_');
        }
        let name = spellings.entry(element.as_str()?).or_insert_with(|| spell(&name).into());
        add(format_args!("top({name})"));
    }
    let object = |element: &Json| spellings.get(element.as_str()?);
    for (concept, elements) in members("concepts") {
        let concept = spell(concept);
        for element in elements.as_array()? {
            add(format_args!("{concept}({})", object(element)?));
        }
    }
    for (is_data, field) in [(false, "roles"), (true, "data")] {
        for (role, pairs) in members(field) {
            let role = spell(role);
            for pair in pairs.as_array()? {
                let [from, to] = &pair.as_array()?[..] else { return None };
                let to = match to.as_str().filter(|text| !text.contains(is_unprintable)) {
                    Some(truth @ ("true" | "false")) if is_data => {
                        &format!("\"{truth}\"^^xsd:boolean")
                    }
                    Some(value) if is_data => value,
                    _ => object(to)?,
                };
                add(format_args!("{role}({}, {to})", object(from)?));
            }
        }
    }
    script.truncate(script.trim_end_matches(JOINT).len());
    Some(script)
}
