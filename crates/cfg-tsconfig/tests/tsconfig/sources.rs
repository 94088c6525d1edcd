use cfg_tsconfig::Verdict;
use cfg_tsconfig::cfg_loader::MemoryFileSystem;

use crate::{Repository, joined};

const FILES: &str = "/p/a.ts /p/a.js /p/b.js /p/x.vue /p/data.json /p/lib/o.ts /p/src/z.ts /p/src/B.ts \
    /p/src/a/c.tsx /p/src/.hidden/h.ts /p/src/node_modules/n.ts /p/test/t.ts /q/q.ts";

#[test]
fn sources_come_in_the_compilers_order() {
    for (config, expected) in [
        ("{include: ['test', 'src']}", "test/t.ts src/B.ts src/z.ts src/a/c.tsx"),
        (
            "{files: ['src/z.ts', 'gone.ts', './gone.ts'], include: ['src/*']}",
            "src/z.ts gone.ts src/B.ts",
        ),
        ("{include: ['data.json', '*'], compilerOptions: {checkJs: true}}", "a.ts b.js data.json"),
        ("{exclude: ['src', 'te*']}", "a.ts lib/o.ts"),
        ("{include: ['lib', 'test'], compilerOptions: {outDir: 'lib'}}", "test/t.ts"),
        ("{include: ['lib'], exclude: [], compilerOptions: {outDir: 'lib'}}", "lib/o.ts"),
        (
            "{include: ['src/.hidden/*', 'src/node_modules']}",
            "src/.hidden/h.ts src/node_modules/n.ts",
        ),
        ("{include: ['../*/?.ts'], exclude: ['src']}", "a.ts /q/q.ts"),
        ("{include: ['src/**', 'gone', '*.json/']}", ""),
    ] {
        let repository = Repository::new(&[("/p/tsconfig.json", config)], FILES);
        assert_eq!(repository.sources("/p").replace("/p/", ""), expected, "of {config}");
    }
}

#[test]
fn a_folder_is_entered_once_whatever_links_lead_to_it() {
    let repository = Repository::new(&[("/p/tsconfig.json", "{}")], "/p/b/x.ts /q/y.ts");
    for (link, target) in [
        ("/p/a", "/p/b"),
        ("/p/b/up", "/p"),
        ("/p/y.ts", "/q/y.ts"),
        ("/p/gone.ts", "/gone"),
        ("/p/loop.ts", "/p/loop.ts"),
    ] {
        repository.disk.link(link, target);
    }
    assert_eq!(repository.sources("/p"), "/p/y.ts /p/a/x.ts");
}

#[test]
fn further_extensions_can_be_taken() {
    let mut repository = Repository::new(&[("/p/tsconfig.json", "{include: ['*']}")], FILES);
    assert_eq!(repository.owner("/p/x.vue"), "");
    repository.tsconfigs = repository.tsconfigs.with_extensions([".vue"]);
    assert_eq!(repository.sources("/p"), "/p/a.ts /p/x.vue");
    assert_eq!(repository.owner("/p/x.vue"), "/p/tsconfig.json");
}

#[test]
fn patterns_ignore_case_where_the_disk_does() {
    let config =
        ("/p/tsconfig.json", "{include: ['SRC'], exclude: ['**/b.ts'], files: ['src/Z.ts']}");
    let repository = Repository::on(MemoryFileSystem::ignoring_case(), &[config], FILES);
    assert_eq!(repository.sources("/p"), "/p/src/Z.ts /p/src/a/c.tsx");
    assert_eq!(repository.owner("/p/Src/New.ts"), "/p/tsconfig.json");
    assert_eq!(repository.owner("/p/src/B.ts"), "");
}

