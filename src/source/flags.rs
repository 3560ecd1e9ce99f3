//! The flags that a source gives itself, in the comments `# gier: …` and `comment gier: …;`.

use super::Source;

impl Source {
    /// Returns the words after `gier:` in the source's comments, such as `--set` and `x=1`, or
    /// `None` if a quote is not closed. Quotes keep a word together. A backslash is an ordinary
    /// character, as in a Windows path, except that it escapes a blank.
    ///
    /// ```
    /// let source = gier_algol::Source::new("example", r#"# gier: --library "my lib\one.alg""#);
    /// assert_eq!(source.flags().unwrap(), ["--library", r"my lib\one.alg"]);
    /// ```
    pub fn flags(&self) -> Option<Vec<String>> {
        let mut all = Vec::new();
        for (before, flags) in self.text.lines().filter_map(|line| line.split_once("gier:")) {
            if begins_comment(before) && flags.trim_start().starts_with('-') {
                all.extend(words(flags.split(';').next().unwrap_or(""))?);
            }
        }
        Some(all)
    }
}

/// Whether this start of a line ends in `#`, or in `comment` in any spelling, outside a string.
fn begins_comment(line: &str) -> bool {
    let in_string = line.matches('"').count() % 2 == 1
        || line.matches(['“', '‘', '{']).count() > line.matches(['”', '’', '}']).count();
    let line = line.replace(['_', '\u{332}', '\'', '"'], "").trim_end().to_lowercase();
    (line.ends_with('#') || line.ends_with("comment")) && !in_string
}

/// Splits `text` into words, and stops at a word that begins with `#`. A backslash before a blank
/// makes the blank part of the word. Returns `None` if a quote is not closed.
fn words(text: &str) -> Option<Vec<String>> {
    let mut words = Vec::new();
    let mut word: Option<String> = None;
    let mut quote = None;
    let mut characters = text.chars().peekable();
    while let Some(c) = characters.next() {
        match (quote, c) {
            (None, '#') if word.is_none() => break,
            (None, _) if c.is_whitespace() => words.extend(word.take()),
            (None, '"' | '\'') => {
                quote = Some(c);
                word.get_or_insert_default();
            }
            (None, '\\') => {
                word.get_or_insert_default().push(characters.next_if_eq(&' ').unwrap_or(c))
            }
            _ if quote == Some(c) => quote = None,
            _ => word.get_or_insert_default().push(c),
        }
    }
    words.extend(word);
    quote.is_none().then_some(words)
}
