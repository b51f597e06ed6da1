//! Packs a log, and asks it a question without unpacking it.

use std::io::Cursor;

use binxml::convert::{self, AnyDecoder, Format, Options};
use binxml::query::Query;

fn main() -> binxml::Result<()> {
    let order =
        |id: u32| format!("<order id='{id}'><total>{}</total><note>Order {id}</note></order>", id * 7919 % 5000);
    let xml = format!("<orders>{}</orders>", (0..10_000).map(order).collect::<String>());
    let packed = convert::to_vec(xml.as_bytes(), Format::Pack, &Options::default())?;
    println!("{} bytes packed to {}", xml.len(), packed.len());

    // For a file, give a `BufReader<File>` in place of the cursor.
    let query = Query::new("/orders/order[total > 4997]/@id", &[])?;
    let stats = query.run_on_file(&mut AnyDecoder::new(Options::default()), Cursor::new(&packed), &mut |item| {
        println!("order {item}");
        true
    })?;
    let opened = stats.pack.map_or(0, |work| work.bytes_decompressed);
    println!("{} results, from {opened} bytes that were decompressed", stats.nodes);
    Ok(())
}
