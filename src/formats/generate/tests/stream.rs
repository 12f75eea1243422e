//! What every family promises: fixed bytes, an optimum, and a clear refusal.

use clap::CommandFactory;

use super::{Command, Problem, Random, text, try_text};

/// A small problem of each family, with the FNV-1a hash of its file.
const PINNED: &[(&str, u64)] = &[
    ("netgen --nodes 64", 0xc8c006acf12c8450),
    ("netgen --preset lo --nodes 64", 0xfa9d376dbbd63f8a),
    ("goto --nodes 100", 0x03af2b28be98ed58),
    ("torus --columns 9 --rows 7", 0x120213f9a4594055),
    ("grid --nodes 100", 0xdbec90fe551f430d),
    ("mesh --side 9 --reach 2", 0xb61bdd8e88c8cc0f),
    ("rlg --rows 5 --columns 6", 0x57700305e30e5519),
    ("capt --sources 9", 0xa5a611a283517207),
    ("capt --sources 9 --distribution 2", 0x538604d884757351),
    ("capt --sources 9 --distribution 3", 0xc4fece8b6cfd8dd7),
    ("vehicles --trips 30", 0xaf662e87bdc8d0d3),
    ("assignment --sources 30", 0x28587fd83144bc0d),
    ("transport --sources 12", 0x87ac4132bd9c0383),
    ("phase --side 20", 0x4ff36d20e9322fc4),
    ("lattice --sides 4x5x3", 0x98840024cd6d850d),
    ("lattice --sides 8x8 --shuffle", 0x8eeebb3c057792c3),
    ("streets --side 12", 0x9e33b1940eede815),
    ("geometric --sources 40 --neighbours 3", 0xe4fd3791eea3b019),
    ("matching --sources 30", 0x3ba14f058cc29f93),
    ("tracking --frames 8 --objects 6", 0x80a0b2e1d3d8350a),
    ("inventory --stores 9 --periods 6", 0xddba932db5285922),
    ("scheduling --machines 8 --slots 3", 0xff6543b7d9e04ed5),
    ("lot-sizing --periods 20", 0x0b253b659a17a114),
    ("storage --hours 12", 0x84d02af8918c46a0),
    ("shifts --hours 30", 0x1574f1a1370100b7),
    ("intervals --requests 40 --length 3", 0xe7e05806ae285613),
    ("project --events 20", 0x3ddf1477fccd74d7),
    ("placement --rows 2", 0xed53afb034b68937),
    ("schools --pupils 30 --schools 4", 0x89386228393de03f),
    ("evacuation --side 3 --steps 5", 0x40251099d75a346c),
    ("convex --side 4 --pieces 3", 0x2a251859bbe80959),
    ("chain --nodes 50", 0xb5c2590d3a92987c),
    ("ladder --rungs 30", 0xaf4e3bee41da8e69),
    ("star --leaves 30 --hubs 2", 0x189d7cd61feecc04),
    ("equal-costs --nodes 40", 0x46c6e1b60965dd84),
];

fn fnv1a(text: &str) -> u64 {
    text.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    })
}

#[test]
fn every_family_has_pinned_bytes() {
    for family in Command::command().get_subcommands() {
        let name = format!("{} ", family.get_name());
        let is_pinned = PINNED.iter().any(|(words, _)| words.starts_with(&name));
        assert!(is_pinned, "{name}has no checksum");
    }
    let changed: Vec<String> = (PINNED.iter())
        .map(|&(words, pinned)| (words, pinned, fnv1a(&text(words))))
        .filter(|(_, pinned, found)| pinned != found)
        .map(|(words, _, found)| format!("({words:?}, {found:#018x})"))
        .collect();
    assert!(changed.is_empty(), "now:\n{}", changed.join("\n"));
}

#[test]
fn the_seed_changes_every_family() {
    for (words, _) in PINNED {
        assert_ne!(text(words), text(&format!("{words} --seed 2")), "{words}");
    }
}

#[test]
fn shuffling_moves_the_nodes_and_keeps_the_optimum() {
    for (words, _) in PINNED.iter().filter(|row| !row.0.ends_with("--shuffle")) {
        let plain = Problem::generate(words);
        let shuffled = Problem::generate(&format!("{words} --shuffle"));
        assert_ne!(plain.tail, shuffled.tail, "{words}");
        assert_eq!(plain.cost, shuffled.cost, "{words}");
        assert!(plain.optimum().is_some(), "{words}");
        assert_eq!(plain.optimum(), shuffled.optimum(), "{words}");
    }
}

