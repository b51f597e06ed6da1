//! What does not fit is an error that says where.

use binxml::io::FixedBuffer;
use binxml::{ErrorKind, xml};
use serde::{Deserialize, Serialize};

use crate::read;

#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Folder {
    #[serde(rename = "@id")]
    id: u8,
    name: Option<String>,
    #[serde(default)]
    folder: Vec<Folder>,
}

#[test]
fn reading_names_the_field_and_the_line() {
    for (inner, expected) in [
        ("<folder id='300'/>", "top/folder[2]/@id: invalid value: `300`, expected u8"),
        ("<folder/>", "top/folder[2]: missing field `@id`"),
        ("<name>a</name><name>b</name>", "top/name[2]: this is one more than its field holds"),
        ("<name>a<b/></name>", "top/name/b: expected only text here, and found this element"),
        ("<size/>", "top/size: unknown field `size`, expected one of `@id`, `name`, `folder`"),
    ] {
        let error = read::<Folder>(&format!("<top id='1'>\n<folder id='2'/>\n{inner}\n</top>")).unwrap_err();
        assert_eq!((error.kind(), error.message()), (ErrorKind::Invalid, expected));
        assert_eq!(error.position().unwrap().line_column.unwrap().0, 3, "{error}");
    }
    assert_eq!(read::<Folder>("<top id='1'>").unwrap_err().kind(), ErrorKind::Truncated);
}

#[test]
fn writing_names_the_field() {
    let inner = Folder { name: Some("\0".into()), ..Folder::default() };
    let top = Folder { folder: vec![Folder::default(), inner], ..Folder::default() };
    let error = binxml::serde::to_vec(&top, &mut xml::Encoder::default()).unwrap_err();
    assert!(
        error.kind() == ErrorKind::InvalidEvent && error.message().starts_with("Folder/folder[2]/name: "),
        "{error}"
    );

    #[derive(Serialize)]
    struct Tags {
        #[serde(rename = "@all")]
        all: [&'static str; 1],
    }
    let error = binxml::serde::to_vec(&Tags { all: ["two words"] }, &mut xml::Encoder::default()).unwrap_err();
    assert!(error.message().starts_with("Tags/@all: "), "{error}");
    assert_eq!(binxml::serde::to_vec(&1, &mut xml::Encoder::default()).unwrap_err().kind(), ErrorKind::InvalidEvent);
}

#[test]
fn a_fixed_buffer_is_filled_or_refused() {
    let write = |room: &mut [u8]| {
        binxml::serde::to_sink(&Folder::default(), &mut xml::Encoder::default(), &mut FixedBuffer::new(room))
    };
    let size = write(&mut [0; 100]).unwrap() as usize;
    assert_eq!(write(&mut vec![0; size - 1]).unwrap_err().kind(), ErrorKind::OutputFull);
}

#[test]
fn depth_and_size_are_bounded() {
    let nested = |depth| "<folder id='1'>".repeat(depth) + &"</folder>".repeat(depth);
    read::<Folder>(&nested(128)).unwrap();
    assert_eq!(read::<Folder>(&nested(9000)).unwrap_err().kind(), ErrorKind::Limit);

    let mut options = xml::Options::default();
    options.limits.max_retained = 10_000;
    let wide = format!("<a id='1'>{}</a>", nested(1).repeat(1000));
    let error = binxml::serde::from_slice::<Folder>(wide.as_bytes(), &mut xml::Decoder::new(options)).unwrap_err();
    assert!(error.message().contains("max-retained"), "{error}");
}
