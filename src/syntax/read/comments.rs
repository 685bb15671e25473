//! Blanks out comments. Every character keeps its offset, so that faults can be located.

use super::fault::Fault;
use super::transcript::is_macaulay2_prompt;
use super::words::is_made_of_coordinates;

const BLOCKS: [(&str, &str); 3] = [("/*", "*/"), ("(*", "*)"), ("-*", "*-")];

struct Scanner {
    characters: Vec<char>,
    is_macaulay2: bool,
    is_latex: bool,
    /// The last character before the current one that is neither a space nor in a comment.
    previous: Option<char>,
    is_at_line_start: bool,
}

pub fn without_comments(text: &str) -> Result<String, Fault> {
    let is_macaulay2 = ["QQ[", "QQ [", "ZZ/", "ideal"].iter().any(|sign| text.contains(sign))
        || text.lines().any(is_macaulay2_prompt);
    let mut scanner = Scanner {
        characters: text.chars().collect(),
        is_macaulay2,
        is_latex: text.contains('\\') || text.starts_with('$'),
        previous: None,
        is_at_line_start: true,
    };
    let mut at = 0;
    while at < scanner.characters.len() {
        at = match scanner.end_of_comment(at)? {
            Some(end) => scanner.blank(at, end),
            None => scanner.pass(at),
        };
    }
    Ok(scanner.characters.into_iter().collect())
}

fn is_line_break(character: char) -> bool {
    matches!(character, '\n' | '\r')
}

impl Scanner {
    fn has_at(&self, at: usize, wanted: &str) -> bool {
        wanted.chars().zip(at..).all(|(character, at)| self.characters.get(at) == Some(&character))
    }

    fn follows_space(&self, at: usize) -> bool {
        at == 0 || self.characters[at - 1].is_whitespace()
    }

    fn end_of_line(&self, at: usize) -> usize {
        at + self.characters[at..].iter().take_while(|c| !is_line_break(**c)).count()
    }

    fn blank(&mut self, start: usize, end: usize) -> usize {
        for character in self.characters[start..end].iter_mut().filter(|c| !is_line_break(**c)) {
            *character = ' ';
        }
        end
    }

    /// Steps over a character, or over a quotation, in which nothing is a comment.
    fn pass(&mut self, at: usize) -> usize {
        let character = self.characters[at];
        if is_line_break(character) {
            self.is_at_line_start = true;
        } else if !character.is_whitespace() && character != '\u{feff}' {
            self.is_at_line_start = false;
            self.previous = Some(character);
        }
        if character != '"' {
            return at + 1;
        }
        let mut line = self.characters[at + 1..].iter().take_while(|c| !is_line_break(**c));
        line.position(|&c| c == '"').map_or(at + 1, |length| at + length + 2)
    }

    /// Where the comment that begins here ends, if one does.
    fn end_of_comment(&self, at: usize) -> Result<Option<usize>, Fault> {
        if let Some((_, close)) = BLOCKS.iter().find(|(open, _)| self.has_at(at, open)) {
            let end = (at + 2..self.characters.len()).find(|&end| self.has_at(end, close));
            let end = end.ok_or_else(|| Fault::invalid(at, "this comment is never closed"))?;
            return Ok(Some(end + 2));
        }
        let is_comment = match self.characters[at] {
            '#' => true,
            // The fence around code in Markdown.
            '`' => self.is_at_line_start && self.has_at(at, "```"),
            '—' | '–' if self.is_before_label(at) => {
                let why = "this dash may be a minus sign or come before a label: write `-`, or remove the label";
                return Err(Fault::invalid(at, why));
            }
            '%' => self.is_at_line_start || self.is_latex && self.previous != Some('\\'),
            '/' if self.has_at(at, "//") => self.are_slashes_a_comment(at)?,
            '-' if self.has_at(at, "--") => self.are_dashes_a_comment(at)?,
            _ => false,
        };
        Ok(is_comment.then(|| self.end_of_line(at)))
    }

    /// As in `x^2*y+y^3 — D_4`, which a word processor makes of Macaulay2's comment.
    fn is_before_label(&self, at: usize) -> bool {
        let next = self.characters[at + 1..].iter().find(|c| **c != ' ');
        let is_capital = next.is_some_and(|c| c.is_ascii_uppercase() && !"XYZ".contains(*c));
        is_capital && self.follows_space(at)
    }

    /// In Julia, `//` divides exactly.
    fn are_slashes_a_comment(&self, at: usize) -> Result<bool, Fault> {
        let follows_operand = !self.is_at_line_start
            && self.previous.is_some_and(|c| c.is_alphanumeric() || c == ')');
        let next = self.characters[at + 2..].iter().find(|c| **c != ' ');
        if !follows_operand || !next.is_some_and(|c| c.is_ascii_digit() || *c == '(') {
            return Ok(true);
        }
        if self.follows_space(at) || self.has_at(at + 2, " ") {
            let why =
                "`//` may divide or begin a comment: write `/`, or put `;` before the comment";
            return Err(Fault::invalid(at, why));
        }
        Ok(false)
    }

    /// In Macaulay2 `--` begins a comment, and elsewhere it is two minus signs.
    fn are_dashes_a_comment(&self, at: usize) -> Result<bool, Fault> {
        if self.previous == Some(';') {
            let begins_a_generator = !self.is_macaulay2
                && self.is_at_line_start
                && self.characters.get(at + 2).is_some_and(|c| c.is_alphanumeric());
            if !begins_a_generator {
                return Ok(true);
            }
        }
        let precedes_space = self.characters.get(at + 2).is_none_or(|c| c.is_whitespace());
        if self.is_macaulay2 && (precedes_space || self.follows_space(at)) {
            return Ok(true);
        }
        let word: String =
            self.characters[at + 2..].iter().take_while(|c| c.is_ascii_alphabetic()).collect();
        let precedes_label = at > 0 && self.follows_space(at) && !is_made_of_coordinates(&word);
        if precedes_space || precedes_label {
            let why = "`--` may begin a comment or be two minus signs: put `;` before a comment, or write `+`";
            return Err(Fault::invalid(at, why));
        }
        Ok(false)
    }
}
