//! From a test's syntax to the search's model: what to ask javac, what its answers mean, and the text to compile.

mod existing;
mod neighbours;
mod own;
mod prepared;
mod readings;
mod sites;
mod verifications;

use std::ops::Range;

use stub::{Method as JavaMethod, SiteId, StatementId, TestModel, Type, Typed};
use tree_sitter::Node;

pub(crate) use own::holds_oracles_back;
pub use readings::{Readings, Span};
pub(crate) use sites::SiteSyntax;
pub(crate) use verifications::expects_a_call;

use crate::annotated::annotated_methods;
use crate::render::arrangement::open_value;
use crate::splices::Splices;
use crate::stub_code::StubCode;
use crate::stub_syntax::StubSyntax;
use crate::syntax::{Syntax, is_within};
use crate::{File, Method, Role};

/// What a request is about.
pub struct Focus<'t> {
    /// The method that gets the new stubs: the test, or a set-up method.
    pub host: Method<'t>,
    /// The tests that must pass.
    pub tests: Vec<Method<'t>>,
    pub selection: Range<usize>,
    pub repairing: bool,
}

pub struct Plan<'t> {
    pub(crate) file: &'t File,
    pub(crate) focus: Focus<'t>,
    /// The methods that get sites, in the order in which they run, as far as syntax tells.
    pub(crate) hosts: Vec<(Method<'t>, StubCode<'t>)>,
    pub(crate) sites: Vec<SiteSyntax<'t>>,
    /// The stubs of the hosts, by their ids, each with its host's index.
    pub(crate) stubs: Vec<(usize, StubSyntax<'t>)>,
    pub(crate) holes: Vec<HoleSyntax<'t>>,
    /// By their ids. There are some only in a repair.
    pub(crate) verifications: Vec<StubSyntax<'t>>,
    neighbours: Vec<(Method<'t>, StubCode<'t>)>,
}

/// The value of a local that feeds a stub, or a part of a statement that sets it up.
pub(crate) struct HoleSyntax<'t> {
    pub node: Node<'t>,
    /// The name of the local, if this is its value.
    declares: Option<Node<'t>>,
    /// Only stubs read the local, so changing it changes no oracle.
    exclusive: bool,
}

impl<'t> Plan<'t> {
    pub fn new(file: &'t File, focus: Focus<'t>) -> Self {
        let source = file.text();
        let methods = file.methods();
        let is_host = |method: &Method| {
            let shared = !method.is_test()
                && method.reaches(&focus.host)
                && (method.role == Role::SetUp || method.has_stubs(file));
            method.node == focus.host.node
                || focus.tests.iter().any(|test| test.node == method.node)
                || focus.repairing && shared
        };
        let mut hosts: Vec<_> =
            methods.iter().filter(|it| is_host(it)).map(|it| (it.clone(), StubCode::of(it.body, source))).collect();
        hosts.sort_by_key(|(method, _)| {
            (method.role != Role::SetUp, method.is_test(), !method.in_other_file, method.class.len())
        });
        let stubs = hosts
            .iter()
            .enumerate()
            .flat_map(|(index, (_, code))| code.stubs.iter().map(move |it| (index, it.clone())))
            .collect();
        let holes = if focus.repairing {
            hosts.iter().flat_map(|(_, code)| holes_of(code)).collect()
        } else {
            open_values(&focus.host, source)
        };
        let neighbours = neighbours::most_alike(file, &methods, &focus.host);
        let verifications = verifications::find(file, &methods, &focus);
        let mut plan = Self { file, focus, hosts, sites: Vec::new(), stubs, holes, verifications, neighbours };
        plan.sites = sites::find(&plan);
        plan
    }

    /// The text for javac to read: with the tests that do not matter here emptied, and with every offset as it was.
    pub fn text_to_read(&self) -> String {
        let mut splices = Splices::default();
        let matters = |test: &Method| self.hosts.iter().chain(&self.neighbours).any(|(it, _)| it.node == test.node);
        self.file.empty_tests(&mut splices, matters);
        splices.apply(self.source())
    }

    /// The first of these errors that lies in the hosts but in no stub code, or in no method at all.
    pub fn foreign_error(&self, errors: &[usize]) -> Option<usize> {
        errors.iter().position(|offset| match self.file.blame(*offset) {
            crate::Blame::Import => false,
            crate::Blame::Elsewhere => true,
            crate::Blame::Method(method) => {
                let needed = method.node == self.focus.host.node || self.runs(&method);
                needed && !(self.focus.repairing && self.is_repairable(*offset))
            }
        })
    }

