//! Breaks a new statement that is too long, from its outermost level in: after `=`, between the calls of a chain, after
//! `->`, and before arguments. It follows google-java-format in a file that is indented so, and else keeps a last
//! argument on its line where palantir-java-format does.

use super::layout::{BODY, CHAIN, CLOSE, GAP, unbroken, width};
use super::style::Style;

/// The statement's lines, of which the first is without its indentation.
pub(super) fn wrapped(statement: &str, indent: &str, style: &Style) -> Vec<String> {
    Wrapper { style }.wrap(statement, Room { indent, used: width(indent), tail: 0 })
}

struct Wrapper<'a> {
    style: &'a Style,
}

/// Where a piece of text stands.
#[derive(Clone, Copy)]
struct Room<'a> {
    /// That from which its further lines are indented.
    indent: &'a str,
    /// The columns before it on its first line, and after it on its last.
    used: usize,
    tail: usize,
}

impl Wrapper<'_> {
    fn wrap(&self, text: &str, room: Room) -> Vec<String> {
        if self.fits(text, room) {
            return vec![unbroken(text)];
        }
        if let Some((head, value)) = split_once(text, &format!(" ={GAP}")) {
            return self.after(&format!("{head} ="), value, room);
        }
        if let Some((parameter, body)) = split_once(text, " -> ") {
            return match body.strip_prefix('{') {
                Some(_) => self.block(text, room),
                None => self.after(&format!("{parameter} ->"), body, room),
            };
        }
        match split(text, &CHAIN.to_string()).as_slice() {
            [_] => self.call(text, room),
            links if text.contains(BODY) && !self.style.is_google => self.block(&links.concat(), room),
            links => self.chain(links, room),
        }
    }

    fn fits(&self, text: &str, room: Room) -> bool {
        !text.contains(BODY) && room.used + width(&unbroken(text)) + room.tail <= self.style.width
    }

    fn deeper(&self, indent: &str) -> String {
        format!("{indent}{}", self.style.continuation)
    }

    /// The text on lines of its own.
    fn below(&self, text: &str, indent: &str, tail: usize) -> Vec<String> {
        let mut lines = self.wrap(text, Room { indent, used: width(indent), tail });
        lines[0].insert_str(0, indent);
        lines
    }

    /// The value of an assignment or of a lambda.
    fn after(&self, head: &str, value: &str, room: Room) -> Vec<String> {
        let indent = self.deeper(room.indent);
        if !self.style.is_google && !self.fits(value, Room { used: width(&indent), ..room }) {
            let lines = self.wrap(value, Room { used: room.used + width(head) + 1, ..room });
            if room.used + width(head) + 1 + width(&lines[0]) <= self.style.width {
                return joined(&format!("{head} "), lines);
            }
        }
        [vec![head.to_owned()], self.below(value, &indent, room.tail)].concat()
    }

    fn chain(&self, links: &[&str], room: Room) -> Vec<String> {
        let indent = self.deeper(room.indent);
        let first = Room { indent: &indent, tail: 0, ..room };
        let mut lines = self.hugged(links[0], first).unwrap_or_else(|| self.wrap(links[0], first));
        for (index, link) in links.iter().enumerate().skip(1) {
            lines.extend(self.below(link, &indent, if index + 1 == links.len() { room.tail } else { 0 }));
        }
        lines
    }

    /// Google-java-format never breaks before the one argument of a call with a short name, such as `when`.
    fn hugged(&self, text: &str, room: Room) -> Option<Vec<String>> {
        let (head, argument, end) = longest_arguments(text).filter(|_| self.style.is_google && !text.contains(BODY))?;
        let is_short = head.len() <= "when(".len() && split(argument, &format!(",{GAP}")).len() == 1;
        let room = Room { used: room.used + width(head), tail: width(end), ..room };
        let mut lines = is_short.then(|| joined(head, self.wrap(argument, room)))?;
        *lines.last_mut()? += end;
        Some(lines)
    }

    /// A lambda's statements stand one on a line.
    fn block(&self, text: &str, room: Room) -> Vec<String> {
        let text = text.replace(BODY, &format!("\n{}{}", room.indent, self.style.indent));
        unbroken(&text.replace(CLOSE, &format!("\n{}", room.indent))).split('\n').map(str::to_owned).collect()
    }

    fn call(&self, text: &str, room: Room) -> Vec<String> {
        if text.contains(BODY) && !self.style.is_google {
            return self.block(text, room);
        }
        let Some((head, inside, end)) = longest_arguments(text) else { return vec![unbroken(text)] };
        let (head, end, indent) = (unbroken(head), unbroken(end), self.deeper(room.indent));
        let (arguments, tail) = (split(inside, &format!(",{GAP}")), room.tail + width(&end));
        let fits_below = self.fits(inside, Room { indent: &indent, used: width(&indent), tail });
        let mut lines = match arguments.as_slice() {
            [only] if !self.style.is_google && !fits_below && self.starts_beside(only, &head, room) => {
                joined(&head, self.wrap(only, Room { used: room.used + width(&head), tail, ..room }))
            }
            _ if fits_below => vec![head, indent + &unbroken(inside)],
            _ => {
                let each =
                    arguments.iter().enumerate().flat_map(|(index, argument)| match index + 1 == arguments.len() {
                        true => self.below(argument, &indent, tail),
                        false => self.below(&format!("{argument},"), &indent, 0),
                    });
                [head].into_iter().chain(each).collect()
            }
        };
        lines.last_mut().into_iter().for_each(|last| *last += &end);
        lines
    }

    /// Whether the argument can be broken so that its first line fits after the `head`.
    fn starts_beside(&self, argument: &str, head: &str, room: Room) -> bool {
        let used = room.used + width(head);
        let lines = self.wrap(argument, Room { used, ..room });
        lines.len() > 1 && used + width(&lines[0]) <= self.style.width
    }
}

