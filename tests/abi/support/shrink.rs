//! Property tests, which shrink a failure by making the choices behind it fewer and simpler.

use std::cell::Cell;
use std::ops::Range;
use std::panic::{self, AssertUnwindSafe, catch_unwind};
use std::sync::Once;

use super::random::{Choices, Random};

/// Shrinking runs the case at most so often.
const MOST_RUNS: usize = 2000;

/// Runs a case for each seed, which it may also use as its number. Names all that fail, and shrinks the first.
#[track_caller]
pub fn for_seeds(seeds: Range<usize>, case: impl Fn(&mut Random, usize)) {
    run_seeds(seeds, &case);
}

/// Compiled once for all tests.
#[track_caller]
fn run_seeds(seeds: Range<usize>, case: &dyn Fn(&mut Random, usize)) {
    let failure = |seed: usize| {
        let mut random = Random::new(seed as u64);
        catch_unwind(AssertUnwindSafe(|| case(&mut random, seed))).is_err().then(|| (seed, random.choices()))
    };
    let failures: Vec<_> = seeds.filter_map(failure).collect();
    let Some((seed, choices)) = failures.first() else { return };
    let simplest = shrunk(choices.clone(), |random| case(random, *seed));
    println!("Seed {seed}, shrunk:");
    _ = catch_unwind(AssertUnwindSafe(|| case(&mut Random::replaying(&simplest.indices, &simplest.numbers), *seed)));
    let (seeds, Choices { indices, numbers }): (Vec<_>, _) = (failures.iter().map(|own| own.0).collect(), simplest);
    panic!("seeds {seeds:?} failed. The first shrinks to Random::replaying(&{indices:?}, &{numbers:?})");
}

/// The simplest choices found with which the case fails at the same line as with these.
pub fn shrunk(choices: Choices, case: impl Fn(&mut Random)) -> Choices {
    let run = |choices: &Choices| {
        let mut random = Random::replaying(&choices.indices, &choices.numbers);
        (place_of_panic(|| case(&mut random)), random.choices())
    };
    let ((place, mut best), mut runs) = (run(&choices), 0);
    // Going on from the last edit that worked spares trying the earlier ones again and again.
    let (mut next, mut in_vain) = (0, 0);
    loop {
        let edits = edits(&best);
        if in_vain >= edits.len() || runs >= MOST_RUNS {
            return best;
        }
        let candidate = edits[next % edits.len()].applied_to(&best);
        if candidate != best {
            runs += 1;
            let (own_place, used) = run(&candidate);
            if own_place == place && complexity(&used) < complexity(&best) {
                (best, in_vain) = (used, 0);
                continue;
            }
        }
        (next, in_vain) = (next + 1, in_vain + 1);
    }
}

enum Edit {
    DropIndices(Range<usize>),
    DropNumbers(Range<usize>),
    ZeroNumbers(Range<usize>),
    Lower { index: usize, by: usize },
    Round { number: usize, digits: i32 },
}

/// The boldest come first.
fn edits(choices: &Choices) -> Vec<Edit> {
    let halves = |size: usize| std::iter::successors(Some(size), |size| Some(size / 2)).take_while(|&size| size > 0);
    let blocks = |count: usize| {
        let of_size = move |size| (0..count).step_by(size).map(move |start| start..count.min(start + size));
        halves(count).flat_map(of_size)
    };
    let (indices, numbers) = (choices.indices.iter().enumerate(), choices.numbers.len());
    let lowered = indices.flat_map(|(index, &value)| halves(value).map(move |by| Edit::Lower { index, by }));
    let rounded = (0..4).flat_map(|digits| (0..numbers).map(move |number| Edit::Round { number, digits }));
    let dropped = blocks(choices.indices.len()).map(Edit::DropIndices).chain(blocks(numbers).map(Edit::DropNumbers));
    lowered.chain(blocks(numbers).map(Edit::ZeroNumbers)).chain(dropped).chain(rounded).collect()
}

impl Edit {
    fn applied_to(&self, choices: &Choices) -> Choices {
        let Choices { mut indices, mut numbers } = choices.clone();
        match *self {
            Self::DropIndices(ref range) => _ = indices.drain(range.clone()),
            Self::DropNumbers(ref range) => _ = numbers.drain(range.clone()),
            Self::ZeroNumbers(ref range) => numbers[range.clone()].fill(0.0),
            Self::Lower { index, by } => indices[index] -= by,
            Self::Round { number, digits } => {
                numbers[number] = (numbers[number] * 10f64.powi(digits)).round() / 10f64.powi(digits);
            }
        }
        Choices { indices, numbers }
    }
}

/// Fewer choices are simpler; then lower indices; then fewer numbers but zero; then numbers that are shorter to write.
fn complexity(Choices { indices, numbers }: &Choices) -> [usize; 4] {
    let others = numbers.iter().filter(|&&number| number != 0.0).count();
    [indices.len() + numbers.len(), indices.iter().sum(), others, format!("{numbers:?}").len()]
}

/// Where `body` last panicked, if it failed. Nothing is printed.
fn place_of_panic(body: impl FnOnce()) -> Option<String> {
    thread_local!(static PLACE: Cell<Option<String>> = const { Cell::new(None) });
    // The hook is the whole program's, so it is quiet only on a thread that has asked for a place.
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| match PLACE.take() {
            Some(_) => PLACE.set(Some(format!("{:?}", info.location()))),
            None => usual(info),
        }));
    });
    PLACE.set(Some(String::new()));
    let has_failed = catch_unwind(AssertUnwindSafe(body)).is_err();
    PLACE.take().filter(|_| has_failed)
}
