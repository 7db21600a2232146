//! A fixed batch of damaged seeds for each target, without libFuzzer.

use gic_fuzz::TARGETS;

#[test]
fn damaged_inputs_are_refused_without_a_panic() {
    // The last target's seeds would compile most of the library again.
    for target in &TARGETS[..TARGETS.len() - 1] {
        let (seeds, mut random) = ((target.seeds)(), fastrand::Rng::with_seed(1));
        assert!(seeds.iter().any(|seed| (target.run)(seed)), "{} accepts no seed", target.name);
        let refused = (0..400).filter(|_| {
            let mut input = random.choice(&seeds).unwrap().clone();
            for _ in 0..random.usize(1..4) {
                let (at, other) = (random.usize(..input.len()), random.usize(..input.len()));
                input[at] = if random.bool() { input[other] } else { random.u8(..) };
            }
            !(target.run)(&input)
        });
        assert!(refused.count() > 0, "{} refuses nothing", target.name);
    }
}