#[test]
fn a_verdict_names_what_decided_it() {
    let config = "{include: ['*', 'lib'], compilerOptions: {allowJs: true, outDir: 'lib'}}";
    let repository = Repository::new(&[("/p/tsconfig.json", config)], FILES);
    let config = repository.tsconfigs.load("/p").unwrap();
    let verdict = |file| repository.tsconfigs.verdict(&config, file);
    assert!(
        matches!(verdict("/p/b.js"), Verdict::Included(by) if by.origin().unwrap().text() == "'*'")
    );
    assert!(matches!(verdict("/p/a.js"), Verdict::Shadowed(by) if joined([&by]) == "/p/a.ts"));
    assert!(matches!(verdict("/p/lib/o.ts"), Verdict::InOutputFolder(_)));
    assert_eq!(verdict("/p/data.json"), Verdict::NeedsJsonPattern);
    assert_eq!(verdict("/p/x.vue"), Verdict::UnknownExtension);
    assert_eq!(verdict("/p/src/z.ts"), Verdict::NotIncluded);
}

#[test]
fn a_verdict_agrees_with_the_listing() {
    let folders = ["", "src/", "src/a/", "src/.b/", "v1.2/", "node_modules/"];
    let names = [
        "a.ts", "a.tsx", "a.d.ts", "a.js", "a.jsx", "a.min.js", "a.mts", "a.d.mts", "a.mjs",
        "a.json",
    ];
    let patterns = [
        "src",
        "*",
        "**/*",
        "**/*.js",
        "**/*.d.*",
        "*/a.ts",
        "**/*.json",
        "v1.2",
        "src/.b",
        "**/a/?.*",
    ];
    for seed in 0..150 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut pick = |from: &[&'static str]| random.choice(from).copied().unwrap();
        let files: Vec<_> =
            (0..30).map(|_| format!("/{}{}", pick(&folders), pick(&names))).collect();
        let config = serde_json::json!({
            "files": [files[0]],
            "include": [pick(&patterns), pick(&patterns), pick(&patterns)],
            "exclude": [pick(&patterns[3..])],
            "compilerOptions": {"allowJs": seed % 4 != 0},
        });
        let repository =
            Repository::new(&[("/tsconfig.json", &config.to_string())], &files.join(" "));
        let config = repository.tsconfigs.load("/").unwrap();
        let listed = repository.sources("/tsconfig.json");
        for file in &files {
            let is_listed = listed.split(' ').any(|each| each == file);
            let verdict = repository.tsconfigs.verdict(&config, file);
            assert_eq!(verdict.is_source(), is_listed, "{file}, with seed {seed}");
        }
    }
}

#[test]
fn a_folder_that_cannot_be_read_is_a_warning() {
    use std::io;
    use std::path::Path;

    use cfg_tsconfig::cfg_loader::{FileKind, FileSystem, FolderEntry, Severity};

    struct Locked(MemoryFileSystem);
    impl FileSystem for Locked {
        fn probe(&self, path: &Path) -> io::Result<FileKind> {
            self.0.probe(path)
        }
        fn open(&self, path: &Path) -> io::Result<Box<dyn io::Read + '_>> {
            self.0.open(path)
        }
        fn entries(&self, folder: &Path) -> io::Result<Vec<FolderEntry>> {
            if folder.ends_with("src") {
                return Err(io::ErrorKind::PermissionDenied.into());
            }
            self.0.entries(folder)
        }
    }

    let disk = Locked(Repository::new(&[("/p/tsconfig.json", "{}")], FILES).disk);
    let loader = cfg_tsconfig::tsconfig().reader(|reader| reader.file_system(disk)).build();
    let tsconfigs = cfg_tsconfig::Tsconfigs::from(loader.unwrap());
    let sources = tsconfigs.sources(&tsconfigs.load("/p").unwrap());
    assert_eq!(joined(sources.files()), "/p/a.ts /p/lib/o.ts /p/test/t.ts");
    let [warning] = sources.warnings() else { panic!("{:?}", sources.warnings()) };
    assert_eq!((warning.severity(), joined(warning.file())), (Severity::Warning, "/p/src".into()));
}