/// Each `{a,b}` stands for a random integer from a to b. The ranges reach past what is allowed.
const TEMPLATES: &[&str] = &[
    "netgen --nodes {1,30} --arcs {0,120} --sources {1,8} --sinks {1,8} --supply {1,200} \
     --min-cost {-9,3} --max-cost {0,9} --min-capacity {0,2} --max-capacity {1,5} \
     --transit-sources {0,2} --transit-sinks {0,2} --top-cost-percent {0,100} \
     --capacitated-percent {0,100}",
    "netgen --preset lo --nodes {1,60}",
    "netgen --preset sr --nodes {1,60}",
    "goto --nodes {14,70} --arcs {80,600} --max-capacity {1,50} --max-cost {1,50}",
    "goto --preset sr --nodes {14,90}",
    "torus --columns {1,9} --rows {1,6} --degree {1,8}",
    "grid --rows {1,7} --columns {1,7} --max-capacity {1,9}",
    "mesh --side {1,7} --reach {1,4}",
    "rlg --rows {2,6} --columns {1,4}",
    "capt --distribution {1,3} --sources {1,8} --bits {1,30}",
    "vehicles --trips {1,30} --max-gap {0,300}",
    "assignment --sources {1,20} --degree {1,4}",
    "transport --sources {1,9}",
    "phase --side {1,14}",
    "lattice --sides {1,5}x{1,4}x{1,3} --pairs {0,30} --max-capacity {1,2}",
    "streets --side {1,10} --pairs {0,40}",
    "geometric --sources {1,40} --neighbours {1,3}",
    "matching --sources {1,30} --candidates {1,4}",
    "tracking --frames {1,6} --objects {1,5} --reach {1,8}",
    "inventory --stores {1,45} --periods {1,3}",
    "scheduling --machines {1,45} --slots {1,2} --tasks {1,110} --preferences {0,3}",
    "lot-sizing --periods {1,30} --modes {1,3}",
    "lot-sizing --periods {1,30} --backlog {0,9}",
    "storage --hours {1,20} --reservoirs {1,4} --depth {1,3}",
    "shifts --hours {1,30} --longest {1,12} --staff {1,9}",
    "intervals --requests {1,40} --length {1,9} --rooms {1,4}",
    "project --events {1,30} --reach {1,9} --crash-percent {0,100}",
    "placement --rows {1,3} --free-percent {0,90}",
    "schools --pupils {1,30} --schools {1,6} --choices {1,8} --places {1,200}",
    "evacuation --side {1,5} --steps {1,6} --people {1,50}",
    "convex --side {1,5} --pieces {1,4} --width {1,9}",
    "chain --nodes {1,40} --pairs {0,30} --max-capacity {1,2}",
    "ladder --rungs {1,20} --pairs {0,30} --max-capacity {1,2}",
    "star --leaves {1,20} --hubs {1,4}",
    "equal-costs --nodes {15,40}",
];

fn fill(template: &str, random: &mut Random) -> String {
    let piece = |piece: &str| match piece.split_once(',') {
        Some((a, b)) => (random.uniform(a.parse().unwrap(), b.parse().unwrap())).to_string(),
        None => piece.to_owned(),
    };
    template.split(['{', '}']).map(piece).collect()
}

#[test]
fn small_parameters_are_refused_or_give_an_optimum() {
    const TRIALS: usize = 40;
    let mut random = Random::new(7);
    for template in TEMPLATES {
        let mut solved = 0;
        for seed in 0..TRIALS {
            let words = format!("{} --seed {seed}", fill(template, &mut random));
            if let Ok(text) = try_text(&words) {
                assert!(Problem::read(&text).optimum().is_some(), "{words}");
                solved += 1;
            }
        }
        assert!(solved >= TRIALS / 4, "{template} is mostly refused");
    }
}

#[test]
fn a_refusal_names_its_cause() {
    for (words, cause) in [
        ("netgen --nodes 10 --sources 6 --sinks 5", "do not fit"),
        ("netgen --nodes 10 --arcs 500", "--arcs 45 or less"),
        ("netgen --min-cost 5 --max-cost 4", "--min-cost 5 exceeds"),
        ("netgen --sources 9 --supply 8", "--supply 8"),
        ("netgen --transit-sinks 999", "--transit-sinks"),
        ("netgen --top-cost-percent 101", "--top-cost-percent"),
        ("goto --nodes 14", "--nodes"),
        ("goto --nodes 100 --arcs 599", "outside 6n..n^(5/3)"),
        ("torus --columns 4", "--columns above 5"),
        ("mesh --side 4 --reach 4", "--reach 4"),
        ("capt --interval NaN", "--interval NaN"),
        ("assignment --sources 4", "--degree 16"),
        ("lattice --sides 2x2x2x2x2", "four dimensions"),
        ("lattice --sides 3x0", "--sides"),
        ("lattice --sides 99999999x99999999x99999999", "nodes"),
        ("phase --side 268435456", "more than 268435456 nodes"),
        ("tracking --frames 99999999 --objects 99999999", "nodes"),
    ] {
        let refusal = try_text(words).expect_err(words);
        assert!(refusal.contains(cause), "{words}: {refusal}");
    }
}
