//! Runs the real command on two tests of the bundled set. It checks that each part measures, never how fast.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use serde_json::Value;

fn benchmark(out: &Path, arguments: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_stubcoder-bench"));
    command.arg("--out").arg(out).args(arguments.split_whitespace()).output().unwrap()
}

#[test]
fn separate_runs_of_all_parts_make_one_report() {
    let out = tempfile::tempdir().unwrap();
    for parts in [
        "--sample 2 --budget 20 --part generate,new-class,repair,rules,latency,memory",
        "--sample 1 --budget 20 --bugs 1 --part scale,audit,fidelity,bugs,bug-repair",
        "--sample 1 --budget 1 --part strategies",
    ] {
        let run = benchmark(out.path(), &format!("--bundled parcels --seeds 1 --baseline-runs 1 --requests 2 {parts}"));
        assert!(run.status.success(), "{parts}: {}", String::from_utf8_lossy(&run.stderr));
        eprint!("{}", String::from_utf8_lossy(&run.stderr));
    }
    let read = |name: &str| fs::read_to_string(out.path().join(name)).unwrap();
    let records: Vec<Value> = serde_json::from_str(&read("benchmark.json")).unwrap();
    let measured = |part: &str, kind: &str| {
        records.iter().find(|record| record["part"] == part).unwrap()["measured"][kind].as_array().unwrap()
    };

    for part in ["generate", "new-class", "repair"] {
        let solved: Vec<_> = measured(part, "attempts").iter().map(|attempt| &attempt["solved"]).collect();
        assert_eq!(solved, [true, true], "{part}");
    }
    assert_eq!(measured("strategies", "attempts").len(), 5);

    let generation = &measured("rules", "ablations")[0];
    let ran_it = |attempt: &Value| attempt["parts_used"].as_array().unwrap().contains(&"answer_call".into());
    assert!(ran_it(&generation["with_all"]) && !ran_it(&generation["without"]["answer_call"]), "{generation}");
    assert!(read("benchmark.md").contains("| `answer_call` | "));

    let likeness = &measured("fidelity", "likenesses")[0];
    for measure in ["instructions", "path", "mutants"] {
        assert!(likeness[measure].as_f64().is_some_and(|value| value > 0.0 && value <= 1.0), "{likeness}");
    }
    let strengths = measured("bugs", "strengths");
    let tasks: Vec<_> = strengths.iter().map(|it| &it["task"]).collect();
    assert_eq!(tasks, ["generate", "new-class", "repair"]);
    let [repair] = &measured("bug-repair", "bugrepairs")[..] else { panic!("one bug was to be planted") };
    for strength in strengths {
        let tried: Vec<_> = ["caught", "missed"].iter().flat_map(|list| strength[list].as_array().unwrap()).collect();
        assert_eq!(tried, [&repair["bug"]], "{strength}");
    }
    // The repair restores the author's own stub.
    assert!(read("benchmark.md").contains("| repair | 1 | 1 of 1 (100%) |"));
    assert_eq!(repair["attempt"]["solved"], repair["attempt"]["warned"], "no edit, or one with a warning: {repair}");

    for (part, count) in [("latency", 4), ("memory", 6), ("scale", 2)] {
        let figures = measured(part, "figures");
        assert_eq!(figures.len(), count, "{part}");
        assert!(figures.iter().all(|it| it["value"].as_f64() > Some(0.0) && it["baseline"].as_f64() > Some(0.0)));
    }

    assert!(read("benchmark.md").contains("| Warm audit: "));
    assert!(read("benchmark.md").contains("| **All** | 2 of 2 (100%) |"));
    assert!(read("benchmark-solved.svg").contains("nsga2"));
    assert!(read("benchmark-phases.svg").contains("parcels"));
}

#[test]
fn a_folder_without_java_is_refused_with_the_remedy() {
    let empty = tempfile::tempdir().unwrap();
    let run = Command::new(env!("CARGO_BIN_EXE_stubcoder-bench")).arg(".").current_dir(&empty).output().unwrap();
    assert!(!run.status.success());
    assert!(String::from_utf8_lossy(&run.stderr).contains("name the folder that holds the module's `src`"));
}
