//! HTML under construction. Only literals go in as markup, so nothing of the program's can become a tag.

#[derive(Default)]
pub struct Markup(String);

impl Markup {
    pub fn tag(&mut self, markup: &'static str) -> &mut Self {
        self.0 += markup;
        self
    }

    /// Safe between tags and within a quoted attribute.
    pub fn text(&mut self, text: &str) -> &mut Self {
        for character in text.chars() {
            match character {
                '&' => self.0 += "&amp;",
                '<' => self.0 += "&lt;",
                '>' => self.0 += "&gt;",
                '"' => self.0 += "&quot;",
                '\'' => self.0 += "&#39;",
                _ => self.0.push(character),
            }
        }
        self
    }

    /// A whole element that holds only text.
    pub fn element(&mut self, name: &'static str, class: &'static str, text: &str) -> &mut Self {
        self.tag("<").tag(name);
        if !class.is_empty() {
            self.tag(" class=\"").tag(class).tag("\"");
        }
        self.tag(">").text(text).tag("</").tag(name).tag(">")
    }

    pub fn finish(self) -> String {
        self.0
    }
}
