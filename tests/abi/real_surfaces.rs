//! The real patch models, as they are given and told differently.

use osculant::ffi::*;

use crate::support::form::seam_angle;
use crate::support::{Answer, Piece, Request, Surface, VARIANTS, Variant, models, spaced};

/// Runs a test on some variants of a model.
fn on(name: &str, variants: &[Variant], test: impl Fn(&[Surface])) {
    let patches = models::patches(name);
    for variant in variants {
        println!("{name}, {variant:?}");
        test(&variant.of(&patches));
    }
}

/// The seams that are whole edges of both their patches.
fn whole_seams(answer: &Answer<Surface>) -> Vec<&OsculantJointReport> {
    let is_whole = |range: [f64; 2]| (range[1] - range[0]).abs() == 1.0;
    answer.joints.iter().filter(|report| is_whole(report.a_range) && is_whole(report.b_range)).collect()
}

#[test_with::env(OSCULANT_TEST_DATA)]
fn analysis_counts_the_seams_of_every_model() {
    // Whole seams; those under 5 degrees; and of those, the ones that are not G1, and not G2.
    for (name, expected) in [
        ("teapot", [52, 52, 0, 20]),
        ("teacup", [46, 42, 0, 16]),
        ("teaspoon", [28, 28, 0, 28]),
        ("gumbo", [247, 119, 86, 114]),
        ("shell", [168, 168, 117, 148]),
    ] {
        on(name, &VARIANTS, |patches| {
            let answer = Request::to(OSCULANT_G2).analyze(patches);
            let (whole, options) = (whole_seams(&answer), answer.request.options);
            let gentle = || whole.iter().filter(|report| report.outcome != OSCULANT_OUTCOME_CORNER);
            let is_kinked = |report: &OsculantJointReport| report.before.angle > options.angle_tolerance;
            let steps = |report: &OsculantJointReport| report.before.curvature > options.curvature_tolerance;
            let not_g2 = gentle().filter(|report| is_kinked(report) || steps(report)).count();
            let not_g1 = gentle().filter(|report| is_kinked(report)).count();
            assert_eq!([whole.len(), gentle().count(), not_g1, not_g2], expected);
        });
    }
}

#[test_with::env(OSCULANT_TEST_DATA)]
fn the_teapot_is_g1_already_and_keeps_every_bit() {
    on("teapot", &VARIANTS, |patches| {
        let answer = Request::to(OSCULANT_G1).reach(patches);
        assert!(answer.counts() == [52, 0, 0] && answer.pieces == patches);
    });
}

#[test_with::env(OSCULANT_TEST_DATA)]
fn the_teapot_reaches_g2_at_degree_5() {
    on("teapot", &VARIANTS, |patches| {
        let answer = Request::to(OSCULANT_G2).max_degree(5).reach(patches);
        assert_eq!(answer.counts(), [52, 0, 0]);
        answer.assert_faithful(0.1);
        answer.assert_settled();
    });
}

#[test_with::env(OSCULANT_TEST_DATA)]
fn the_teapot_stays_fair_at_its_own_degree() {
    on("teapot", &[Variant::AsGiven], |patches| {
        let answer = Request::to(OSCULANT_G2).smooth(patches);
        answer.assert_faithful(1.0);
        assert!(answer.summary.reached >= 50, "only {} of 52 seams were reached", answer.summary.reached);
    });
}

#[test_with::env(OSCULANT_TEST_DATA)]
fn the_teacup_reaches_g2_and_its_creases_stay_closed() {
    on("teacup", &VARIANTS, |patches| {
        let answer = Request::to(OSCULANT_G2).max_degree(5).reach(patches);
        assert_eq!(answer.counts(), [42, 4, 0]);
        assert!(answer.joints.iter().all(|report| report.after.g_order >= 0));
        answer.assert_faithful(0.2);
        answer.assert_settled();
    });
}