    /// Whether the offset lies in a stub of the hosts, or in what feeds one.
    pub fn is_stub_code(&self, offset: usize) -> bool {
        self.stubs.iter().any(|(_, stub)| stub.statement.holds(offset))
            || self.holes.iter().any(|it| it.node.holds(offset))
    }

    fn is_repairable(&self, offset: usize) -> bool {
        self.is_stub_code(offset) || self.is_in_verification(offset)
    }

    fn runs(&self, method: &Method) -> bool {
        self.focus
            .tests
            .iter()
            .any(|test| test.node == method.node || method.role == Role::SetUp && method.reaches(test))
    }

    pub fn model(&self, readings: &Readings, fields: &[Typed], helpers: &[std::sync::Arc<JavaMethod>]) -> TestModel {
        let usages = own::Usages::of(self);
        let annotated = annotated_methods(self.file).into_iter();
        let mut model = TestModel {
            sites: self.sites.iter().map(|site| site.typed(readings, &usages)).collect(),
            preferred: self.preferred_site(),
            fields: fields.iter().filter_map(|field| usages.variable(field)).collect(),
            helpers: helpers.to_vec(),
            annotated: annotated
                .map(|(class, name)| (Type::class(&self.file.in_package(&class)), name.to_owned()))
                .collect(),
            title: self.focus.host.name.clone(),
            repairing: self.focus.repairing,
            uses_builders: self.source().contains(".builder()"),
            existing: self.existing(readings),
            holes: self.typed_holes(readings),
            broken_verifications: self.broken_verifications(readings),
            ..TestModel::default()
        };
        self.add_own_facts(readings, &mut model);
        model.neighbours = self.neighbour_programs(readings, &model);
        model
    }

    /// The stubs of the hosts that have a part on this line.
    pub fn stubs_on(&self, line: u32) -> impl Iterator<Item = StatementId> {
        let lines = |node: Node| self.file.line_of(node.start_byte())..=self.file.line_of(node.end_byte());
        let on_line = self.stubs.iter().zip(0..).filter(move |((_, stub), _)| lines(stub.statement).contains(&line));
        on_line.map(|(_, id)| StatementId(id))
    }

    /// Where the statement after a site starts.
    pub fn offset_of(&self, site: SiteId) -> usize {
        self.sites[site.0 as usize].offset
    }

    pub(crate) fn source(&self) -> &'t str {
        self.file.text()
    }

    fn host_index(&self) -> usize {
        self.hosts.iter().position(|(method, _)| method.node == self.focus.host.node).unwrap_or_default()
    }

    /// The site that the selection starts at, or before the statement that it starts in. Outside the body, none.
    fn preferred_site(&self) -> Option<SiteId> {
        let cursor = self.focus.selection.start;
        let host = self.host_index();
        let own = || self.sites.iter().enumerate().filter(move |(_, site)| site.host == host);
        let around = own().filter(|(_, site)| site.block.holds(cursor)).map(|(_, site)| site.path.len()).max();
        let in_block = || own().filter(move |(_, site)| site.block.holds(cursor) && Some(site.path.len()) == around);
        let found = in_block().find(|(_, site)| site.end > cursor).or(in_block().next_back());
        found.map(|(index, _)| SiteId(index as u32))
    }

    /// The last site before a node, in the innermost block that has one.
    fn site_before(&self, node: Node) -> SiteId {
        let before =
            self.sites.iter().enumerate().filter(|(_, it)| it.offset <= node.start_byte() && is_within(node, it.block));
        SiteId(before.max_by_key(|(_, site)| site.offset).map_or(0, |(index, _)| index as u32))
    }
}

/// Those that an arrangement has left for the search.
fn open_values<'t>(host: &Method<'t>, source: &str) -> Vec<HoleSyntax<'t>> {
    let nodes = host.body.descendants().into_iter().filter(|it| open_value(*it, source).is_some());
    nodes.map(|node| HoleSyntax { node, declares: None, exclusive: true }).collect()
}

fn holes_of<'t>(code: &StubCode<'t>) -> Vec<HoleSyntax<'t>> {
    let exclusive: Vec<_> = code.feeding(true).iter().map(|local| local.name).collect();
    let mut holes = Vec::new();
    for local in code.feeding(false) {
        let exclusive = exclusive.contains(&local.name);
        holes.extend(local.value.map(|node| HoleSyntax { node, declares: Some(local.name), exclusive }));
        for call in local.setters.iter().filter_map(|statement| statement.named_child(0)) {
            let nodes = [call].into_iter().chain(call.arguments()).filter(|_| call.kind() == "method_invocation");
            holes.extend(nodes.map(|node| HoleSyntax { node, declares: None, exclusive }));
        }
    }
    holes
}