fn joined(start: &str, mut lines: Vec<String>) -> Vec<String> {
    lines[0].insert_str(0, start);
    lines
}

/// The offset of each character outside literals and brackets. The outermost brackets themselves are among them.
fn outermost(text: &str) -> Vec<usize> {
    let (mut offsets, mut depth, mut quote, mut is_escaped) = (Vec::new(), 0_usize, None, false);
    for (offset, letter) in text.char_indices() {
        match (quote, letter) {
            (Some(_), _) if is_escaped || letter == '\\' => is_escaped = !is_escaped,
            (Some(open), _) => quote = quote.filter(|_| letter != open),
            (None, '"' | '\'') => quote = Some(letter),
            (None, _) => {
                depth = depth.saturating_sub(usize::from(matches!(letter, ')' | '}')));
                offsets.extend((depth == 0).then_some(offset));
                depth += usize::from(matches!(letter, '(' | '{'));
            }
        }
    }
    offsets
}

fn split<'t>(text: &'t str, mark: &str) -> Vec<&'t str> {
    let (mut pieces, mut start) = (Vec::new(), 0);
    for offset in outermost(text).into_iter().filter(|offset| text[*offset..].starts_with(mark)) {
        pieces.push(&text[start..offset]);
        start = offset + mark.len();
    }
    pieces.push(&text[start..]);
    pieces
}

fn split_once<'t>(text: &'t str, mark: &str) -> Option<(&'t str, &'t str)> {
    let offset = outermost(text).into_iter().find(|offset| text[*offset..].starts_with(mark))?;
    Some((&text[..offset], &text[offset + mark.len()..]))
}

/// The text up to and with the bracket that opens its longest list of arguments, that list, and the rest.
fn longest_arguments(text: &str) -> Option<(&str, &str, &str)> {
    let offsets = outermost(text);
    let brackets = offsets.windows(2).filter(|pair| text[pair[0]..].starts_with(['(', '{']) && pair[1] > pair[0] + 1);
    let pair = brackets.max_by_key(|pair| pair[1] - pair[0])?;
    Some((&text[..=pair[0]], &text[pair[0] + 1..pair[1]], &text[pair[1]..]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::File;

    #[test]
    fn in_googles_layout_the_stubbed_call_starts_beside_when() {
        let file = File::parse("class T {\n  void test() {\n    act();\n  }\n}\n").unwrap();
        let style = Style::of(&file, &file.methods()[0]);
        let (first, second) = ("a".repeat(40), "b".repeat(40));
        let stub = format!("when(registry.lookUp({first},{GAP}{second})){CHAIN}.thenReturn(true);");
        let arguments = format!("            {first}, {second}))");
        assert_eq!(wrapped(&stub, "    ", &style), ["when(registry.lookUp(", &arguments, "        .thenReturn(true);"]);
    }
}
