use binxml::convert::Options;
use binxml::xml::{Decoder, Encoder};
use binxml::xml_rs::{Events, encode};

use crate::common::to_xml;

const DOCUMENT: &str = "<?xml version='1.0' encoding='UTF-8'?><!DOCTYPE a SYSTEM \"a.dtd\"><?pi data?>\
    <a xmlns='urn:a' xmlns:p='urn:p' p:x='1' y='&lt;'> <p:b xmlns=''>one &amp; two<![CDATA[<]]><!--c--><c/></p:b></a>";

fn their_reader() -> xml_rs::EventReader<&'static [u8]> {
    xml_rs::ParserConfig::new().ignore_comments(false).create_reader(DOCUMENT.as_bytes())
}

#[test]
fn our_events_become_what_xml_rs_reads() {
    let ours: Vec<_> = Events::new(&mut Decoder::default(), &mut DOCUMENT.as_bytes()).map(Result::unwrap).collect();
    assert_eq!(ours, their_reader().into_iter().map(Result::unwrap).collect::<Vec<_>>());
}

#[test]
fn xml_rs_events_become_the_same_document() {
    let mut written = Vec::new();
    encode(their_reader(), &mut Encoder::default(), &mut written).unwrap();
    assert_eq!(to_xml(written, &Options::default()), to_xml(DOCUMENT, &Options::default()));
}
