//! The line that a continuous variable draws over a run, in bounded memory.

use devs_core::observe::Course;

use crate::model::clock::Ticks;

const MOST_EVEN: Ticks = 1_000;
const MOST_CORNERS: usize = 2_000;

pub(super) struct Trail {
    /// From the model's last transition on.
    course: Course,
    start: Ticks,
    /// Values at even times from the start. They spread out as the run goes on.
    even: Vec<f64>,
    spacing: Ticks,
    /// The value at each transition, twice if it jumps. `None` once there are too many.
    corners: Option<Vec<(Ticks, f64)>>,
}

impl Trail {
    pub fn new(start: Ticks, course: Course) -> Self {
        Self { course, start, even: Vec::new(), spacing: 1, corners: Some(Vec::new()) }
    }

    /// The model has made a transition, and takes a new course.
    pub fn turn(&mut self, time: Ticks, course: Course) {
        self.draw_to(time);
        self.course = course;
        self.mark(time);
    }

    /// Each time and value, up to the end of the run.
    pub fn finish(mut self, end: Ticks) -> Vec<(Ticks, f64)> {
        self.draw_to(end);
        let last = vec![(end, (self.course)(end))];
        let mut corners = self.corners.unwrap_or(last).into_iter().peekable();
        let mut points = Vec::new();
        for (number, value) in (0..).zip(self.even) {
            let time = self.start + number * self.spacing;
            while let Some(corner) = corners.next_if(|&(at, _)| at <= time) {
                points.push(corner);
            }
            points.push((time, value));
        }
        points.extend(corners);
        points
    }

    fn draw_to(&mut self, time: Ticks) {
        let span = time.saturating_sub(self.start);
        while span / self.spacing >= MOST_EVEN {
            self.even = self.even.iter().copied().step_by(2).collect();
            self.spacing *= 2;
        }
        for number in self.even.len() as Ticks..span.div_ceil(self.spacing) {
            self.even.push((self.course)(self.start + number * self.spacing));
        }
        self.mark(time);
    }

    fn mark(&mut self, time: Ticks) {
        self.corners.take_if(|corners| corners.len() >= MOST_CORNERS);
        if let Some(corners) = &mut self.corners {
            let corner = (time, (self.course)(time));
            corners.extend((corners.last() != Some(&corner)).then_some(corner));
        }
    }
}
