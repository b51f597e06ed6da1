//! Builds an ActiveSync request from a struct, and reads the server's reply into others.

use binxml::dict::builtin::ACTIVESYNC;
use binxml::wbxml;
use serde::{Deserialize, Serialize};

#[derive(Serialize)]
#[serde(rename = "{FolderHierarchy}FolderSync", rename_all = "PascalCase")]
struct Request<'a> {
    sync_key: &'a str,
}

#[derive(Deserialize)]
#[serde(rename = "{FolderHierarchy}FolderSync", rename_all = "PascalCase")]
struct Reply {
    status: u16,
    sync_key: String,
    changes: Changes,
}

#[derive(Deserialize)]
struct Changes {
    #[serde(rename = "Count")]
    count: usize,
    /// Every other child, in order.
    #[serde(rename = "$value", default)]
    all: Vec<Change>,
}

#[derive(Deserialize)]
#[serde(rename_all_fields = "PascalCase")]
enum Change {
    Add { server_id: String, display_name: String },
    Update { server_id: String, display_name: String },
    Delete { server_id: String },
}

fn main() -> binxml::Result<()> {
    let options = wbxml::Options::new(ACTIVESYNC);

    // This is the body of a POST with the content type `application/vnd.ms-sync.wbxml`.
    let request = binxml::serde::to_vec(&Request { sync_key: "6" }, &mut wbxml::Encoder::new(options.clone()))?;
    println!("request: {request:02X?}");

    let body = include_bytes!("../samples/folder-sync.wbxml");
    let reply: Reply = binxml::serde::from_slice(body, &mut wbxml::Decoder::new(options))?;
    println!("status {}, next key {}, {} changes", reply.status, reply.sync_key, reply.changes.count);
    for change in reply.changes.all {
        match change {
            Change::Add { server_id, display_name } | Change::Update { server_id, display_name } => {
                println!("folder {server_id} is called {display_name}");
            }
            Change::Delete { server_id } => println!("folder {server_id} is gone"),
        }
    }
    Ok(())
}
