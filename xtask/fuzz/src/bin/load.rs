//! A whole load from memory in each dialect. The input is the texts of [`FILES`], parted by `§`.

#![no_main]

use cfg_fuzz::check_diagnostic;
use cfg_loader::{Loader, MemoryFileSystem, Node, PathMethod, Step};
use cfg_presets::{Rule, RuleTable};

const FILES: [&str; 8] = [
    "/app/a.json",
    "/app/b.json",
    "/app/schema.json",
    "/app/c.yaml",
    "/app/d.toml",
    "/store/p-rig/package.json",
    "/store/p-rig/e.json",
    "/app/config/rig.json",
];

libfuzzer_sys::fuzz_target!(|text: &str| {
    let disk = MemoryFileSystem::new();
    disk.link("/app/node_modules/p-rig", "../../store/p-rig");
    FILES.iter().zip(text.split('§')).for_each(|(file, text)| disk.write(file, text));
    let table = [("extends", Rule::Populate), ("out", Rule::Rebase), ("**", Rule::Merge)]
        .into_iter()
        .try_fold(RuleTable::new(), |table, (pattern, rule)| table.rule(pattern, rule));
    let dialects = [
        Loader::builder().schema_file(FILES[2]),
        cfg_presets::heft().path("$.out", PathMethod::NodeResolve),
        cfg_presets::tsconfig(),
        table.unwrap().loader(),
    ];
    for dialect in dialects {
        let builder = dialect
            .project_file("a.json")
            .reader(|reader| reader.file_system(disk.clone()).max_alias_nodes(1000));
        match builder.build().map(|loader| loader.load_project("/app")) {
            Err(error) => check_diagnostic(&error),
            Ok(Err(error)) => error.errors().iter().take(3).for_each(check_diagnostic),
            Ok(Ok(config)) => {
                for pointer in leaves(config.tree(), &mut Vec::new()) {
                    let explanation = config.explain(&pointer).expect(&pointer);
                    assert_eq!(Some(&explanation.value), config.pointer(&pointer));
                }
            }
        }
    }
});

fn leaves<'a>(node: &'a Node, steps: &mut Vec<Step<'a>>) -> Vec<String> {
    let mut pointers = Vec::new();
    for (step, child) in node.children() {
        steps.push(step);
        match child.children().next() {
            Some(_) => pointers.extend(leaves(child, steps)),
            None => pointers.push(Step::pointer(steps.iter().copied())),
        }
        steps.pop();
    }
    pointers
}
