use crate::{Repository, joined};

const CONFIG: (&str, &str) = (
    "/p/tsconfig.json",
    "{include: ['src'], exclude: ['src/gen', '**/*.test.ts'], compilerOptions: {allowJs: true}}",
);

#[test]
fn a_new_file_changes_a_list_only_if_it_is_a_source() {
    // Whether the list depends on the path at all, and whether it then differs.
    for (path, is_dependency, differs) in [
        ("/p/src/b.ts", true, true),
        ("/p/src/new/b.ts", true, true),
        ("/p/src/b.test.ts", true, false),
        ("/p/src/a.ts", false, false),
        ("/p/src/gen/b.ts", false, false),
        ("/p/b.ts", false, false),
    ] {
        let Repository { disk, tsconfigs } =
            Repository::new(&[CONFIG], "/p/src/a.ts /p/src/gen/a.ts");
        let mut sources = tsconfigs.sources(&tsconfigs.load("/p").unwrap());
        disk.write(path, "new");
        let changes = tsconfigs.invalidate(path);
        assert_eq!(changes.affect(sources.dependencies()), is_dependency, "{path}");
        assert_eq!(tsconfigs.refresh(&mut sources, &changes), differs, "{path}");
        assert_eq!(joined(sources.files()).contains(path), differs || path == "/p/src/a.ts");
    }
}

#[test]
fn a_new_source_affects_only_the_owner_of_a_file_that_it_shadows() {
    let repository = Repository::new(&[CONFIG], "/p/src/a.js /p/src/b.js /p/src/c.ts");
    let before = ["/p/src/a.js", "/p/src/b.js", "/p/src/c.ts"]
        .map(|file| repository.tsconfigs.ownership(file));
    let changes = repository.tsconfigs.loader().set_overlay("/p/src/a.ts", "");
    assert_eq!(before.map(|answer| changes.affect(answer.dependencies())), [true, false, false]);
    assert_eq!(repository.owner("/p/src/a.js"), "");
    assert_eq!(repository.sources("/p"), "/p/src/a.ts /p/src/b.js /p/src/c.ts");
}

#[test]
fn after_any_changes_the_answers_are_those_of_a_fresh_start() {
    let configs = [
        "/tsconfig.json",
        "/base.json",
        "/a/tsconfig.json",
        "/a/jsconfig.json",
        "/a/b/tsconfig.json",
    ];
    let sources = ["/x.ts", "/a/x.ts", "/a/x.js", "/a/b/x.tsx", "/a/b/x.ts", "/a/b/c/x.ts"];
    let texts = [
        "{}",
        "{extends: '/base.json'}",
        "{include: ['*'], compilerOptions: {allowJs: true}}",
        "{files: [], references: [{path: '/a'}, {path: '/a/b'}]}",
        "{exclude: ['**/b'], references: [{path: '/base.json'}]}",
    ];
    for seed in 0..15 {
        let mut random = fastrand::Rng::with_seed(seed);
        let kept = Repository::new(&[], "");
        let mut owners = sources.map(|file| kept.tsconfigs.ownership(file));
        for _ in 0..25 {
            let paths = if random.bool() { &configs[..] } else { &sources[..] };
            let path = *random.choice(paths).unwrap();
            match random.usize(..7) {
                index @ 0..5 => kept.disk.write(path, texts[index]),
                _ => kept.disk.remove(path),
            }
            let changes = kept.tsconfigs.invalidate(path);
            let fresh = Repository::on(kept.disk.clone(), &[], "");
            for (file, ownership) in sources.iter().zip(&mut owners) {
                if changes.affect(ownership.dependencies()) {
                    *ownership = kept.tsconfigs.ownership(file);
                }
                let owner = joined(ownership.owner().map(|owner| owner.file()));
                assert_eq!(owner, fresh.owner(file), "{file} after {path}, with seed {seed}");
            }
            for config in configs.iter().filter(|config| fresh.tsconfigs.load(config).is_ok()) {
                assert_eq!(kept.sources(config), fresh.sources(config), "with seed {seed}");
            }
        }
    }
}