#[test_with::env(OSCULANT_TEST_DATA)]
fn the_shell_reaches_g1_at_its_own_degrees() {
    on("shell", &VARIANTS, |patches| {
        let answer = Request::to(OSCULANT_G1).smooth(patches);
        let reached = whole_seams(&answer).iter().filter(|report| report.outcome == OSCULANT_OUTCOME_REACHED).count();
        assert_eq!(reached, 168, "{}", answer.message);
        assert!(answer.pieces.iter().map(Piece::bases).eq(patches.iter().map(Piece::bases)));
        answer.assert_faithful(0.05);
        answer.assert_reached();
        answer.assert_settled();
    });
}

#[test_with::env(OSCULANT_TEST_DATA)]
fn the_shell_reaches_g2_at_degree_5() {
    on("shell", &VARIANTS, |patches| {
        let answer = Request::to(OSCULANT_G2).max_degree(5).smooth(patches);
        let reached = whole_seams(&answer).iter().filter(|report| report.outcome == OSCULANT_OUTCOME_REACHED).count();
        assert_eq!(reached, 168, "{}", answer.message);
        answer.assert_faithful(0.05);
    });
}

#[test_with::env(OSCULANT_TEST_DATA)]
fn gumbo_reaches_g1_without_a_fold() {
    on("gumbo", &[Variant::AsGiven], |patches| {
        let answer = Request::to(OSCULANT_G1).max_degree(5).max_new_knots(8).smooth(patches);
        let reached = whole_seams(&answer).iter().filter(|report| report.outcome == OSCULANT_OUTCOME_REACHED).count();
        assert_eq!(reached, 119, "{}", answer.message);
        answer.assert_faithful(0.2);
    });
}

#[test_with::env(OSCULANT_TEST_DATA)]
fn gumbo_reaches_g1_with_no_new_knots() {
    on("gumbo", &[Variant::AsGiven], |patches| {
        let answer = Request::to(OSCULANT_G1).max_degree(5).smooth(patches);
        let reached = whole_seams(&answer).iter().filter(|report| report.outcome == OSCULANT_OUTCOME_REACHED).count();
        assert_eq!(reached, 119, "{}", answer.message);
        answer.assert_faithful(0.06);
    });
}

#[test_with::env(OSCULANT_TEST_DATA)]
fn the_teaspoon_comes_as_far_as_it_can_without_a_fold() {
    on("teaspoon", &[Variant::AsGiven], |patches| {
        // The other four end in a tip of unbounded curvature, which a flat patch would have to take on.
        let answer = Request::to(OSCULANT_G2).max_degree(7).max_new_knots(8).smooth(patches);
        answer.assert_faithful(0.5);
        assert!(answer.summary.reached >= 24, "only {} of 28 seams were reached", answer.summary.reached);
    });
}

/// The report leaves out the last 2 % of a seam that ends without a normal, but a user sees those too.
#[test_with::env(OSCULANT_TEST_DATA)]
fn no_seam_of_the_teaspoon_gets_worse_even_in_its_tips() {
    on("teaspoon", &[Variant::AsGiven], |patches| {
        let answer = Request::to(OSCULANT_G2).max_degree(7).max_new_knots(8).unjudged(patches);
        let tips = spaced([-4.0, -1.0], 61).into_iter().map(|power| 10f64.powf(power));
        let fractions: Vec<f64> = tips.flat_map(|tip| [tip, 1.0 - tip]).chain(spaced([0.1, 0.9], 161)).collect();
        assert_eq!(answer.joints.len(), 28);
        let mut worse = Vec::new();
        for (report, &fraction) in answer.joints.iter().flat_map(|report| fractions.iter().map(move |at| (report, at)))
        {
            let [before, after] = [patches, &answer.pieces].map(|patches| seam_angle(report, patches, fraction));
            assert!(before.is_finite(), "the judge finds no angle at {fraction} of {:?}", report.joint);
            if after > 1.002 * before.max(answer.request.options.angle_tolerance) {
                worse.push((after.to_degrees(), before.to_degrees(), fraction, report.joint));
            }
        }
        let worst = worse.iter().max_by(|a, b| a.0.total_cmp(&b.0));
        assert!(worst.is_none(), "{} places are worse; degrees after and before, and where: {worst:?}", worse.len());
    });
}
