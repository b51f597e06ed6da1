//! Makes queries from a document's own names and values, so that many select something.

use arbitrary::{Result, Unstructured};

use super::items::Item;

/// A name in a query stands between these until it is spelled.
const NAME: [char; 2] = ['\u{1}', '\u{2}'];

#[derive(Default)]
struct Element {
    name: String,
    parent: Option<usize>,
    attributes: Vec<(String, String)>,
    children: Vec<usize>,
    text: String,
}

pub struct Outline(Vec<Element>);

pub struct Path(String);

impl Path {
    pub fn for_binxml(&self) -> String {
        self.0.replace(NAME, "")
    }

    /// In XPath proper, a name with no prefix is in no namespace.
    #[allow(dead_code, reason = "only the tests against a peer need it")]
    pub fn in_standard_xpath(&self) -> String {
        self.0.replace(NAME[0], "*[local-name()='").replace(NAME[1], "']")
    }
}

fn name(local: &str) -> String {
    format!("{}{local}{}", NAME[0], NAME[1])
}

fn literal(text: &str) -> String {
    format!("'{}'", text.chars().take_while(|&character| character != '\'').take(60).collect::<String>())
}

impl Outline {
    pub fn of(items: &[Item]) -> Self {
        let (mut elements, mut open) = (Vec::<Element>::new(), None::<usize>);
        for item in items {
            match (item, open) {
                (Item::Start { name: own, attributes, .. }, parent) => {
                    let attributes = attributes.iter().map(|(own, value)| (name(own.local()), value.clone())).collect();
                    open = Some(elements.len());
                    parent.into_iter().for_each(|parent| elements[parent].children.extend(open));
                    elements.push(Element { name: name(own.local()), parent, attributes, ..Element::default() });
                }
                (Item::End, Some(element)) => open = elements[element].parent,
                (Item::Text(text), Some(element)) => elements[element].text.push_str(text),
                _ => {}
            }
        }
        Self(elements)
    }

    pub fn path(&self, bytes: &mut Unstructured<'_>) -> Result<Path> {
        let target = bytes.choose_index(self.0.len())?;
        let mut chain: Vec<_> = std::iter::successors(Some(target), |&element| self.0[element].parent).collect();
        let mut path = String::new();
        for steps in (0..bytes.int_in_range(1..=4)?).rev() {
            let skipped = if bytes.arbitrary()? { chain.len().saturating_sub(steps + 1) } else { 0 };
            chain.truncate(chain.len() - skipped);
            let Some(element) = chain.pop().map(|element| &self.0[element]) else { break };
            path += if skipped > 0 || bytes.int_in_range(0..=7)? == 7 { "//" } else { "/" };
            path += if bytes.int_in_range(0..=5)? == 5 { "*" } else { &element.name };
            for _ in 0..*bytes.choose(&[0, 0, 0, 1, 1, 2])? {
                path += &format!("[{}]", self.predicate(element, 2, bytes)?);
            }
        }
        let attribute = self.0[target].attributes.last().map_or("/@*".into(), |attribute| format!("/@{}", attribute.0));
        let endings =
            ["", "", "", "/text()", "//text()", "/text()[last()]", "/text()[. > 1]", "//@*", "/*", &attribute];
        Ok(Path(path + bytes.choose(&endings)?))
    }

    /// A relative path, and a value that it has.
    fn operand<'a>(&'a self, element: &'a Element, bytes: &mut Unstructured<'_>) -> Result<(String, &'a str)> {
        Ok(match bytes.int_in_range(0..=7)? {
            0..=2 if !element.attributes.is_empty() => {
                let (name, value) = bytes.choose(&element.attributes)?;
                (format!("@{name}"), value)
            }
            0..=5 if !element.children.is_empty() => {
                let child = &self.0[*bytes.choose(&element.children)?];
                let (rest, value) = self.operand(child, bytes)?;
                let [before, after] =
                    bytes.choose(&[["", ""], ["", ""], [".//", ""], ["", "[1]"], ["", "[last()]"]])?;
                (format!("{before}{}{after}/{rest}", child.name), value)
            }
            7 => ("text()".into(), &element.text),
            _ => (".".into(), &element.text),
        })
    }

    fn predicate(&self, element: &Element, depth: u8, bytes: &mut Unstructured<'_>) -> Result<String> {
        let (operand, value) = self.operand(element, bytes)?;
        let (operator, small) = (bytes.choose(&["=", "=", "!=", "<", "<=", ">", ">="])?, bytes.int_in_range(1..=3)?);
        let number = value.parse::<i32>().map_or("2.5".into(), |number| number.to_string());
        let part = |skipped| literal(&value.chars().skip(skipped).take(2 * small).collect::<String>());
        Ok(match bytes.int_in_range(0..=if depth == 0 { 10 } else { 13 })? {
            0 => small.to_string(),
            1 => "last()".into(),
            2 => format!("position() {operator} {}", if small == 1 { "last()".into() } else { small.to_string() }),
            3 => operand,
            4 | 5 => format!("{operand} {operator} {}", literal(value)),
            6 => format!("{number} {operator} {operand}"),
            7 => format!("{operand} {operator} {}", self.operand(element, bytes)?.0),
            8 => format!("contains({operand}, {})", part(small)),
            9 => format!("starts-with({operand}, {})", part(0)),
            10 => format!("count({operand}) {operator} {small}"),
            11 => format!("not({})", self.predicate(element, depth - 1, bytes)?),
            kind => {
                let [left, right] = [(); 2].map(|()| self.predicate(element, depth - 1, bytes));
                format!("({} {} {})", left?, if kind == 12 { "and" } else { "or" }, right?)
            }
        })
    }
}
