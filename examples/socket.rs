//! A message that arrives in pieces. The program does the reading, and the decoder takes whatever there is.
//!
//! So the same loop serves `epoll`, an async runtime or a serial interrupt.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::thread;
use std::time::Duration;

use binxml::dict::builtin::ACTIVESYNC;
use binxml::io::{Feed, Source};
use binxml::{Decoder, ErrorKind, Event, wbxml};

/// Handles the events that are complete. It never waits.
fn drain(decoder: &mut dyn Decoder, source: &mut dyn Source) -> binxml::Result<()> {
    loop {
        match decoder.next_event(source) {
            Ok(Some(Event::Start(element))) => println!("  <{}>", element.name()),
            Ok(Some(Event::Text(value))) => println!("    {value}"),
            Ok(Some(_)) => {}
            Ok(None) => return Ok(()),
            Err(error) if error.kind() == ErrorKind::NeedInput => return Ok(()),
            Err(error) => return Err(error),
        }
    }
}

fn main() -> binxml::Result<()> {
    let listener = TcpListener::bind("127.0.0.1:0")?;
    let mut sender = TcpStream::connect(listener.local_addr()?)?;
    thread::spawn(move || {
        include_bytes!("../samples/folder-sync.wbxml").chunks(9).try_for_each(|piece| {
            thread::sleep(Duration::from_millis(20));
            sender.write_all(piece)
        })
    });

    let (mut socket, mut buffer) = (listener.accept()?.0, [0; 1500]);
    let mut decoder = wbxml::Decoder::new(wbxml::Options::new(ACTIVESYNC));
    while let count @ 1.. = socket.read(&mut buffer)? {
        println!("{count} bytes have come");
        drain(&mut decoder, &mut Feed::new(&buffer[..count]))?;
    }
    // A plain slice is the end of the input. If the message is not whole, this is the error.
    drain(&mut decoder, &mut &[][..])
}
