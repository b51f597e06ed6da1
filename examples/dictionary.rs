//! WBXML for a vocabulary of your own. `binxml dict learn` writes such a dictionary from samples.

use binxml::convert::{self, Format, Options};
use binxml::dict::Dictionary;

const DICTIONARY: &str = r#"
format = 1
name = "weather"

[[page]]
number = 0
tags = { 0x05 = "observation", 0x06 = "sky", 0x07 = { name = "pressure", type = "integer" } }
attributes = { 0x05 = "station" }
"#;

fn main() -> binxml::Result<()> {
    let xml = b"<observation station='7'><sky>clear</sky><pressure>1013</pressure></observation>";
    let mut options = Options::default();
    let spelled_out = convert::to_vec(xml, Format::Wbxml, &options)?;

    // Both ends of the wire need it.
    options.set_dictionary(&Dictionary::from_toml(DICTIONARY)?);
    let wbxml = convert::to_vec(xml, Format::Wbxml, &options)?;
    println!("{} bytes as XML, {} as WBXML, {} with the dictionary", xml.len(), spelled_out.len(), wbxml.len());
    print!("{}", String::from_utf8_lossy(&convert::to_vec(&wbxml, Format::Xml, &options)?));
    Ok(())
}
