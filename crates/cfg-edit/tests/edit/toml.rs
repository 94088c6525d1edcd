use crate::check;

#[test]
fn a_new_key_goes_in_its_own_section() {
    check(
        "c.toml",
        &[
            ["a = 1\n\n[t]\nb = 2\n", "c=x", "a = 1\nc = \"x\"\n\n[t]\nb = 2\n"],
            ["# top\n\n# of t\n[t]\nb = 2\n", "c=3", "# top\n\nc = 3\n\n# of t\n[t]\nb = 2\n"],
            ["[t]\n  b='x' # why\n\n[u]\n", "t.c=y", "[t]\n  b='x' # why\n  c='y'\n\n[u]\n"],
            ["[t]\n[t.u]\nb = 1\n", "t.c=2", "[t]\nc = 2\n[t.u]\nb = 1\n"],
            ["a.b = 1\nc = 2\n", "a.d=3", "a.b = 1\na.d = 3\nc = 2\n"],
            ["[a.b]\nc = 1\n", "a.d=2", "[a.b]\nc = 1\n\n[a]\nd = 2\n"],
            ["a = { b = 1 }\n", "/a/c d=2", "a = { b = 1, \"c d\" = 2 }\n"],
            ["a = { b.c = 1 }\n", "a.b.d=2", "a = { b = { c = 1, d = 2 } }\n"],
            ["s = '''\n[x]\n'''\n", "b=1", "s = '''\n[x]\n'''\nb = 1\n"],
            ["", "a=1", "a = 1\n"],
        ],
    );
}

#[test]
fn a_new_table_is_written_as_its_siblings_are() {
    check(
        "c.toml",
        &[
            ["[t]\na = 1\n\n[u]\n", "t.v.b=2", "[t]\na = 1\n\n[t.v]\nb = 2\n\n[u]\n"],
            ["a = 1\n", "t.u.b=2", "a = 1\n\n[t.u]\nb = 2\n"],
            ["[t]\na = { v = 1 }\n", "t.b.v=2", "[t]\na = { v = 1 }\nb = { v = 2 }\n"],
            ["[[l]]\na = 1\n\n[u]\n", "l.-={a: 2}", "[[l]]\na = 1\n\n[[l]]\na = 2\n\n[u]\n"],
            [
                "[[l]]\na = 1\n\n[[l]]\na = 2\n",
                "l.0.t.b=3",
                "[[l]]\na = 1\n\n[l.t]\nb = 3\n\n[[l]]\na = 2\n",
            ],
        ],
    );
}

#[test]
fn values_keep_their_form() {
    check(
        "c.toml",
        &[
            ["l = [\n  1, # one\n]\n", "l.-=2", "l = [\n  1, # one\n  2,\n]\n"],
            ["a = 'x'\n", "a=it's", "a = \"it's\"\n"],
            ["d = 2020-01-02\n", "d=2021-03-04", "d = 2021-03-04\n"],
            ["a = 1\n\n[t]\nb = 2\n\n[u]\n", "t=5", "a = 1\nt = 5\n\n[u]\n"],
            [
                "[[l]]\n",
                "l.-=1",
                "edit: cannot write `/l`: a list of `[[tables]]` holds only tables",
            ],
            ["a = 1\n", "a=[null]", "edit: cannot write `/a`: TOML has no `null`"],
        ],
    );
}

#[test]
fn a_removal_takes_a_table_from_all_its_places() {
    check(
        "c.toml",
        &[
            ["a = 1 # one\nb = 2 # two\n", "a", "b = 2 # two\n"],
            ["[t]\na = 1\n\n# of u\n[u]\n\n[t.v]\nb = 2\n", "t", "# of u\n[u]\n"],
            ["a.b = 1\nc = 2\n", "a.b", "a = {}\nc = 2\n"],
            ["a.b = 1 # why\nc = 2\n", "a=5", "a = 5 # why\nc = 2\n"],
            ["[x]\n\n[a.b]\nk = 1\n\n[z]\n", "a.b", "[x]\n\n[a]\n\n[z]\n"],
            ["[[l]]\na = 1\n\n[[l]]\na = 2\n", "l.0", "[[l]]\na = 2\n"],
            ["[[l]]\na = 1\n", "l.0", "l = []\n"],
        ],
    );
}
