//! Finds the stub for which a fault survives.

use std::ops::Range;

use search::{Origins, deciders};
use source::SourceFault;
use stub::{Call, Exposure, Fault, FaultKind, OriginId, Source};

use super::test_file::Passing;
use crate::report::audit::{Gap, Lead, Location, Remedy};

#[derive(Clone)]
pub(super) struct Blame {
    pub stub: Location,
    pub words: String,
    pub lead: Option<Lead>,
}

pub(super) fn of(own: &Passing, fault: &Fault, in_source: &SourceFault) -> Option<Blame> {
    let run = &own.test.run.observation;
    let origins = Origins(&run.origins);
    let stubbed = |leaves: Vec<OriginId>| {
        let calls = leaves.into_iter().filter_map(|leaf| run.calls.get(origins.call_of(leaf)?));
        calls.filter(|call| call.stub_line.is_some()).collect::<Vec<_>>()
    };
    let (calls, words) = match (fault.kind, fault.exposure) {
        (FaultKind::Argument, Exposure::Live) => {
            let is_it = |it: &&Call| {
                it.place.as_ref() == Some(&fault.place) && Some(&it.method.name) == in_source.callee.as_ref()
            };
            (run.calls.iter().filter(is_it).collect(), "This stub accepts any argument there.")
        }
        (FaultKind::Condition, Exposure::Inert) if in_source.is_per_item => {
            let branches = run.path.iter().filter(|it| it.place == fault.place);
            (
                stubbed(branches.flat_map(|it| deciders(run, it)).collect()),
                "This stub gives no item that goes the other way.",
            )
        }
        (FaultKind::Operator | FaultKind::Sum, Exposure::Inert) => {
            let is_here = |id: &OriginId| matches!(origins.source(*id), Source::Computed { place: Some(it), .. } if *it == fault.place);
            let leaves = (0..run.origins.len()).map(OriginId).filter(is_here).flat_map(|it| origins.leaves(it));
            (stubbed(leaves.collect()), "This stub gives values on which that makes no difference.")
        }
        _ => return None,
    };
    let stubs: Vec<_> = calls.iter().filter_map(|call| own.stub_of(call)).collect();
    let remedy = if fault.kind == FaultKind::Argument { Remedy::Matchers } else { Remedy::Data };
    Some(Blame {
        stub: own.source.at(stubs.first()?.clone()),
        words: words.to_owned(),
        lead: own.lead(&stubs, remedy, Gap::Survivor(vec![fault.id])),
    })
}

impl Passing<'_> {
    /// The statement that answered the call.
    pub(super) fn stub_of(&self, call: &Call) -> Option<Range<usize>> {
        let (file, line) = (&self.source.file, call.stub_line?);
        self.stubs.iter().find(|it| file.lines_of(it).contains(&line)).cloned()
    }

    pub(super) fn own_stubs(&self) -> Vec<Range<usize>> {
        self.stubs.iter().filter(|it| self.method.range().contains(&it.start)).cloned().collect()
    }

    /// Nothing, if other tests share all these stubs.
    pub(super) fn lead(&self, stubs: &[Range<usize>], remedy: Remedy, gap: Gap) -> Option<Lead> {
        let own = self.own_stubs().into_iter().enumerate().filter(|(_, it)| stubs.contains(it));
        let (test, stubs) = ((self.source.path.clone(), self.method.label()), Vec::from_iter(own.map(|(at, _)| at)));
        (!stubs.is_empty()).then_some(Lead { test, stubs, remedy, gap })
    }
}
