use crate::check;

#[test]
fn new_text_is_spelled_as_its_neighbours_are() {
    check(
        "c.yaml",
        &[
            [
                "a:\n    b: 1\n",
                "c={d: ['x', 'y']}",
                "a:\n    b: 1\nc:\n    d:\n        - x\n        - y\n",
            ],
            ["l:\n- a\n", "m=[{k: 1, j: 2}]", "l:\n- a\nm:\n- k: 1\n  j: 2\n"],
            ["l: [a, b]\n", "m=['c,d']", "l: [a, b]\nm: [\"c,d\"]\n"],
            ["l: [a, b]\n", "l.-=c", "l: [a, b, c]\n"],
            ["a: 'x'\n", "b=y", "a: 'x'\nb: 'y'\n"],
            ["a:   x", "a=y", "a:   y"],
            ["a: x", "b=no", "a: x\nb: \"no\""],
            ["a: x\n", "a='1.0'", "a: \"1.0\"\n"],
            ["a: x\n", "a=b: c #d", "a: \"b: c #d\"\n"],
            ["a:\nb: 1\n", "a=2", "a: 2\nb: 1\n"],
            ["a: {}\n", "a.b=1", "a:\n  b: 1\n"],
            ["? a\n: 1\nb: 1\n", "a=2", "? a\n: 2\nb: 1\n"],
            ["a:\n  x # why\n", "a=z", "a:\n  z # why\n"],
            ["l:\n- &a x\n", "l.0={k: 1}", "l:\n- &a {k: 1}\n"],
            ["a: |+\n  x\n\nb: 1\n", "b", "a: |+\n  x\n\n"],
            ["a: !!str 1\n", "a=2", "a: 2\n"],
            ["a: | # run\n    x\nb: 1\n", "a='y\\nz\\n'", "a: | # run\n    y\n    z\nb: 1\n"],
            ["---\n# none\n", "a=1", "---\n# none\na: 1\n"],
        ],
    );
}

#[test]
fn comments_stay_with_their_lines() {
    check(
        "c.yaml",
        &[
            ["a: 1 # why\nb: 2\n", "a={c: 3}", "a: # why\n  c: 3\nb: 2\n"],
            ["a: # why\n  c: 3\nb: 2\n", "a=1", "a: 1 # why\nb: 2\n"],
            [
                "a:\n  b: 1 # one\n# next\nc: 2\n",
                "a.d=2",
                "a:\n  b: 1 # one\n  d: 2\n# next\nc: 2\n",
            ],
            ["a:\n  b: 1\n  # c: 2\n", "d=2", "a:\n  b: 1\n  # c: 2\nd: 2\n"],
            ["# top\na: 1 # one\nb: 2 # two\n", "a", "# top\nb: 2 # two\n"],
            ["a: # why\n  b: 1\nc: 2\n", "a.b", "a: {} # why\nc: 2\n"],
            [
                "l:\n  - a # one\n  - b # two\n",
                "l=['z', 'a', 'b']",
                "l:\n  - z\n  - a # one\n  - b # two\n",
            ],
        ],
    );
}

#[test]
fn entries_that_share_a_line_with_a_dash() {
    check(
        "c.yaml",
        &[
            ["l:\n  - a: 1\n    b: 2\n", "l.0.a", "l:\n  - b: 2\n"],
            ["l:\n  - a: 1\n", "l.0.a", "l:\n  - {}\n"],
            ["l:\n  - a: 1\n  - x\n", "l.0.b=2", "l:\n  - a: 1\n    b: 2\n  - x\n"],
            ["l:\n  - - 1\n    - 2\n", "l.0.0", "l:\n  - - 2\n"],
            ["l:\n- a\nb: 1\n", "l.0", "l: []\nb: 1\n"],
        ],
    );
}

#[test]
fn what_an_alias_shares_changes_at_the_pointer_alone_or_not_at_all() {
    let merged = "a: &x\n  k: 1\nb:\n  <<: *x\n";
    check(
        "c.yaml",
        &[
            ["a: &x 1\nb: *x # why\n", "b=2", "a: &x 1\nb: 2 # why\n"],
            ["a: &x 1\n", "a=2", "a: &x 2\n"],
            ["a: &x 1\nl: [*x, *x]\n", "l.1=2", "a: &x 1\nl: [*x, 2]\n"],
            ["a: &x 1\nl:\n- *x\n- *x\n", "l.-=2", "a: &x 1\nl:\n- *x\n- *x\n- 2\n"],
            ["a: &x {k: 1, j: 2}\nb: *x\n", "b.k=3", "a: &x {k: 1, j: 2}\nb:\n  k: 3\n  j: 2\n"],
            [merged, "b.k=2", "a: &x\n  k: 1\nb:\n  <<: *x\n  k: 2\n"],
            [&format!("{merged}c: *x\n"), "c.j=2", &format!("{merged}c:\n  <<: *x\n  j: 2\n")],
            ["a: &x 1\nb: *x\n", "a=2", "edit: cannot change `/a` alone: an alias shares it"],
            ["a: &x 1\nb: *x\n", "a", "edit: cannot change `/a` alone: an alias shares it"],
            [merged, "a.k=2", "edit: cannot change `/a/k` alone: an alias shares it"],
            [merged, "a.j=2", "edit: cannot change `/a/j` alone: an alias shares it"],
        ],
    );
}
