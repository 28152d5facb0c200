//! The two plots, as SVG: the share solved against time, and where the time goes.

use std::path::Path;

use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;

use super::groups::Group;
use crate::attempt::PHASES;
use crate::statistics::{mean, sorted};

/// From the palette of Okabe and Ito, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; 5] = [
    RGBColor(0, 114, 178),
    RGBColor(230, 159, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(213, 94, 0),
];
const TITLE: (&str, u32) = ("sans-serif", 20);
const LABEL: (&str, u32) = ("sans-serif", 15);
const TICKS: [f64; 12] = [0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 60.0, 300.0];
const WIDTH: u32 = 900;
const LEGEND_WIDTH: u32 = 140;

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

pub(super) fn solved_against_time(panels: &[(&str, Vec<Group>)], file: &Path) -> Result<()> {
    let page = SVGBackend::new(file, (WIDTH, 320 * panels.len() as u32)).into_drawing_area();
    page.fill(&WHITE)?;
    let all = panels.iter().flat_map(|(_, groups)| groups).flat_map(|group| &group.attempts);
    let (first, last) = all.fold((0.1_f64, 1.0_f64), |(low, high), it| (low.min(it.seconds), high.max(it.seconds)));
    let (first, last) = (first.max(0.01), last * 1.2);
    for ((title, groups), area) in panels.iter().zip(page.split_evenly((panels.len(), 1))) {
        let area = beside_legend(&area, groups.iter().map(|group| group.name.as_str()))?;
        let ticks = TICKS.into_iter().filter(|tick| (first..last).contains(tick)).collect();
        let time = (first..last).log_scale().with_key_points(ticks);
        let mut chart = frame(&area, title, 60).build_cartesian_2d(time, 0.0..102.0)?;
        let mut mesh = chart.configure_mesh();
        mesh.x_desc("Seconds from request to proven edit").y_desc("Searches solved, %").label_style(LABEL);
        mesh.x_label_formatter(&|x| format!("{x}")).y_label_formatter(&|y| format!("{y}")).y_labels(6);
        mesh.y_max_light_lines(0).draw()?;
        for (group, colour) in groups.iter().zip(COLOURS) {
            let (mut steps, mut solved) = (vec![(first, 0.0)], 0.0);
            for seconds in sorted(group.solved(|attempt| attempt.seconds)) {
                steps.push((seconds, solved));
                solved += 100.0 / group.attempts.len() as f64;
                steps.push((seconds, solved));
            }
            steps.push((last, solved));
            chart.draw_series(LineSeries::new(steps, colour.stroke_width(2)))?;
        }
    }
    Ok(page.present()?)
}

/// One bar a module, of the mean seconds in each phase.
pub(super) fn phases(modules: &[Group], file: &Path) -> Result<()> {
    let means = |group: &Group| {
        (0..PHASES.len()).map(|phase| mean(group.solved(|it| it.phases[phase])).unwrap_or_default()).collect()
    };
    let bars: Vec<Vec<f64>> = modules.iter().map(means).collect();
    let longest = bars.iter().map(|bar| bar.iter().sum()).fold(0.1, f64::max);

    let page = SVGBackend::new(file, (WIDTH, 150 + 36 * modules.len() as u32)).into_drawing_area();
    page.fill(&WHITE)?;
    let area = beside_legend(&page, PHASES.into_iter())?;
    let mut chart = frame(&area, "Where the time of a solved generation goes", 190)
        .build_cartesian_2d(0.0..longest * 1.05, modules.len() as f64 - 0.5..-0.5)?;
    let mut mesh = chart.configure_mesh();
    mesh.x_desc("Mean seconds").label_style(LABEL).disable_y_mesh().y_labels(0).x_max_light_lines(0).draw()?;
    for (row, (module, bar)) in modules.iter().zip(bars).enumerate() {
        let (row, mut start) = (row as f64, 0.0);
        page.draw(&Text::new(module.name.as_str(), (12, chart.backend_coord(&(0.0, row)).1 - 6), LABEL))?;
        for (seconds, colour) in bar.into_iter().zip(COLOURS) {
            chart
                .draw_series([Rectangle::new([(start, row - 0.35), (start + seconds, row + 0.35)], colour.filled())])?;
            start += seconds;
        }
    }
    Ok(page.present()?)
}

fn frame<'a, 'b, 'p>(area: &'a Area<'p>, title: &str, left: u32) -> ChartBuilder<'a, 'b, SVGBackend<'p>> {
    let mut builder = ChartBuilder::on(area);
    builder.caption(title, TITLE).margin(12).x_label_area_size(45).y_label_area_size(left);
    builder
}

/// Draws the legend at the right, where it hides no data, and returns the rest of the area.
fn beside_legend<'p, 'n>(area: &Area<'p>, names: impl Iterator<Item = &'n str>) -> Result<Area<'p>> {
    let (rest, legend) = area.split_horizontally(WIDTH - LEGEND_WIDTH);
    for ((name, colour), top) in names.zip(COLOURS).zip((45..).step_by(22)) {
        legend.draw(&Rectangle::new([(4, top), (18, top + 12)], colour.filled()))?;
        legend.draw(&Text::new(name, (26, top), LABEL))?;
    }
    Ok(rest)
}
