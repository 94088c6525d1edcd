//! Memory stays flat. This is a program of its own, since it counts all that the process holds.

use std::alloc::System;

use stats_alloc::{INSTRUMENTED_SYSTEM, StatsAlloc};

#[expect(dead_code, reason = "the tests of the protocol use the rest")]
#[path = "protocol/client.rs"]
mod client;

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

fn bytes_held() -> usize {
    let stats = ALLOCATOR.stats();
    stats.bytes_allocated - stats.bytes_deallocated
}

/// No two texts are alike, and neither are the parents that they name or the files that come and go.
#[test]
fn ten_thousand_edits_hold_no_more_than_one_thousand() {
    let files = [("app.json", r#"{"extends": "./base.json", "level": 0}"#), ("base.json", "{}")];
    let mut client = client::Client::start(client::server(), client::modern(), &files);
    client.open("app.json");
    client.open("base.json");
    let mut early = 0;
    for edit in 1..=10_000 {
        let text = match edit % 4 {
            0 => format!(r#"{{"level": {edit}, "key{edit}": []}}"#),
            1 => format!(r#"{{"level": {edit} "key{edit}": "#),
            2 => format!(r#"{{"extends": "./absent-{edit}.json"}}"#),
            _ => format!(r#"{{"extends": "./folder-{edit}/absent.json"}}"#),
        };
        client.edit("base.json", &text);
        client.settle();
        if edit % 20 == 1 {
            assert!(client.ask("hover", "app.json", 0, 29).is_object());
            let file = format!("new-{edit}/app.json");
            client.open_with(&file, r#"{"extends": "../base.json"}"#);
            client.settle();
            client.close(&file);
            client.report_change(&format!("other-{edit}/base.json"));
        }
        if edit == 1_000 {
            early = bytes_held();
        }
    }
    // Under 4 bytes an edit: any one allocation that each left behind would be more.
    let late = bytes_held();
    assert!(late < early + 32_000, "{early} bytes held grew to {late}");
}
