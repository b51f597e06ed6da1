//! The schema of the options in a header (appendix C).

use alloc::vec::Vec;

use super::schema::builder::{Builder, END, Vocabulary};
use super::schema::datatype::{EXI_NAMESPACE, Form};
use super::schema::records::Production;
use super::schema::terminal::Kind;
use super::schema::{EMPTY_TYPE, ONLY_END, Schema, XSD_NAMESPACE};
use super::settings::Settings;

/// The options document is itself written with these.
pub const SETTINGS: Settings = {
    let mut settings = Settings::DEFAULT;
    settings.strict = true;
    settings
};

const NAMES: &str = "header lesscommon uncommon alignment byte pre-compress selfContained valueMaxLength \
    valuePartitionCapacity datatypeRepresentationMap preserve dtd prefixes lexicalValues comments pis blockSize common \
    compression fragment schemaId strict ieeeBinary32 ieeeBinary64";

/// `*` is any element.
fn element(builder: &Builder, (local, state): (&str, u32), next: u32) -> Production {
    match local {
        "*" => Production::new(Kind::AnyElement, 0, 0, next),
        _ => Production::new(Kind::Element, builder.name(EXI_NAMESPACE, local), state, next),
    }
}

fn content(builder: &mut Builder, children: &[(&str, u32)], next: u32) -> u32 {
    let state = builder.reserve_state();
    let productions: Vec<_> = children.iter().map(|&child| element(builder, child, next)).collect();
    builder.set_content(state, &productions);
    state
}

/// A type whose children are all optional, and come in order.
fn sequence(builder: &mut Builder, children: &[(&str, u32)]) -> u32 {
    let states: Vec<_> = (0..=children.len()).map(|_| builder.reserve_state()).collect();
    for (position, &state) in states.iter().enumerate() {
        let step = |(index, &child): (usize, &(&str, u32))| {
            let repeats = matches!(child.0, "*" | "datatypeRepresentationMap");
            element(builder, child, states[index + usize::from(!repeats)])
        };
        let mut productions: Vec<_> = children.iter().enumerate().skip(position).map(step).collect();
        // The wildcard is the first child, and the last production.
        let wildcards = productions.iter().take_while(|production| production.is(Kind::AnyElement)).count();
        productions.rotate_left(wildcards);
        productions.push(END);
        builder.set_content(state, &productions);
    }
    builder.add_type(&[], &[], states[0])
}

pub fn schema() -> Schema {
    let names = NAMES.split(' ').chain(Form::all().filter_map(Form::identifier)).collect();
    let builder = &mut Builder::new(&Vocabulary::from([(EXI_NAMESPACE, ("exi", names))]), true);
    let built_in = |builder: &Builder, local| builder.tables.locals.get(builder.name(XSD_NAMESPACE, local)).type_state;
    for local in Form::all().filter_map(Form::identifier).chain(["ieeeBinary32", "ieeeBinary64"]) {
        let state = built_in(builder, if local.starts_with("ieee") { "double" } else { local });
        builder.update_name(builder.name(EXI_NAMESPACE, local), |name| name.type_state = state);
    }
    let (number, schema_id) = (built_in(builder, "unsignedInt"), builder.reserve_state());
    builder.set_element(schema_id, built_in(builder, "string"), false, true);
    let empty = |local| (local, EMPTY_TYPE);

    let alignment = content(builder, &["byte", "pre-compress"].map(empty), ONLY_END);
    let representation = content(builder, &[("*", 0)], ONLY_END);
    let mapping = content(builder, &[("*", 0)], representation);
    let uncommon = [
        ("*", 0),
        ("alignment", builder.add_type(&[], &[], alignment)),
        empty("selfContained"),
        ("valueMaxLength", number),
        ("valuePartitionCapacity", number),
        ("datatypeRepresentationMap", builder.add_type(&[], &[], mapping)),
    ];
    let preserve = ["dtd", "prefixes", "lexicalValues", "comments", "pis"].map(empty);
    let less_common =
        [("uncommon", sequence(builder, &uncommon)), ("preserve", sequence(builder, &preserve)), ("blockSize", number)];
    let common = [empty("compression"), empty("fragment"), ("schemaId", schema_id)];
    let header =
        [("lesscommon", sequence(builder, &less_common)), ("common", sequence(builder, &common)), empty("strict")];
    let root = [(builder.name(EXI_NAMESPACE, "header"), sequence(builder, &header))];
    builder.set_roots(&root, &[]);
    Schema::new(core::mem::take(&mut builder.tables))
}
