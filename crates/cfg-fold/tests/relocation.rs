//! Relocating the parents' fold gives what relocating each layer does.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use cfg_extends::{Extends, Parent};
use cfg_fold::{Folded, Folders, Pipeline, PipelineBuilder};
use cfg_merge::Strategy;
use cfg_read::{MemoryFileSystem, Reader};
use cfg_resolve::Resolver;
use cfg_tree::{Code, Diagnostic, Node, Report};
use serde_json::json;

/// `./a` starts from the folder that wrote it, `@/a` from the entry's, and `!` is an error.
fn resolve(tree: Node, folders: &Folders<'_>) -> Result<Node, Diagnostic> {
    tree.map_scalars(|value, _| {
        let (folder, rest) = match value.as_str().and_then(|text| text.split_at_checked(1)) {
            Some((".", rest)) => (folders.of(value), rest),
            Some(("@", rest)) => (folders.entry(), rest),
            Some(("!", _)) => return Err(Diagnostic::error(Code::Path, "no").at(value.origin())),
            _ => return Ok(None),
        };
        Ok(Some(format!("{}{rest}", folder.display()).replace('\\', "/").into()))
    })
}

/// The projects `/a` and `/b` each reach `/rig` through a link of their own.
fn reader(rig: &str) -> Reader {
    let disk = MemoryFileSystem::new();
    disk.write("/rig/base/base.json", "{out: './old', list: ['./x', './same'], root: './src'}");
    disk.write("/rig/rig.json", rig);
    for project in ["/a", "/b"] {
        disk.link(format!("{project}/link"), "/rig");
        disk.write(format!("{project}/c.json"), "{extends: './link/rig.json', list: ['./own']}");
    }
    Reader::builder().file_system(disk).build()
}

const RIG: &str = "{extends: './base/base.json', out: '@/lib', list: ['./y', './same']}";

fn fold(pipeline: &Pipeline, reader: &Reader, file: &str) -> (Folded, Vec<Diagnostic>) {
    let extends = Extends::new()
        .resolver(Resolver::new().from_real_folder(false))
        .inline_parents(true)
        .resolve_with(|request| {
            let preset = Parent::Tree(json!({"cache": "./cache"}).into());
            Ok(if request.specifier() == "preset" { Some(preset) } else { None })
        });
    let (files, mut report) = (reader.snapshot(), Report::partial());
    let mut folded =
        Folded::new(extends.layers(&files, file).unwrap().unwrap()).sharing_entry(true);
    pipeline.fold_layers(&mut folded, &files, &mut report).unwrap();
    (folded, report.into_diagnostics())
}

fn builder(arrays: Strategy) -> PipelineBuilder {
    Pipeline::builder().rules(|rules| rules.arrays(arrays))
}

#[test]
fn projects_share_their_parents_work_and_get_their_own_paths() {
    let runs = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&runs);
    let counting = builder(Strategy::Append).prepare(move |layer, _, _| {
        counter.fetch_add(1, Relaxed);
        Ok(layer)
    });
    let (pipeline, reader) = (counting.relocate(resolve).build().unwrap(), reader(RIG));
    let _ = fold(&pipeline, &reader, "/a/c.json");
    assert_eq!(runs.swap(0, Relaxed), 3);

    let (folded, _) = fold(&pipeline, &reader, "/b/c.json");
    assert_eq!(runs.load(Relaxed), 1);
    let list = ["/b/link/base/x", "/b/link/base/same", "/b/link/y", "/b/link/same", "/b/own"];
    let expected = json!({"out": "/b/lib", "list": list, "root": "/b/link/base/src"});
    assert_eq!(folded.tree().to_value(), expected);
    let overrides = folded.history().explain("/out").unwrap().overrides;
    assert_eq!(overrides, [Node::from("/b/link/base/old")]);
}

#[test]
fn trees_histories_and_errors_are_those_of_relocating_each_layer() {
    let many = Vec::from_iter((0..20).map(|index| format!("{{list: ['./{index}']}}"))).join(",");
    for rig in [
        RIG,
        &format!("{{extends: ['./base/base.json', {many}]}}"),
        "{extends: ['./base/base.json', 'preset'], out: './lib'}",
        "{extends: ['./base/base.json', {list: ['./inline']}]}",
        "{extends: './base/base.json', out: './lib', bad: '!'}",
    ] {
        for arrays in [Strategy::Replace, Strategy::Append, Strategy::Union] {
            let late = builder(arrays).relocate(resolve);
            // A later step must see each layer's paths.
            let each = late.clone().prepare(|layer, _, _| Ok(layer));
            let [late, each] = [late, each].map(|builder| {
                let (pipeline, reader) = (builder.build().unwrap(), reader(rig));
                ["/a/c.json", "/b/c.json"].map(|file| {
                    let (folded, errors) = fold(&pipeline, &reader, file);
                    format!("{} {errors:?} {:?}", folded.tree(), folded.history().explain_all())
                })
            });
            assert_eq!(late, each, "{rig}");
        }
    }
}

#[test]
fn a_later_step_sees_absolute_paths() {
    let pipeline = builder(Strategy::Replace).relocate(resolve).prepare(|mut layer, _, _| {
        if let Some(root) = layer.get("root").map(|root| format!("root at {root}")) {
            layer.as_object_mut().unwrap().insert("seen", root);
        }
        Ok(layer)
    });
    let (folded, _) = fold(&pipeline.build().unwrap(), &reader(RIG), "/a/c.json");
    assert_eq!(folded.tree().get("seen").unwrap().as_str(), Some(r#"root at "/a/link/base/src""#));
}
