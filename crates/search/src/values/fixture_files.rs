//! Values from the project's fixture files, by way of the test class's own reader and parser.

use std::sync::Arc;

use stub::{Expr, Literal, Method, Receiver, Type};

use super::{Choice, ValuePool, ValueRequest};
use crate::intent::vocabulary::Topic;
use crate::intent::words::affinity;
use crate::tuning::limit;

/// A reader's names start at most two folders above the file, or else at the root.
const FIXTURE_FOLDERS: usize = 3;

/// Only a run can tell what a reader counts its names from, so each file comes in several spellings.
pub(crate) fn from_fixture_files(pool: &ValuePool, request: &ValueRequest) -> Vec<Choice> {
    let mut files: Vec<_> = pool.model.fixture_files.iter().take(limit::ITEMS).collect();
    // The likeliest file stays first, whatever it is called.
    if let Some((_, others)) = files.split_first_mut() {
        others.sort_by_key(|path| affinity(file_name(path), request.ty.simple_name()) == 0.0);
    }
    let names = files.into_iter().take(limit::FEW).flat_map(|path| spellings(pool, request, path));
    let readers: Vec<_> = pool.model.helpers.iter().filter(|it| it.reads_a_fixture()).collect();
    let read = |name: Expr| readers.iter().filter_map(move |reader| parsed(pool, request, reader, name.clone()));
    names.flat_map(read).map(|value| Choice::of(value).defined(&request.ty)).collect()
}

fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// After a constant of the test that names its folder; from each of its folders on; and from the root.
fn spellings(pool: &ValuePool, request: &ValueRequest, path: &str) -> Vec<Expr> {
    let after_a_constant = pool.model.variables(request.site).filter_map(|variable| {
        let value = pool.history.value_of(&variable.name)?;
        let Literal::String(folder) = value.literal()? else { return None };
        let rest = path.strip_prefix(folder.trim_start_matches('/')).filter(|_| folder.len() > limit::TELLING_TEXT)?;
        let (left, right) = (Box::new(Expr::Named(variable.name.clone())), Box::new(Expr::string(rest)));
        Some(Expr::Binary { operator: '+', ty: Type::string(), left, right })
    });
    let tails = path.rmatch_indices('/').map(|(slash, _)| &path[slash + 1..]).take(FIXTURE_FOLDERS);
    after_a_constant.chain(tails.chain([path, &format!("/{path}")]).map(Expr::string)).collect()
}

/// What the reader gives, or what it or a parser among the test's variables makes of that.
fn parsed(pool: &ValuePool, request: &ValueRequest, reader: &Arc<Method>, name: Expr) -> Option<Expr> {
    let decoding = |receiver: Receiver, method: &Method, input: &Expr| {
        let (_, token, method) = decoder_for(pool, method, &request.ty).filter(|(position, ..)| *position == 1)?;
        Some(Expr::call(receiver, &method, vec![input.clone(), token]))
    };
    if reader.parameters.len() > 1 {
        return decoding(Receiver::Test, reader, &name);
    }
    let content = Expr::call(Receiver::Test, reader, vec![name]);
    if pool.types.fits(&reader.returns, &request.ty) {
        return Some(content);
    }
    pool.model.variables(request.site).filter(|it| is_a_parser(&it.ty)).find_map(|parser| {
        let takes_it = |it: &&Arc<Method>| it.parameters.len() == 2 && it.parameters[0] == reader.returns;
        let receiver = || Receiver::Value(Box::new(Expr::Named(parser.name.clone())));
        pool.types
            .describe(&parser.ty)
            .methods
            .iter()
            .filter(takes_it)
            .find_map(|it| decoding(receiver(), it, &content))
    })
}

/// A client may have a method of a parser's shape, and would send a request.
fn is_a_parser(ty: &Type) -> bool {
    Topic::Parser.is_in(ty.simple_name()) || Topic::Parser.begins(&ty.simple_name().to_lowercase())
}

/// For a method that takes the type to make as an argument, such as `parse(text, A.class)`: the position of that, the
/// argument that asks for `ty`, and the method as it is then typed.
pub(super) fn decoder_for(pool: &ValuePool, method: &Method, ty: &Type) -> Option<(usize, Expr, Arc<Method>)> {
    if method.parameters.len() < 2 || method.owner.name().starts_with("org.mockito.") {
        return None;
    }
    let made = method.returns.bound();
    let position = method.parameters.iter().position(|it| it.arguments().len() == 1 && it.argument(0) == made)?;
    let mut parameters = method.parameters.clone();
    parameters[position] = Type::Class(parameters[position].name().into(), vec![ty.clone()]);
    let token = token(pool, &parameters[position])?;
    Some((position, token, Arc::new(Method { returns: ty.clone(), parameters, ..method.clone() })))
}

fn token(pool: &ValuePool, ty: &Type) -> Option<Expr> {
    if ty.is("java.lang.Class") {
        return ty.argument(0).arguments().is_empty().then(|| Literal::Class(ty.argument(0)).into());
    }
    pool.history.constants().iter().find(|constant| constant.ty == *ty).map(|constant| constant.expr.clone())
}
