//! A format of your own: `.env` files, which any config may extend, with places kept.

use std::io::Write;

use cfg_loader::{Code, Diagnostic, Key, Loader, MemoryFileSystem, Node, Object, Source};

fn parse_env(source: &Source) -> Result<Node, Diagnostic> {
    let mut object = Object::new();
    let mut start = 0;
    for line in source.text().split('\n') {
        let place =
            |range: std::ops::Range<usize>| source.origin(start + range.start..start + range.end);
        if !line.trim().is_empty() && !line.starts_with('#') {
            let (name, value) = line.split_once('=').ok_or_else(|| {
                Diagnostic::error(Code::Syntax, "expected `NAME=value`").at(&place(0..line.len()))
            })?;
            let key = Key::from(name).at(place(0..name.len()));
            object.insert(key, Node::from(value).at(place(name.len() + 1..line.len())));
        }
        start += line.len() + 1;
    }
    Ok(object.into())
}

fn main() -> anyhow::Result<()> {
    let disk = MemoryFileSystem::new();
    disk.write("/app/.env", "# defaults\nHOST=localhost\nPORT=80\n");
    disk.write("/app/config.json", r#"{"extends": "./.env", "PORT": "8080"}"#);

    let loader = Loader::builder()
        .reader(|reader| reader.file_system(disk).format("env", parse_env))
        .build()?;
    let config = loader.load_file("/app/config.json")?;

    assert_eq!(config.tree().to_string(), r#"{"HOST":"localhost","PORT":"8080"}"#);
    let host = config.pointer("/HOST").and_then(Node::origin);
    assert_eq!(host.map(|origin| (origin.line(), origin.column())), Some((2, 6)));
    Ok(writeln!(std::io::stdout(), "{:#}", config.tree())?)
}
