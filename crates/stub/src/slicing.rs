//! What each part of a program needs, and the one form in which a program is run and written.

use std::collections::BTreeSet;

use crate::program::vars_of;
use crate::{Element, Expr, Observation, Program, Var};

impl Program {
    /// The backward slice of an element: it, after what it needs. A mock that the program makes brings its stubs.
    pub fn slice(&self, index: usize) -> Vec<Element> {
        let mut slicer = Slicer { program: self, entered: BTreeSet::new(), order: Vec::new() };
        slicer.element(index);
        slicer.elements()
    }

    /// What an expression needs, in order.
    pub fn slice_of(&self, expr: &Expr) -> Vec<Element> {
        let mut slicer = Slicer { program: self, entered: BTreeSet::new(), order: Vec::new() };
        vars_of(expr).into_iter().for_each(|var| slicer.var(var));
        slicer.elements()
    }

    /// A copy without the new stubs that answered no call in its run.
    pub fn without_unused_stubs(&self, run: &Observation) -> Program {
        let is_used = |(index, element): &(usize, &Element)| {
            !matches!(element, Element::Stub(stub) if stub.mends.is_none()) || run.answered_by(*index).next().is_some()
        };
        let elements = self.elements.iter().enumerate().filter(is_used).map(|(_, element)| element.clone()).collect();
        Program { elements, ..self.clone() }
    }

    /// The same behaviour in the one form that is run and rendered: nothing unreachable, everything defined before it
    /// is used, stubs on the same call joined into a chain, and variables numbered in order.
    pub fn normalised(&self) -> Program {
        let mut slicer = Slicer { program: self, entered: BTreeSet::new(), order: Vec::new() };
        self.holes.values().flat_map(|filling| vars_of(&filling.expr)).for_each(|var| slicer.var(var));
        let mut roots: Vec<_> = self.stubs().filter(|(_, stub)| !matches!(stub.mock, Expr::Local(_))).collect();
        roots.sort_by_key(|(_, stub)| stub.site);
        roots.into_iter().for_each(|(index, _)| slicer.element(index));

        let mut normal = Program {
            elements: Vec::new(),
            dropped: self.dropped.clone(),
            holes: self.holes.clone(),
            ..Program::default()
        };
        for element in slicer.elements() {
            let mut element = element;
            if let Element::Stub(stub) = &mut element {
                let twin = normal.stubs().find(|(_, it)| it.site == stub.site && it.is_on_same_call(stub));
                if let Some((index, twin)) = twin {
                    stub.reactions.splice(0..0, twin.reactions.clone());
                    stub.mends = stub.mends.or(twin.mends);
                    normal.elements.remove(index);
                }
            }
            normal.elements.push(element);
        }
        normal.renumber(0);
        normal
    }
}

struct Slicer<'a> {
    program: &'a Program,
    entered: BTreeSet<usize>,
    order: Vec<usize>,
}

impl Slicer<'_> {
    fn element(&mut self, index: usize) {
        if self.entered.insert(index) {
            self.program.elements[index].uses().into_iter().for_each(|var| self.var(var));
            self.order.push(index);
        }
    }

    fn var(&mut self, var: Var) {
        let program = self.program;
        if let Some(index) = program.definer(var).filter(|index| !self.entered.contains(index)) {
            self.element(index);
            program.stubs().filter(|(_, stub)| stub.mock == Expr::Local(var)).for_each(|(i, _)| self.element(i));
        }
    }

    fn elements(self) -> Vec<Element> {
        self.order.iter().map(|index| self.program.elements[*index].clone()).collect()
    }
}
