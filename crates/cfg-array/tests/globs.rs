//! What a glob matches. Unless a test says otherwise, minimatch agrees.

use cfg_array::{ConfigArray, Entry};

/// `matching` and `others` are paths between spaces. One that ends in `/` is a folder.
#[track_caller]
fn check(glob: &str, matching: &str, others: &str) {
    let builder = ConfigArray::builder("/p");
    let files = builder.build([Entry::new().with_files(["**"]), Entry::new().with_files([glob])]);
    let files = files.unwrap();
    let folders = builder.build(Entry::new().with_ignores([glob])).unwrap();
    for (paths, expected) in [(matching, true), (others, false)] {
        for path in paths.split_whitespace() {
            let matches = if path.ends_with('/') {
                folders.is_folder_ignored(path)
            } else {
                files.lookup(path).entries().contains(&1)
            };
            assert_eq!(matches, expected, "{glob} on {path}");
        }
    }
}

#[test]
fn wildcards_stay_within_a_name() {
    check("*.js", "a.js .js .rc.js é.js", "src/a.js a.jsx a.JS");
    check("?.js", "a.js é.js 😀.js ..js", "ab.js .js");
    check("a*b*c", "abc aXbYc abbcc", "acb ab/c");
    check("*.test.*", "a.test.js a.te.test. .test.test.", "a.test a.tests.js");
    check("a**b", "ab aXb", "a/b");
    check("ab*ba", "abba", "aba");
}

#[test]
fn a_globstar_spans_folders() {
    check("**/*.js", "a.js a/.b/c.js", "a.js/b");
    check("a/**/b", "a/b a/x/y/b a/b/b", "b x/a/b a/b/x");
    check("a/**/**/b", "a/b a/x/b", "a");
    check("foo/**", "foo/ foo/a foo/a/b", "foo");
    check("foo/**/", "foo/ foo/a/", "foo/a");
    for glob in ["foo/*", "foo/**/*", "foo/!(x)"] {
        check(glob, "foo/a foo/a/", "foo/");
    }
}

#[test]
fn a_final_slash_asks_for_a_folder() {
    check("dist/", "dist/", "dist a/dist/");
    check("dist", "dist/ dist", "a/dist");
}

#[test]
fn dots_and_slashes() {
    check("./a/b", "a/b", "b");
    check("a//b", "a/b", "ab");
    check("a/../b", "b", "a/b");
    check("*/../b", "b", "a/b");
    for glob in ["/a", "a/./a", "././a", "../p/a", "**/../a", "a/..", ""] {
        check(glob, "", "a a/a a/");
    }
}

#[test]
fn leading_marks() {
    check("!*.js", "a.ts src/a.js", "a.js");
    check("!!*.js", "a.js", "a.ts");
    check("!./a", "b", "a");
    check("./!a", "b", "a");
    check("!(a)", "a", "(a)");
    check(r"\!a", "!a", "b");
    check("#a", "", "#a a");
    check(r"\#a", "#a", "a");
}

#[test]
fn classes() {
    check("[a-cé]", "a c é", "d ab");
    check("[!a]", "b 😀", "a");
    check("[^a]", "b", "a");
    check("[]a]", "] a", "[]a]");
    check("[a-]", "a -", "b");
    check(r"[a\-c\]]", "a - ]", "b");
    check("[z-ab]", "b", "a z");
    check("[a", "[a", "a");
    check("[[:alpha:]", "[a [:", "a");
    for impossible in ["[z-a]", "[!z-a]", "@([z-a]|b)", "[a-[:digit:]]"] {
        check(impossible, "", "a b 1");
    }
}

#[test]
fn named_classes_cover_unicode() {
    for (name, members, others) in [
        ("alnum", "a É ٣ Ⅷ", "_ ½"),
        ("alpha", "a ß 字", "1"),
        ("ascii", "a ~", "é"),
        ("cntrl", "\u{1}", "a"),
        ("digit", "1 ٣", "½ a"),
        ("graph", "a €", "\u{200b}"),
        ("lower", "a ß", "A ª"),
        ("print", "a", "\u{1}"),
        ("punct", "! € «", "a"),
        ("upper", "A É", "a Ⅷ"),
        ("word", "a 1 _", "-"),
        ("xdigit", "a F 9", "g"),
    ] {
        check(&format!("[[:{name}:]]"), members, others);
    }
    let spaces = Entry::new().with_files(["[[:space:]][[:blank:]]"]);
    let array = ConfigArray::builder("/p").build(spaces).unwrap();
    let matches = ["\n\u{a0}", "\u{2028}\t", " \n"].map(|name| array.lookup(name).entries() == [0]);
    assert_eq!(matches, [true, true, false]);
}

#[test]
fn extglobs() {
    check("*.?([cm])[jt]s?(x)", "a.js a.mts a.cjsx", "a.cmjs a.jsxx");
    check("@(a|b*)", "a b bc", "ab");
    check("+(ab|c)", "ab cabc", "a");
    check("x*(a|+(b))", "x xabba", "xc");
    check("x*(|a)", "x xaa", "xb");
    check("*.!(js)", "a.ts a. a.test.js", "a.js");
    check("**/!(a)*", "a", "");
    check("**/!(*.test).js", "a.js .js", "a.test.js");
    check("**/!(!(a))", "a", "b aa");
    check("**/!()", "a", "");
}

#[test]
fn malformed_extglobs_are_text() {
    check("(a|b)", "(a|b)", "a");
    check("*(a", "*(a", "x(a");
    check("@(a|@(b)", "@(a|b", "a b");
    check("?()", "?()", "a()");
    check("@(a/b)", "@(a/b)", "a/b");
    check(r"\[id\]\", r"[id]\", "i");
}

#[test]
fn braces() {
    check("*.{js,{m,c}js}", "a.js a.cjs", "a.mcjs");
    check("a{,.x}", "a a.x", "a.");
    check("{a/b,**/c}", "a/b c x/c", "b");
    check("{{a,b}}", "{a} {b}", "a");
    check(r"{a\,b,c}", "a,b c", "a");
    check("{a,{b,c}", "{a,b", "a");
    for text in ["{a}", "{}", "${a,b}", "{1..}", "{a..1}"] {
        check(text, text, "a 1 $a");
    }
    check(r"\{a,b}", "{a,b}", "a");
}

#[test]
fn sequences() {
    check("v{1..12}", "v1 v12", "v0 v01 v13");
    check("{3..-1..2}", "3 1 -1", "2 0");
    check("{08..10}", "08 10", "8");
    check("{-01..1}", "-01 000 001", "0");
    check("{e..a..2}", "a c e", "b");
    check("x{Z..a}", "xZ x[ x xa", r"x\");
}

#[test]
fn deliberate_differences_from_minimatch() {
    // Braces pair as they nest, and each pair is judged alone.
    check("{a},b}", "{a},b}", "a} b");
    check("{a}{1..2}", "{a}1", "{a}{1..2}");
    check("{{1..2}..3}", "{1..3}", "{{1..2}..3}");
    check("{+1..2}", "1 2", "{+1..2}");
    // A negated class is the complement of its members, whatever they are.
    check("[!a[:graph:]]", "\u{1}", "a b");
}
