//! Blanks out the prompts and the output in a copy of a terminal or a notebook. Every character keeps
//! its offset.

/// In these, `#` stands for a number.
const INPUT_PROMPTS: [&str; 8] =
    ["sage:", ">>>", "julia>", "In [#]:", "In[#]:=", "i# : ", "i#: ", "(%i#)"];
const CONTINUATION_PROMPTS: [&str; 4] = ["....:", "...:", "... ", ". "];
const OUTPUT_PROMPTS: [&str; 5] = ["o# =", "o# :", "Out[#]=", "Out[#]:", "(%o#)"];

pub struct Transcript {
    pub input: String,
    /// Whether some line was taken for a system's output.
    pub had_output: bool,
}

/// The length of the start of the line that fits the pattern.
fn length_of(pattern: &str, line: &str) -> Option<usize> {
    let Some((before, after)) = pattern.split_once('#') else {
        return line.starts_with(pattern).then_some(pattern.len());
    };
    let number = line.strip_prefix(before)?;
    let rest = number.trim_start_matches(|character: char| character.is_ascii_digit());
    (rest.len() < number.len() && rest.starts_with(after))
        .then(|| line.len() - rest.len() + after.len())
}

fn length_of_any(patterns: &[&str], line: &str) -> Option<usize> {
    patterns.iter().find_map(|pattern| length_of(pattern, line))
}

pub fn is_macaulay2_prompt(line: &str) -> bool {
    length_of("i# : ", unindented(line)).is_some()
}

fn unindented(line: &str) -> &str {
    line.trim_start_matches([' ', '\t', '\u{feff}'])
}

/// Singular, Magma and Maple prompt with `>`, and Risa/Asir with `[12]`.
fn length_of_terminated_prompt(line: &str, state: &State) -> Option<usize> {
    if let Some(rest) = line.strip_prefix('>') {
        let closes_a_list =
            rest.trim_matches([' ', ';', '\r', '\n']).is_empty() && !state.has_prompt;
        return (!closes_a_list).then_some(1);
    }
    length_of("[#] ", line).filter(|_| line.trim_end().ends_with([';', '$']))
}

#[derive(Default)]
struct State {
    has_prompt: bool,
    /// Whether the system reads on until a `;`.
    needs_terminator: bool,
    open_brackets: isize,
    last_character: Option<char>,
    follows_input: bool,
}

impl State {
    fn record(&mut self, input: &str) {
        self.open_brackets += input.matches(['(', '[', '{']).count() as isize;
        self.open_brackets -= input.matches([')', ']', '}']).count() as isize;
        self.last_character = input.trim_end().chars().last().or(self.last_character);
        self.follows_input = true;
    }

    /// For a line with no prompt.
    fn is_input(&self, line: &str) -> bool {
        let is_unfinished = self.open_brackets > 0
            || match self.last_character {
                Some(last) if self.needs_terminator => !";:$}".contains(last),
                Some(last) => "+-*/^,=\\".contains(last),
                None => false,
            };
        let is_definition = line.split_once('=').is_some_and(|(name, _)| {
            name.trim().chars().all(|character| character.is_alphanumeric() || character == '_')
        });
        let is_statement =
            line.trim_end().ends_with(';') || is_definition && !self.needs_terminator;
        let goes_on = self.follows_input && line.starts_with(['+', '*']);
        let is_output = length_of_any(&OUTPUT_PROMPTS, line).is_some();
        // Macaulay2 names each output's type on a line of its own.
        if length_of("o# : ", line).is_some() {
            return false;
        }
        !self.has_prompt || !is_output && (is_unfinished || is_statement || goes_on)
    }

    /// The length of the line's prompt, or `None` if the line is output.
    fn read(&mut self, line: &str) -> Option<usize> {
        if let Some(length) = length_of_any(&INPUT_PROMPTS, line) {
            *self = Self { has_prompt: true, ..Self::default() };
            return Some(length);
        }
        if let Some(length) = length_of_terminated_prompt(line, self) {
            self.has_prompt = true;
            self.needs_terminator = true;
            return Some(length);
        }
        let continuation = length_of_any(&CONTINUATION_PROMPTS, line).filter(|_| self.has_prompt);
        continuation.or_else(|| self.is_input(line).then_some(0))
    }
}

fn blanks(text: &str) -> impl Iterator<Item = char> {
    text.chars().map(|character| if matches!(character, '\n' | '\r') { character } else { ' ' })
}

pub fn without_prompts(text: &str) -> Transcript {
    let mut transcript = Transcript { input: String::new(), had_output: false };
    let mut state = State::default();
    for line in text.split_inclusive(['\n', '\r']) {
        let content = unindented(line);
        if content.trim().is_empty() {
            transcript.input += line;
        } else if let Some(prompt) = state.read(content) {
            let (prompt, input) = line.split_at(line.len() - content.len() + prompt);
            transcript.input.extend(blanks(prompt));
            transcript.input += input;
            state.record(input);
        } else {
            transcript.input.extend(blanks(line));
            transcript.had_output = true;
            state.follows_input = false;
        }
    }
    transcript.input = with_printed_ideal_as_list(transcript.input);
    transcript
}

/// The length of `J[3]=`, if the line is this entry of an ideal as Singular prints it.
fn length_of_entry_label(line: &str, number: usize) -> Option<usize> {
    let rest = unindented(line).trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
    let generator = rest.strip_prefix(&format!("[{number}]="))?;
    Some(line.len() - generator.len())
}

/// Rewrites closing lines `J[1]=a`, `J[2]=b` as the list `<a, b>`.
fn with_printed_ideal_as_list(text: String) -> String {
    let lines: Vec<&str> = text.trim_end().split_inclusive(['\n', '\r']).collect();
    let Some(first) = lines.iter().position(|line| length_of_entry_label(line, 1).is_some()) else {
        return text;
    };
    let mut rewritten = lines[..first].concat();
    let mut entries = 0;
    for line in &lines[first..] {
        if line.trim().is_empty() {
            rewritten += line;
            continue;
        }
        entries += 1;
        let Some(length) = length_of_entry_label(line, entries).filter(|_| !line.contains(';'))
        else {
            return text;
        };
        let separator = if entries == 1 { ";<" } else { ", " };
        rewritten.extend(separator.chars().chain(blanks(&line[..length]).skip(2)));
        rewritten += &line[length..].replace(',', " ");
    }
    rewritten + ">"
}
