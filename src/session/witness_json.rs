//! Reads a witness that was saved as JSON.

use serde_json::Value as Json;

use crate::index::Map;
use crate::syntax::{is_unprintable, spell};

/// The `interpret` command for a witness in JSON, alone or in the field `witness` of an object.
pub fn script_of_json(json: &Json) -> Option<String> {
    let witness = json.get("witness").unwrap_or(json);
    let members = |name: &str| witness.get(name).and_then(Json::as_object).into_iter().flatten();
    let mut spellings: Map<&str, String> = Map::default();
    let mut facts = Vec::new();
    for (individual, element) in members("individuals") {
        let name = spellings.entry(element.as_str()?).or_insert_with(|| spell(individual).into());
        facts.push(format!("{name} = {}", spell(individual)));
    }
    for element in witness.get("domain")?.as_array()? {
        let mut name = element.as_str()?.to_owned();
        while witness["individuals"].get(&name).is_some() {
            name.insert(0, '_');
        }
        let name = spellings.entry(element.as_str()?).or_insert_with(|| spell(&name).into());
        facts.push(format!("top({name})"));
    }
    let object = |element: &Json| spellings.get(element.as_str()?);
    for (concept, elements) in members("concepts") {
        for element in elements.as_array()? {
            facts.push(format!("{}({})", spell(concept), object(element)?));
        }
    }
    for (is_data, field) in [(false, "roles"), (true, "data")] {
        for (role, pairs) in members(field) {
            for pair in pairs.as_array()? {
                let [from, to] = &pair.as_array()?[..] else { return None };
                let to = match to.as_str().filter(|text| !text.contains(is_unprintable)) {
                    Some(truth @ ("true" | "false")) if is_data => {
                        &format!("\"{truth}\"^^xsd:boolean")
                    }
                    Some(value) if is_data => value,
                    _ => object(to)?,
                };
                facts.push(format!("{}({}, {to})", spell(role), object(from)?));
            }
        }
    }
    Some(format!("interpret {}", facts.join(", ")))
}
